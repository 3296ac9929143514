"""Orders the stations from left to right and gives each link a row, so that lines do not cross.

A link that passes a station must lie wholly below it or wholly above it. That is always possible for a tree, and for
the loops of an ordinary plant; where it is not, the link crosses.
"""

from collections.abc import Hashable, Iterable
from graphlib import TopologicalSorter
from itertools import combinations
from typing import NamedTuple

from surgelang.output.drawing.stations import Link, Station


class Layout(NamedTuple):
    """Rows count upward from 0."""

    stations: list[Station]
    rows: dict[Link, int]
    feet: dict[Station, int]  # the highest row that joins the junction itself
    heads: dict[Station, int]  # the row that the body reaches up to


def lay_out(stations: list[Station]) -> Layout:
    seen: set[Station] = set()
    order = []
    for root in sorted(stations, key=lambda each: any(link.target.station is each for link in each.links)):
        if root not in seen:
            order += _arranged(root, seen)
    return _stacked(order)


def _arranged(station: Station, seen: set[Station]) -> list[Station]:
    """A station with what flows into it on its left, and the rest on its right. The main line is the outermost."""
    seen.add(station)
    branches = []
    for link in sorted(station.links, key=lambda each: not each.end_at(station).at_top):
        if link.across(station) not in seen:
            branches.append((link, _arranged(link.across(station), seen)))
    order = [station]
    for link, branch in sorted(branches, key=lambda each: (not each[0].end_at(station).at_top, *_weight(each[1]))):
        order = order + branch if link.source.station is station else branch + order
    return order


def _weight(branch: list[Station]) -> tuple[bool, int]:
    symbols = {link.item.symbol for station in branch for link in station.links if link.item}
    return not symbols.isdisjoint(("outflow", "turbine", "pump")), len(branch)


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


def _stacked(order: list[Station]) -> Layout:
    heights, place = _Heights(), {station: k for k, station in enumerate(order)}
    for station in order:
        tops = [link for link in station.links if link.end_at(station).at_top]
        foot, head, rise = (station, "foot"), (station, "head"), station.stands + bool(station.throttle)
        heights.require([link for link in station.links if link not in tops], [foot], 0)
        heights.require([foot], [head], rise)
        # Two tanks may each spill into the other's base; then one link has to meet a tank below its top.
        for link in tops:
            heights.require([foot], [link], rise)
            heights.require([link], [head], 0)
    spans = {link: sorted((place[each], place[link.across(each)])) for each in order for link in each.links}
    for link, (left, right) in sorted(spans.items(), key=lambda each: each[1][0] - each[1][1]):
        for passed in order[left + 1 : right]:
            head = (passed, "head")
            if not (heights.require([link], passed.links, 1) or heights.require([head], [link], 1 + bool(passed.body))):
                heights.require([link], [(passed, "foot")], 1)
    for (first, a), (second, b) in combinations(spans.items(), 2):
        if max(a[0], b[0]) < min(a[1], b[1]) and not heights.require([first], [second], 1):
            heights.require([second], [first], 1)
    rows = heights.solve()
    feet, heads = ({station: rows[station, end] for station in order} for end in ("foot", "head"))
    return Layout(order, {link: rows[link] for link in spans}, feet, heads)
