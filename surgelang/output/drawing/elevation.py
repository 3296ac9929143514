"""A tank in elevation, with its highest and lowest water over all load cases."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from surgelang.output.cases import LoadCase
from surgelang.output.drawing.labels import Mark, label_margin
from surgelang.output.figures import COLOURS, INK, MUTED, RED, WATER, WIDTH, new_figure
from surgelang.output.numbers import area_range, shortened, within_range
from surgelang.output.parts import ComponentView
from surgelang.results.run_data import Extremes

_HEIGHT = 2.7  # inches
_MOST_MARKS = 14


class Outline(NamedTuple):
    name: str
    floor: float | None
    rim: float | None
    levels: tuple[float, ...]
    areas: tuple[float, ...]


class Water(NamedTuple):
    """One load case in a tank."""

    case: LoadCase
    part: ComponentView
    level: Extremes


class Tank(NamedTuple):
    outline: Outline
    waters: list[Water]

    @property
    def highest(self) -> Water:
        return max(self.waters, key=lambda each: each.level.max)

    @property
    def lowest(self) -> Water:
        return min(self.waters, key=lambda each: each.level.min)


def tanks_of(cases: Sequence[LoadCase]) -> list[Tank]:
    """A tank of one name and shape is the same tank in every load case."""
    found: dict[Outline, list[Water]] = {}
    for case in cases:
        extremes = case.run.extremes([part.member("level") for part in case.tanks])
        for part in case.tanks:
            levels, areas = tuple(part.numbers("levels")), tuple(part.numbers("areas"))
            if len(levels) != len(areas):
                levels, areas = (), areas if len(areas) == 1 else ()
            name = case.local(part.name) or case.title
            outline = Outline(name, part.number("floor"), part.number("rim"), levels, areas)
            found.setdefault(outline, []).append(Water(case, part, extremes[part.member("level")]))
    return [Tank(*each) for each in found.items()]


def elevation_figure(tank: Tank, name_cases: bool) -> Figure:
    low, high = tank.lowest.level.min, tank.highest.level.max
    swing = max(high - low, 1e-2 * max(abs(low), abs(high))) or 1.0
    marks = _marks(tank, name_cases)
    near = [mark.level for mark in marks if low - 3 * swing <= mark.level <= high + 3 * swing]
    pad = 0.12 * max(max(near) - min(near), swing)
    bottom, top = min(near) - pad, max(near) + pad
    with new_figure(WIDTH / 2, _HEIGHT) as figure:
        figure.set_layout_engine("none")  # so that tanks side by side line up
        axes = figure.add_axes((0.17, 0.03, 0.33, 0.88))
        axes.set(xlim=(-1.25, 1.25), ylim=(bottom, top), xticks=[], ylabel="level (m)")
        title = ", ".join(filter(None, [shortened(tank.outline.name, 24), area_range(tank.outline.areas)]))
        figure.text(0.02, 0.95, title, size=9)
        axes.grid(False)
        axes.spines["bottom"].set_visible(False)
        _draw_tank(axes, tank, bottom, top)
        for mark in marks:
            if bottom < mark.level < top:
                style = "-" if mark.colour == COLOURS[0] else (0, (4, 2.5))
                axes.axhline(mark.level, 0.04, color=mark.colour, lw=0.7, ls=style)
        label_margin(axes, [_in_view(mark, bottom, top) for mark in marks], 0.88 * 72 * _HEIGHT)
    return figure


def _in_view(mark: Mark, bottom: float, top: float) -> Mark:
    arrow = " ↓" if mark.level < bottom else " ↑" if mark.level > top else ""
    return Mark(min(max(mark.level, bottom), top), mark.text + arrow, mark.colour)


def _marks(tank: Tank, name_cases: bool) -> list[Mark]:
    low, high = tank.lowest.level.min, tank.highest.level.max

    def mark(name: str, level: float, colour: str, case: LoadCase | None = None) -> Mark:
        suffix = f" in {shortened(case.title, 13)}" if case and name_cases else ""
        return Mark(round(level, 9), f"{shortened(name, 18)} {within_range(level, low, high)}{suffix}", colour)

    marks = [mark("highest", high, COLOURS[0], tank.highest.case), mark("lowest", low, COLOURS[0], tank.lowest.case)]
    ends = {"floor": tank.outline.floor, "rim": tank.outline.rim}
    marks += [mark(name, level, INK) for name, level in ends.items() if level is not None]
    for case, part, _ in tank.waters:
        for limit in case.limits_on(part.member("level")):
            if limit.bound is not None and limit.bound not in ends.values():
                # Another load case may pass a limit that is not meant for it.
                passed = low < limit.bound - 2e-3 and limit.bound + 2e-3 < high
                marks.append(mark(limit.label.rpartition(".")[2], limit.bound, RED, case if passed else None))
        marks += [mark("crest", crest, MUTED) for crest in case.crests(part).values()]
        lakes = {case.local(each.name): each.number("level") for each in case.parts if each.symbol == "reservoir"}
        marks += [
            mark(name, level, MUTED) for name, level in lakes.items() if level is not None and low <= level <= high
        ]
    if len(tank.waters) == 1:
        marks.append(mark("at the start", tank.waters[0].level.initial, MUTED))
    return list(dict.fromkeys(marks))[:_MOST_MARKS]


def _draw_tank(axes: Axes, tank: Tank, bottom: float, top: float) -> None:
    """The width is that of a round shaft of the same area. A tank without a floor or rim runs off the drawing."""
    outline = tank.outline
    floor = bottom if outline.floor is None else max(outline.floor, bottom)
    rim = top if outline.rim is None else min(outline.rim, top)
    levels, areas = _profile(outline, floor, rim)
    half = np.sqrt(areas / (areas.max() or 1))
    for level, colour in ((tank.highest.level.max, "#e3f1fb"), (tank.lowest.level.min, WATER)):
        wet = np.minimum(levels, max(level, floor))
        width = np.interp(wet, levels, half)
        axes.fill_betweenx(wet, -width, width, color=colour, lw=0)
    for side in (1, -1):
        axes.plot(side * half, levels, color=INK, lw=1.6, solid_capstyle="butt")
    if outline.floor == floor:
        axes.plot([-half[0], half[0]], [floor, floor], color=INK, lw=1.6)


def _profile(outline: Outline, floor: float, rim: float) -> tuple[np.ndarray, np.ndarray]:
    """Levels and areas between two levels, close enough to draw the wall as straight pieces."""
    if not outline.levels:
        return np.array([floor, rim]), np.full(2, max(outline.areas[0], 0) if outline.areas else 1.0)
    step = 1e-6 * (rim - floor)
    corners = [level + side * step for level in outline.levels for side in (-1, 1)]
    levels = np.unique(np.clip([*np.linspace(floor, rim, 60), *corners], floor + step, rim - step))
    return levels, np.maximum(np.interp(levels, outline.levels, outline.areas), 0)
