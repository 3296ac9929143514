"""Draws a network. Lengths are in points; a drawing wider than the page is cut into bands, joined by letters."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count, pairwise
from typing import Literal, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from surgelang.output.drawing.labels import SMALL, text_width
from surgelang.output.drawing.layout import lay_out
from surgelang.output.drawing.network import Item
from surgelang.output.drawing.stations import Link, Station, stations_of
from surgelang.output.drawing.symbols import BODY, REACH, Pen, draw_body, draw_link
from surgelang.output.figures import INK, MUTED, WIDTH, new_figure
from surgelang.output.numbers import letters, shortened

MOST_ITEMS = 120
_PITCH, _LINE, _GAP, _EDGE, _TAG = 56, 9, 7, 16, 7
_WIDEST = 72 * WIDTH / 0.82  # a drawing may shrink this much to fit the page


class _Band(NamedTuple):
    left: float
    right: float
    bottom: float
    top: float


def schematic_figure(items: Sequence[Item]) -> Figure:
    with new_figure() as figure:
        schematic = Schematic(items)
        figure.set_layout_engine("none")
        figure.set_size_inches(schematic.width / 72, schematic.height / 72)
        schematic.draw(figure.add_axes((0, 0, 1, 1)))
    return figure


class Schematic:
    """Make it inside `new_figure`, whose fonts it measures, and draw it on axes of `width` by `height`."""

    def __init__(self, items: Sequence[Item]) -> None:
        self._layout = lay_out(stations_of(items))
        self._rooms = {station: self._room(station) for station in self._layout.stations}
        self._x = self._places()
        if max(self._x.values()) > _WIDEST:  # nothing may overhang a link, or there is nowhere to cut
            self._rooms = {station: _squared(room) for station, room in self._rooms.items()}
            self._x = self._places()
        self._middles = {link: self._middle(link) for link in self._layout.rows}
        self._bands = [self._band(left, right) for left, right in pairwise(self._cuts())]
        self.width = max(band.right - band.left for band in self._bands) + 2 * _EDGE
        self.height = sum(band.top - band.bottom for band in self._bands)

    def _room(self, station: Station) -> dict[int, tuple[float, float]]:
        """How far a station reaches to the left and right in each row that it takes up."""
        layout, head = self._layout, self._layout.heads[station]
        lowest = min((layout.rows[link] for link in station.links), default=0)
        room = dict.fromkeys(range(lowest, head + 1), (float(_TAG * bool(station.tag)),) * 2)
        if station.body:
            first = layout.feet[station] + station.rise if station.stands else lowest
            room |= dict.fromkeys(range(first, head), (BODY + 6.0, BODY + 6.0))
            room |= dict.fromkeys((head, head + 1), (max(BODY + 6, _caption_width(station.body) / 2),) * 2)
            if station.stands and not station.throttle:  # clear of the captions of the links beside it
                room[layout.feet[station]] = (BODY - 3, BODY - 3)
        if station.throttle:
            room[layout.feet[station] + 1] = (BODY, BODY + _caption_width(station.throttle.item))
        return room

    def _places(self) -> dict[Station, float]:
        """Each station as far left as it will go."""
        places: dict[Station, float] = {}
        skyline: dict[int, float] = defaultdict(float)
        for station, room in self._rooms.items():
            for link in station.links:
                if (other := link.across(station)) in places:
                    row = self._layout.rows[link]
                    start = places[other] + self._rooms[other].get(row, (0, 0))[1]
                    skyline[row] = max(skyline[row], start + _link_width(link) + _GAP)
            places[station] = x = max(skyline[row] + _GAP + left for row, (left, _) in room.items())
            skyline.update({row: x + right for row, (_, right) in room.items()})
        return places

    def _ends(self, link: Link) -> list[Station]:
        return sorted((link.source.station, link.target.station), key=self._x.__getitem__)

    def _middle(self, link: Link) -> float:
        """In the widest stretch of its row that no station takes up."""
        row, (left, right) = self._layout.rows[link], (self._x[each] for each in self._ends(link))
        rooms = ((x, self._rooms[each].get(row)) for each, x in self._x.items() if left <= x <= right)
        taken = sorted((x - room[0], x + room[1]) for x, room in rooms if room)
        start, end = max(
            ((a[1], b[0]) for a, b in pairwise(taken)), key=lambda gap: gap[1] - gap[0], default=(left, right)
        )
        return (start + end) / 2

    def _taken(self) -> Iterator[tuple[float, float]]:
        for station, x in self._x.items():
            yield from ((x - left - 1, x + right + 1) for left, right in self._rooms[station].values())
        for link, x in self._middles.items():
            half = _link_width(link) / 2 + 2 * _GAP * any(map(_is_loose, self._ends(link)))
            yield x - half, x + half

    def _cuts(self) -> list[float]:
        """Where the bands begin and end: only wires are cut."""
        taken = sorted(self._taken())
        (start, reached), free = taken[0], []
        for left, right in taken:
            if left > reached:
                free.append((left + reached) / 2)
            reached = max(reached, right)
        bands = math.ceil((reached - start) / _WIDEST)
        aims = [start + k * (reached - start) / bands for k in range(1, bands)] if free else []
        return [start, *sorted({free[np.abs(np.array(free) - aim).argmin()] for aim in aims}), reached]

    def _band(self, left: float, right: float) -> _Band:
        inside = [station for station, x in self._x.items() if left <= x <= right]
        tops = [self._summit(each) + 16 + _LINE * len(each.body.notes) for each in inside if each.body]
        rows = [row * _PITCH for link, row in self._layout.rows.items() if self._stretch(link, left, right)]
        return _Band(left, right, min(rows, default=0) - 34, max([*tops, max(rows, default=0) + 24]))

    def _stretch(self, link: Link, left: float, right: float) -> tuple[float, float] | None:
        """The part of a link's wire that lies in a band."""
        start, end = (
            self._middles[link] if _is_loose(each) and link.item else self._x[each] for each in self._ends(link)
        )
        return (max(start, left), min(end, right)) if start < right and end > left else None

    def _summit(self, station: Station) -> float:
        return self._layout.heads[station] * _PITCH + (12 if station.stands else 16)

    def draw(self, axes: Axes) -> None:
        axes.set(xlim=(0, self.width), ylim=(0, self.height))
        axes.set_axis_off()
        top, numbers = self.height, count()
        tags: dict[tuple[Link, float], str] = defaultdict(lambda: letters(next(numbers)).upper())
        for band in self._bands:
            origin = Pen(axes, _EDGE - band.left, top - band.top)
            stations = [station for station, x in self._x.items() if band.left <= x <= band.right]
            for link in self._layout.rows:
                self._draw_link(origin, link, band, tags)
            for station in stations:
                self._draw_station(origin, station)
            top -= band.top - band.bottom

    def _draw_link(self, origin: Pen, link: Link, band: _Band, tags: dict[tuple[Link, float], str]) -> None:
        if not (stretch := self._stretch(link, band.left, band.right)):
            return
        y = self._layout.rows[link] * _PITCH
        origin.line((stretch[0], y), (stretch[1], y))
        for x, side in zip(stretch, (-1, 1), strict=True):
            if x in (band.left, band.right):
                _draw_tag(_moved(origin, x + _TAG * side, y), tags[link, x])
        if link.item and band.left <= self._middles[link] <= band.right:
            pen = _moved(origin, self._middles[link], y)
            draw_link(pen._replace(flow=(1 if self._ends(link)[0] is link.source.station else -1, 0)), link.item.symbol)
            _write(pen, 0, 12, link.item.name, 8, INK)
            for k, note in enumerate(link.item.notes):
                _write(pen, 0, -17 - k * _LINE, note, SMALL, MUTED)

    def _draw_station(self, origin: Pen, station: Station) -> None:
        pen, foot = _moved(origin, self._x[station], 0), self._layout.feet[station] * _PITCH
        joints = [self._layout.rows[link] * _PITCH for link in station.links if not link.end_at(station).at_top]
        bottom = foot + 16 + _PITCH * bool(station.throttle) if station.stands else min(joints, default=0) - 12
        if joints and not _is_loose(station):
            low, high = min(joints), bottom if station.stands else max(joints)
            pen.line((0, low - 0.5), (0, high + 0.5))
            for y in set(joints):
                if joints.count(y) + (y > low) + (y < high) > 2:
                    _moved(pen, 0, y).circle(1.7, INK)
        if station.tag:
            _draw_tag(_moved(pen, 0, foot), station.tag)
        if station.throttle and (port := station.throttle.item):
            upward = station.throttle.source.station is station
            draw_link(_moved(pen, 0, foot + 44)._replace(flow=(0, 1 if upward else -1)), port.symbol)
            _write_caption(pen, 13, foot + 46, port, "left")
        if body := station.body:
            summit = self._summit(station)
            draw_body(_moved(pen, 0, bottom), body.symbol, summit - bottom, body.closed)
            _write_caption(pen, 0, summit + 4 + _LINE * len(body.notes), body, "center")


