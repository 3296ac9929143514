"""A tank in elevation, all its parts at one scale, with the highest and lowest water over all load cases."""

from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from surgelang.output.cases import LoadCase
from surgelang.output.drawing.labels import SMALL, Mark, label_margin
from surgelang.output.figures import COLOURS, INK, MUTED, RED, WATER, WIDTH, new_figure
from surgelang.output.numbers import area_range, shortened, spelled_out, within_range
from surgelang.output.tanks import Link, Outline, Structure, Tank
from surgelang.output.words import component_words

_MOST_MARKS = 14  # for each part
_GAP = 0.5  # between two parts, in half widths of the widest


class _Wall(NamedTuple):
    """The outline of one part, as drawn."""

    centre: float
    levels: np.ndarray
    half_widths: np.ndarray

    def side(self, level: float, sign: float) -> float:
        return self.centre + sign * float(np.interp(level, self.levels, self.half_widths))


def elevation_figure(structure: Structure, name_cases: bool) -> Figure:
    tanks, several = structure.tanks, len(structure.tanks) > 1
    low, high = min(each.lowest.level.min for each in tanks), max(each.highest.level.max for each in tanks)
    swing = max(high - low, 1e-3 * max(abs(low), abs(high))) or 1.0
    owners = {mark: k for k, tank in enumerate(tanks) for mark in _marks(tank, name_cases, several, low, high)}
    near = [mark.level for mark in owners if low - 3 * swing <= mark.level <= high + 3 * swing]
    pad = 0.12 * max(max(near) - min(near), swing)
    bottom, top = min(near) - pad, max(near) + pad
    walls, height = _walls(tanks, bottom, top), max(2.7, 0.16 * len(owners), 3.6 * several)
    right = walls[-1].centre + walls[-1].half_widths.max() + 0.25
    with new_figure(WIDTH if several else WIDTH / 2, height) as figure:
        figure.set_layout_engine("none")  # so that tanks side by side line up
        axes = figure.add_axes((0.09, 0.03, 0.6, 0.85) if several else (0.17, 0.03, 0.33, 0.85))
        axes.set(xlim=(-0.25, right), ylim=(bottom, top), xticks=[], ylabel="level (m)")
        axes.grid(False)
        axes.spines["bottom"].set_visible(False)
        for tank, wall in zip(tanks, walls, strict=True):
            _draw_tank(axes, tank, wall)
        for link in structure.links:
            _draw_link(axes, link, walls, tanks[0].waters[0].case)
        for mark, k in owners.items():
            if bottom < mark.level < top:
                style = "-" if mark.colour == COLOURS[0] else (0, (4, 2.5))
                ends = walls[k].side(mark.level, -1) - 0.1, walls[k].side(mark.level, 1) + 0.1
                axes.hlines(mark.level, *ends, color=mark.colour, lw=0.8, ls=style)
                axes.hlines(mark.level, ends[1], right, color=mark.colour, lw=0.4, ls=":", zorder=0.5)
        label_margin(axes, [_in_view(mark, bottom, top) for mark in owners], 0.85 * 72 * height)
    return figure


def _in_view(mark: Mark, bottom: float, top: float) -> Mark:
    arrow = " ↓" if mark.level < bottom else " ↑" if mark.level > top else ""
    return Mark(min(max(mark.level, bottom), top), mark.text + arrow, mark.colour)


def _marks(tank: Tank, name_cases: bool, name_part: bool, low: float, high: float) -> list[Mark]:
    """`low` and `high` are the extremes of the whole structure."""
    own = f"{shortened(tank.label, 16)}: " * name_part
    lowest, highest = tank.lowest.level.min, tank.highest.level.max

    def mark(name: str, level: float, colour: str, case: LoadCase | None = None) -> Mark:
        suffix = f" in case {case.number}" if case and name_cases else ""
        return Mark(
            round(level, 9), f"{shortened(name, 18 + len(own))} {within_range(level, low, high)}{suffix}", colour
        )

    marks = [mark(f"{own}highest", highest, COLOURS[0], tank.highest.case)]
    marks += [mark(f"{own}lowest", lowest, COLOURS[0], tank.lowest.case)]
    ends = {"floor": tank.outline.floor, "roof" if tank.is_closed else "rim": tank.outline.rim}
    marks += [mark(own + name, level, INK) for name, level in ends.items() if level is not None]
    for case, part, _ in tank.waters:
        for limit in case.limits_on(part.member("level")):
            if limit.bound is not None and limit.bound not in ends.values():
                # Another load case may pass a limit that is not meant for it.
                passed = lowest < limit.bound - 2e-3 and limit.bound + 2e-3 < highest
                marks.append(
                    mark(
                        own + (spelled_out(limit.label.rpartition(".")[2]) or "limit"),
                        limit.bound,
                        RED,
                        case if passed else None,
                    )
                )
        marks += [mark("crest", crest, MUTED) for crest in case.crests(part).values()]
        lakes = {
            component_words(case, each.name): each.number("level") for each in case.parts if each.symbol == "reservoir"
        }
        marks += [
            mark(name, level, MUTED) for name, level in lakes.items() if level is not None and low <= level <= high
        ]
    if len(tank.waters) == 1 and not name_part:
        marks.append(mark("at the start", tank.waters[0].level.initial, MUTED))
    return list({each.text: each for each in marks}.values())[:_MOST_MARKS]


