"""Orders the stations from left to right and gives each link a row, so that lines do not cross.

A link that passes a station must lie wholly below it or wholly above it. Where it cannot, it is broken, and its two
halves end in the same number.
"""

from collections.abc import Hashable, Iterable
from graphlib import TopologicalSorter
from itertools import combinations, count
from typing import NamedTuple

from surgelang.output.drawing.stations import Link, Station


class Layout(NamedTuple):
    """Rows count upward from 0."""

    stations: list[Station]
    rows: dict[Link, int]
    feet: dict[Station, int]  # the highest row that joins the junction itself
    heads: dict[Station, int]  # the row that the body reaches up to


def lay_out(stations: list[Station]) -> Layout:
    for tag in count(1):
        layout, crossing = _stacked(_ordered(stations))
        whole = [link for link in crossing if not (link.source.station.tag or link.target.station.tag)]
        if not whole:
            break
        stations = [*stations, *whole[0].broken(str(tag))]
    return layout


def _ordered(stations: list[Station]) -> list[Station]:
    """Each connected plant starts from the first station that nothing flows into."""
    seen: set[Station] = set()
    order = []
    for root in sorted(stations, key=lambda each: any(link.target.station is each for link in each.links)):
        if root not in seen and not root.tag:
            order += _arranged(root, seen)
    return order


def _arranged(station: Station, seen: set[Station]) -> list[Station]:
    """A station with what flows into it on its left, and the rest on its right. The main line is the outermost."""
    seen.add(station)
    branches = []
    for link in sorted(station.links, key=lambda each: not each.end_at(station).at_top):
        if link.across(station) not in seen:
            branches.append((link, _arranged(link.across(station), seen)))
    order = [station]
    for link, branch in sorted(branches, key=lambda each: _remoteness(station, *each)):
        order = order + branch if link.source.station is station else branch + order
    return order


def _remoteness(station: Station, link: Link, branch: list[Station]) -> tuple[int, ...]:
    """Nearest are the ends of broken links, then what leaves a tank's top; furthest is the way to the machines."""
    symbols = {each.item.symbol for member in branch for each in member.links if each.item}
    main = not symbols.isdisjoint(("outflow", "turbine", "pump"))
    return not link.across(station).tag, not link.end_at(station).at_top, main, len(branch)


class _Heights:
    """The lowest rows that keep each thing some rows above certain others."""

    def __init__(self) -> None:
        self._under: dict[Hashable, dict[Hashable, int]] = {}

    def require(self, lows: Iterable[Hashable], highs: Iterable[Hashable], gap: int) -> bool:
        """False, with nothing changed, if it contradicts what was required before."""
        lows, highs = list(lows), list(highs)
        reached, waiting = set(lows), list(lows)
        while waiting:
            fresh = self._under.get(waiting.pop(), {}).keys() - reached
            reached |= fresh
            waiting += fresh
        if not reached.isdisjoint(highs):
            return False
        for high in highs:
            under = self._under.setdefault(high, {})
            under.update({low: max(gap, under.get(low, 0)) for low in lows})
        return True

    def solve(self) -> dict[Hashable, int]:
        rows: dict[Hashable, int] = {}
        for each in TopologicalSorter(self._under).static_order():
            rows[each] = max((rows[low] + gap for low, gap in self._under.get(each, {}).items()), default=0)
        return rows


def _clears(heights: _Heights, link: Link, passed: list[Station]) -> bool:
    """Puts a link below all these stations, or else above them all and their captions."""
    if heights.require([link], [each for station in passed for each in station.links], 1):
        return True
    return heights.require([(station, "head") for station in passed], [link], 1 + any(each.body for each in passed))


def _stacked(order: list[Station]) -> tuple[Layout, list[Link]]:
    """The rows, and the links for which no row is right."""
    crossing = []
    heights, place = _Heights(), {station: k for k, station in enumerate(order)}
    for station in order:
        tops = [link for link in station.links if link.end_at(station).at_top]
        foot, head = (station, "foot"), (station, "head")
        heights.require([link for link in station.links if link not in tops], [foot], 0)
        heights.require([foot], [head], station.rise)
        heights.require(tops, [head], 0)
    for station in order:
        for link in station.links:
            if link.end_at(station).at_top and not heights.require([(station, "foot")], [link], station.rise):
                crossing.append(link)  # two tanks that each spill into the other's base
    spans = {link: sorted((place[each], place[link.across(each)])) for each in order for link in each.links}
    for link, (left, right) in sorted(spans.items(), key=lambda each: each[1][0] - each[1][1]):
        passed = order[left + 1 : right]
        if not (_clears(heights, link, passed) or all(_clears(heights, link, [each]) for each in passed)):
            crossing.append(link)
    for (first, a), (second, b) in combinations(spans.items(), 2):
        if max(a[0], b[0]) < min(a[1], b[1]) and not heights.require([first], [second], 1):
            heights.require([second], [first], 1)
    rows = heights.solve()
    feet, heads = ({station: rows[station, end] for station in order} for end in ("foot", "head"))
    return Layout(order, {link: rows[link] for link in spans}, feet, heads), crossing
