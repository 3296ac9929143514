"""The longitudinal section of a waterway: the steady grade line, and the envelopes of highest and lowest head."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from surgelang.output.drawing.labels import SMALL, spread, text_width
from surgelang.output.figures import COLOURS, FAINT, INK, MUTED, WIDTH, new_figure
from surgelang.output.numbers import shortened, within_range
from surgelang.output.tanks import Structure
from surgelang.output.waterway import Line, tank_places, walls
from surgelang.output.words import component_words

_HEIGHT = 3.3  # inches
_MOST_NAMES = 30


def section_figure(line: Line, structures: Sequence[Structure]) -> Figure:
    chainages = [each.chainage for each in line.stations]
    highest, lowest = [each.highest for each in line.stations], [each.lowest for each in line.stations]
    with new_figure(WIDTH, _HEIGHT) as figure:
        axes = figure.subplots()
        axes.fill_between(chainages, lowest, highest, color="#eef5fb", lw=0)
        axes.plot(chainages, highest, color=COLOURS[1], label="highest head")
        for k in range(len(line.cases)):
            label = ("head at the start" + ", in each load case" * (len(line.cases) > 1)) * (k == 0)
            steady = [each.heads[k].initial for each in line.stations]
            axes.plot(chainages, steady, color=INK, lw=0.9, ls=(0, (5, 3)), zorder=2.5, label=label)
        axes.plot(chainages, lowest, color=COLOURS[0], label="lowest head")
        _draw_walls(axes, line)
        _draw_tanks(axes, line, structures)
        axes.margins(0.03, 0.12)
        axes.set(xlabel="chainage (m)", ylabel="head (m)")
        axes.grid(False, axis="x")
        _label_extremes(axes, chainages, highest, lowest)
        _name_parts(axes, line)
        figure.legend(loc="outside lower center", ncols=5, fontsize=SMALL)
    return figure


def _draw_walls(axes: Axes, line: Line) -> None:
    named = set()
    for kind, places, levels in walls(line):
        style: dict[str, Any] = {
            "marker": "_" if len(places) == 1 else "",
            "ls": "-" if kind == "crown" else (0, (1, 1)),
        }
        axes.plot(places, levels, color=MUTED, lw=2.4, mew=2.4, label=kind * (kind not in named), **style)
        named.add(kind)


def _draw_tanks(axes: Axes, line: Line, structures: Sequence[Structure]) -> None:
    """A bar from the lowest water to the highest."""
    for k, ((tanks, _), chainage) in enumerate(tank_places(line, structures)):
        levels = min(each.lowest.level.min for each in tanks), max(each.highest.level.max for each in tanks)
        label = "water in a tank" * (k == 0)
        axes.plot([chainage] * 2, levels, color=COLOURS[4], lw=5, solid_capstyle="butt", zorder=1.5, label=label)


def _label_extremes(axes: Axes, chainages: list[float], highest: list[float], lowest: list[float]) -> None:
    for heads, side, colour in ((highest, 1, COLOURS[1]), (lowest, -1, COLOURS[0])):
        k = int(np.argmax(np.where(np.subtract(highest, lowest) > 1e-6, side * np.array(heads), -np.inf)))  # no lake
        share = chainages[k] / chainages[-1]
        axes.annotate(
            within_range(heads[k], min(lowest), max(highest)), (chainages[k], heads[k]), (0, 4 * side),
            textcoords="offset points", size=SMALL, color=colour, va="bottom" if side > 0 else "top",
            ha="left" if share < 0.05 else "right" if share > 0.95 else "center",
        )  # fmt: skip


def _name_parts(axes: Axes, line: Line) -> None:
    """Above the drawing, each with a leader to its middle. They stand upright if they are too many to lie flat."""
    placed, (left, right) = list(line.placed()), axes.get_xlim()
    for _, start in placed[1:] if len(placed) <= _MOST_NAMES else ():
        axes.axvline(start, color=FAINT, lw=0.6, zorder=0.4)
    placed = placed[:: 1 + (len(placed) - 1) // _MOST_NAMES]
    names, room = [shortened(component_words(line.cases[0], step.part.name), 20) for step, _ in placed], 60 * WIDTH
    widest = max(text_width(name, SMALL) for name in names) + 6
    upright = widest * len(names) > 0.8 * room
    middles = [(start + step.length / 2 - left) / (right - left) for step, start in placed]
    places = np.array(spread(middles, (SMALL + 3 if upright else widest) / room))
    places -= max(0, places.max() - 0.97)
    places -= min(0, places.min() - 0.03)
    for name, middle, place in zip(names, middles, places.tolist(), strict=True):
        axes.annotate(
            name, (middle, 1), (place, 1.06), xycoords="axes fraction", size=SMALL, color=MUTED, ha="center",
            va="bottom", rotation=90 * upright,
            arrowprops={"arrowstyle": "-", "lw": 0.5, "color": MUTED, "relpos": (0.5, 0), "shrinkA": 1, "shrinkB": 0},
        )  # fmt: skip
