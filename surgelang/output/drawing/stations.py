"""A network as upright stations and level links, the two things that a schematic is made of.

A station is a junction, with the tank, lake or box that stands on it. A link is a two-ended component or a plain wire.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from surgelang.output.drawing.network import Item

_TWO_ENDED = ("tunnel", "port", "weir", "loss", "valve", "turbine", "pump", "channel")
_OPEN_ENDED = ("inflow", "outflow", "wall")


@dataclass(eq=False)
class Station:
    body: Item | None = None
    throttle: "Link | None" = None  # a port drawn upright, under the body
    tag: str = ""  # marks the two ends of a broken link
    links: list["Link"] = field(default_factory=list)

    @property
    def stands(self) -> bool:
        """Whether the body stands above the junction. If not, links run into its sides."""
        return self.body is not None and _stands(self.body)

    @property
    def rise(self) -> int:
        """The rows from the junction up to the top of the smallest body."""
        return self.stands + bool(self.throttle)


class End(NamedTuple):
    station: Station
    at_top: bool = False  # of a standing body


@dataclass(eq=False)
class Link:
    item: Item | None
    source: End
    target: End

    def end_at(self, station: Station) -> End:
        return self.source if self.source.station is station else self.target

    def across(self, station: Station) -> Station:
        return self.target.station if self.source.station is station else self.source.station

    def broken(self, tag: str) -> tuple[Station, Station]:
        """Ends this link at a new station, and runs a wire from another to where it went."""
        end, start = Station(tag=tag, links=[self]), Station(tag=tag)
        wire, links = Link(None, End(start), self.target), self.target.station.links
        start.links.append(wire)
        links[links.index(self)] = wire
        self.target = End(end)
        return end, start


def stations_of(items: Sequence[Item]) -> list[Station]:
    """In the order of the declarations, each with its links."""
    ends: dict[int, End] = {}
    bodies = {item: Station(item) for item in items if not _is_link(item)}
    members = Counter(port.junction for item in items for port in item.ports)
    wired = []
    for item, station in bodies.items():
        for port in item.ports:
            end = End(station, station.stands and item.symbol == "tank" and not port.first)
            # Links that meet at one connector of a box must not look as if each had a connector of its own.
            shared = len(item.ports) > 1 and not station.stands and members[port.junction] > 2
            if shared or ends.setdefault(port.junction, end) is not end:
                wired.append((port, end))

    def at(junction: int) -> End:
        return ends.setdefault(junction, End(Station()))

    links = []
    for item in filter(_is_link, items):
        both = [*(at(port.junction) for port in item.ports), End(Station())][:2]
        arrives = len(item.ports) == 1 and (item.symbol == "inflow" or not item.ports[0].first)
        links.append(Link(item, *(both[::-1] if arrives else both)))
    links += [
        Link(None, *((at(port.junction), end) if port.first else (end, at(port.junction)))) for port, end in wired
    ]
    for link in list(links):
        if link.source.station is link.target.station:
            turn = End(Station())
            links.append(Link(None, link.target, turn))
            link.target = turn
    for link in links:
        link.source.station.links.append(link)
        link.target.station.links.append(link)
    found = dict.fromkeys([*bodies.values(), *(end.station for link in links for end in (link.source, link.target))])
    return [station for station in found if not _moved_onto_throttle(station)]


def _is_link(item: Item) -> bool:
    if len(item.ports) == 1:
        return item.symbol in (*_TWO_ENDED, *_OPEN_ENDED)
    return len(item.ports) == 2 and item.symbol not in ("tank", "reservoir")


def _stands(item: Item) -> bool:
    return len(item.ports) <= 2 if item.symbol == "tank" else len(item.ports) == 1 and item.symbol != "reservoir"


def _moved_onto_throttle(tank: Station) -> bool:
    """A tank that is fed through one port alone goes on top of that port, as in a textbook."""
    feeds = [link for link in tank.links if not link.end_at(tank).at_top]
    if not (tank.stands and len(feeds) == 1 and feeds[0].item and feeds[0].item.symbol == "port") or tank.throttle:
        return False
    port, junction = feeds[0], feeds[0].across(tank)
    if junction.body or len(junction.links) < 2 or sum(link.across(tank) is junction for link in tank.links) > 1:
        return False
    junction.body, junction.throttle = tank.body, port
    junction.links.remove(port)
    for link in tank.links:
        if link is not port:
            link.source, link.target = (
                End(junction, True) if end.station is tank else end for end in (link.source, link.target)
            )
            junction.links.append(link)
    return True