def _squared(room: dict[int, tuple[float, float]]) -> dict[int, tuple[float, float]]:
    lefts, rights = zip(*room.values(), strict=True)
    return dict.fromkeys(room, (max(lefts), max(rights)))


def _is_loose(station: Station) -> bool:
    return not (station.body or station.tag) and len(station.links) == 1


def _caption_width(item: Item | None) -> float:
    if item is None:
        return 0
    return max([text_width(shortened(item.name), 8), *(text_width(shortened(note), SMALL) for note in item.notes)])


def _link_width(link: Link) -> float:
    return max(2 * REACH, _caption_width(link.item)) if link.item else _GAP


def _moved(pen: Pen, x: float, y: float) -> Pen:
    return Pen(pen.axes, pen.x + x, pen.y + y)


def _draw_tag(pen: Pen, text: str) -> None:
    pen.circle(_TAG)
    _write(pen, 0, -2.5, text, SMALL, INK)


def _write_caption(pen: Pen, x: float, y: float, item: Item, align: Literal["left", "center"]) -> None:
    _write(pen, x, y, item.name, 8, INK, align)
    for k, note in enumerate(item.notes, 1):
        _write(pen, x, y - k * _LINE, note, SMALL, MUTED, align)


def _write(pen: Pen, x: float, y: float, text: str, size: float, colour: str, align: str = "center") -> None:
    pen.axes.text(pen.x + x, pen.y + y, shortened(text), size=size, color=colour, ha=align)