def _walls(tanks: list[Tank], bottom: float, top: float) -> list[_Wall]:
    """Each is as wide as a round shaft of the same area. A tank without a floor or rim runs off the drawing."""
    profiles = []
    for outline in (tank.outline for tank in tanks):
        floor = bottom if outline.floor is None else max(outline.floor, bottom)
        profiles.append(_profile(outline, floor, top if outline.rim is None else min(outline.rim, top)))
    widest, walls, left = max(areas.max() for _, areas in profiles) or 1, [], 0.0
    for levels, areas in profiles:
        half = np.sqrt(areas / widest)
        room = max(half.max(), 0.3)  # for its title
        walls.append(_Wall(left + room, levels, half))
        left += 2 * room + _GAP
    return walls


def _draw_tank(axes: Axes, tank: Tank, wall: _Wall) -> None:
    centre, levels, half = wall
    for level, colour in ((tank.highest.level.max, "#e3f1fb"), (tank.lowest.level.min, WATER)):
        wet = np.minimum(levels, max(level, levels[0]))
        width = np.interp(wet, levels, half)
        axes.fill_betweenx(wet, centre - width, centre + width, color=colour, lw=0)
    for side in (1, -1):
        axes.plot(centre + side * half, levels, color=INK, lw=1.6, solid_capstyle="butt")
    if tank.outline.floor is not None and tank.outline.floor > axes.get_ylim()[0]:
        axes.plot([centre - half[0], centre + half[0]], [levels[0]] * 2, color=INK, lw=1.6)
    if tank.is_closed and tank.outline.rim is not None and tank.outline.rim < axes.get_ylim()[1]:
        axes.plot([centre - half[-1], centre + half[-1]], [levels[-1]] * 2, color=INK, lw=1.6)
        axes.text(
            centre, (levels[-1] + tank.highest.level.max) / 2, "air", ha="center", va="center", size=SMALL, color=MUTED
        )
    title = f"{shortened(tank.label, 24)}\n{area_range(tank.outline.areas)}".strip()
    axes.text(centre, 1.01, title, transform=axes.get_xaxis_transform(), ha="center", va="bottom", size=8)


def _draw_link(axes: Axes, link: Link, walls: list[_Wall], case: LoadCase) -> None:
    """A weir lies at its crest, and a port at its sill or else at the higher floor. Either may lead out of the tank."""
    ends, is_weir = [walls[k] for k in link.ends[:2]], link.part.symbol == "weir"
    bottom, top = axes.get_ylim()
    level = link.part.number("crest" if is_weir else "sill")
    if level is None and len(ends) > 1:
        level = max(bottom + 0.04 * (top - bottom), *(each.levels[0] for each in ends))
    if level is None or not bottom < level < top:
        return
    left = ends[0].side(level, 1)
    right = ends[1].side(level, -1) if len(ends) > 1 else left + 0.2
    axes.plot([left, right], [level] * 2, color=COLOURS[1], lw=2.2, solid_capstyle="butt")
    axes.plot((left + right) / 2, level, "^" if is_weir else "D", color=COLOURS[1], ms=5, mfc="white")
    if len(walls) > 1:
        axes.annotate(
            shortened(component_words(case, link.part.name), 18), ((left + right) / 2, level),
            (0, 5 if is_weir else -5),
            textcoords="offset points", ha="center", va="bottom" if is_weir else "top", size=SMALL, color=COLOURS[1],
        )  # fmt: skip


def _profile(outline: Outline, floor: float, rim: float) -> tuple[np.ndarray, np.ndarray]:
    """Levels and areas between two levels, close enough to draw the wall as straight pieces."""
    if not outline.levels:
        return np.array([floor, rim]), np.full(2, max(outline.areas[0], 0) if outline.areas else 1.0)
    step = 1e-6 * (rim - floor)
    corners = [level + side * step for level in outline.levels for side in (-1, 1)]
    levels = np.unique(np.clip([*np.linspace(floor, rim, 60), *corners], floor + step, rim - step))
    return levels, np.maximum(np.interp(levels, outline.levels, outline.areas), 0)
