"""Levels, heads and flows over time, with the limits drawn in and the extremes marked."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure, FigureBase

from surgelang.dsl.errors import Invalid
from surgelang.output.cases import LoadCase
from surgelang.output.drawing.labels import SMALL, Mark, label_margin, some_of, text_width
from surgelang.output.figures import COLOURS, MUTED, RED, WIDTH, axis_label, new_figure
from surgelang.output.governing import tightest
from surgelang.output.numbers import pretty_unit, shortened, spelled_out, within_range
from surgelang.output.text import seconds
from surgelang.output.words import bound_words, parameter_words, quantity_words, scenario_words, variable_label
from surgelang.results.run_data import Extremes
from surgelang.summary import junction_heads

_MOST_PANELS, _MOST_CURVES, _MOST_LINES = 10, 6, 8
_MOST_TANKS, _MOST_RANGES = 12, 5
_FLAT, _FLAT_LEVEL = 6, 2  # an axis may be so many times longer than the range of a curve, and of a tank's level
_ELEVATION = "level or head"
_PANEL, _PRINTED, _LEGEND = 2.25, 1.35, 0.12  # heights in inches; the last is for each curve
_PER_FIGURE = 2  # panels
_QUANTITIES = {"m": _ELEVATION, "m3/s": "discharge", "m3": "volume", "m/s": "velocity", "W": "power"}


class Curve(NamedTuple):
    name: str
    extremes: Extremes
    lines: list[Mark]  # its limits and crests
    constrained: bool
    is_tank: bool


class Panel(NamedTuple):
    curves: list[Curve]
    total: int  # before some were left out
    quantity: str


def curves_figure(cases: Sequence[LoadCase], names: Sequence[str] = ()) -> Figure:
    """One plot for each load case: of these variables, or of the usual ones."""
    shown = tightest(cases)
    panels = [panels_of(case, names) for case in shown]
    if not any(panels):
        raise Invalid(f"{cases[0].run.name} has no variables to plot")
    columns = min(len(shown), 2)
    rows = math.ceil(len(shown) / columns)
    with new_figure(WIDTH * (1, 1.75)[columns - 1], rows * (0.4 + _PANEL * max(map(len, panels)))) as figure:
        if len(shown) < len(cases):
            figure.suptitle(f"The {len(shown)} tightest of {len(cases)} load cases")
        areas = figure.subfigures(rows, columns, squeeze=False).flat if columns > 1 else [figure]
        for area, case, own in zip(areas, shown, panels, strict=False):
            scenario = f", with {scenario_words(case.run, case.worst_case, explained=False)}" * bool(case.worst_case)
            area.suptitle(shortened(case.title + scenario, 90), x=0.01, ha="left")
            if own:
                draw_panels(area, case, own)
    return figure


def panel_figures(case: LoadCase, panels: Sequence[Panel]) -> Iterator[Figure]:
    """For a report: in words, and a few panels to a figure, so that a printed page can break between them."""
    for first in range(0, len(panels), _PER_FIGURE):
        part = panels[first : first + _PER_FIGURE]
        with new_figure(WIDTH, 0.35 + sum(_PRINTED + _LEGEND * len(each.curves) for each in part)) as figure:
            draw_panels(figure, case, part, partial(variable_label, case))
        yield figure


def panels_of(case: LoadCase, names: Sequence[str] = ()) -> list[Panel]:
    """One for each quantity and range, levels first. No tank's level is left out for other curves."""
    quantity_of, groups = _quantities(case), dict[tuple[str, str], list[Curve]]()
    for curve in _curves(case, names):
        groups.setdefault((quantity_of(curve.name), curve.extremes.unit), []).append(curve)
    most = len(COLOURS) if names else _MOST_CURVES
    panels = [
        panel
        for quantity, unit in sorted(groups, key=lambda key: (key[0] != _ELEVATION, key[1] != "m3/s"))
        for group in (_apart(groups[quantity, unit]) if unit == "m" else [groups[quantity, unit]])
        for panel in _abridged(group, most, quantity)
    ]
    kept = sorted(panels, key=lambda panel: not any(each.is_tank or each.constrained for each in panel.curves))
    return [panel for panel in panels if names or panel in kept[:_MOST_PANELS]]


def _quantities(case: LoadCase) -> Callable[[str], str]:
    """Elevations share an axis. Another length of the library, such as a net head, goes by its own name."""
    results = case.run.variables
    elevations = [name for members in junction_heads(case.run.program).values() for _, name in members]
    elevations += [name for part in case.parts for name in (part.variable("level"), *part.variables("heads")) if name]
    rows = {results[name].row for name in elevations}

    def quantity(name: str) -> str:
        declaration, row, _ = results[name]
        is_other = declaration.origin.built_in and declaration.unit == "m" and row not in rows
        if declaration.unit in _QUANTITIES and not is_other:
            return _QUANTITIES[declaration.unit]
        member = name.rpartition(".")[2].partition("[")[0]
        return spelled_out(member) if declaration.origin.built_in else ""

    return quantity


def _abridged(curves: list[Curve], most: int, quantity: str) -> list[Panel]:
    rankings = (lambda each: not each.constrained, lambda each: -each.extremes.max, lambda each: each.extremes.min)
    tanks = some_of([each for each in curves if each.is_tank], _MOST_TANKS, *rankings)
    others = [each for each in curves if not each.is_tank]
    room = most - len(tanks) % most if len(tanks) % most or not tanks else most
    chosen = tanks + some_of(others, max(room, min(len(others), len(rankings))), *rankings)
    parts = [chosen[k : k + most] for k in range(0, len(chosen), most)]
    return [Panel(part, len(part) + (len(curves) - len(chosen)) * (part is parts[-1]), quantity) for part in parts]


def _curves(case: LoadCase, names: Sequence[str]) -> list[Curve]:
    """The curves of these variables, or of the usual ones. Usual variables that are aliases are drawn once."""
    results = case.run.variables
    levels = [tank.member("level") for tank in case.tanks]
    if not names:
        usual = [*(name for name in levels if name in case.summary), *case.summary]
        first = {results[name][1:]: name for name in reversed(usual)}
        names = [name for name in dict.fromkeys(usual) if first[results[name][1:]] == name]
    tanks = {results[tank.member("level")][1:]: tank for tank in case.tanks}
    curves = []
    for name, extremes in case.run.extremes(names).items():
        limits, tank = case.limits_on(name), tanks.get(results[name][1:])
        lines = [Mark(limit.bound, bound_words(case, limit), RED) for limit in limits if limit.bound is not None]
        lines += [
            Mark(crest, parameter_words(case, weir), MUTED)
            for weir, crest in (case.crests(tank) if tank else {}).items()
        ]
        curves.append(Curve(name, extremes, lines, any(not limit.asserted for limit in limits), tank is not None))
    return curves


def _range(curves: Sequence[Curve]) -> tuple[float, float]:
    return min(each.extremes.min for each in curves), max(each.extremes.max for each in curves)


def _apart(curves: list[Curve]) -> list[list[Curve]]:
    """In groups, so that a level near 10 m does not flatten a head near 300 m. A constant needs no room of its own."""
    groups: list[list[Curve]] = []
    for curve in sorted(curves, key=lambda each: each.extremes.min - each.extremes.max):
        fitting = (group for group in groups if _fits(curve, group))
        if (group := next(fitting, None)) is None and len(groups) >= _MOST_RANGES:
            group = min(groups, key=lambda each: np.ptp(_range([*each, curve])))
        if group is None:
            groups.append(group := [])
        group.append(curve)
    return sorted((sorted(group, key=curves.index) for group in groups), key=lambda group: curves.index(group[0]))


def _fits(curve: Curve, group: list[Curve]) -> bool:
    """`group` has the curves of the wider ranges."""
    own, widest, together = (np.ptp(_range(each)) for each in ([curve], group[:1], [*group, curve]))
    is_constant = own < 1e-3 * max(widest, 1)
    flat = _FLAT_LEVEL if curve.is_tank else _FLAT
    return bool(together <= max(1, 2 * widest if is_constant else min(flat * own, 2.5 * widest)))


def draw_panels(
    area: FigureBase, case: LoadCase, panels: Sequence[Panel], label: Callable[[str], str] | None = None
) -> None:
    column = area.subplots(len(panels), sharex=True, squeeze=False)[:, 0]
    start, stop = case.run.start, case.run.stop_of(case.instance)
    pad = 0.01 * (stop - start) or 1.0
    column[-1].set(xlabel="time (s)", xlim=(start - pad, stop + pad))
    for axes, panel in zip(column, panels, strict=True):
        _draw_panel(axes, case, panel, label or case.local)
    area.align_ylabels(column)


def panel_label(case: LoadCase, panel: Panel) -> str:
    first = panel.curves[0]
    quantity = panel.quantity or (shortened(quantity_words(case, first.name), 20) if panel.total == 1 else "value")
    return axis_label(quantity, pretty_unit(first.extremes.unit))


def _draw_panel(axes: Axes, case: LoadCase, panel: Panel, label: Callable[[str], str]) -> None:
    curves = panel.curves
    handles, labels = [], []
    for k, (curve, colour) in enumerate(zip(curves, COLOURS, strict=False)):
        extremes = curve.extremes
        # Each line is thinner than the last, so that where they coincide all still show.
        handles += axes.plot(*case.run.samples(curve.name), color=colour, lw=max(1.7 - 0.3 * k, 0.9))
        peaks = [extremes.t_max, extremes.t_min], [extremes.max, extremes.min]
        axes.plot(*peaks, "o", ms=3.5, mfc="white", mec=colour, zorder=2.5)
        ends = dict.fromkeys(within_range(each, extremes.min, extremes.max) for each in (extremes.min, extremes.max))
        labels.append(f"{shortened(label(curve.name), 56)}: {' to '.join(ends)}")
    lines = list(lines_in_view(curves))
    low, high = _range(curves)
    low, high = min([low, *(line.level for line in lines)]), max([high, *(line.level for line in lines)])
    pad = 0.17 * max(high - low, 1e-3 * max(abs(low), abs(high)), 1e-6) if high > low or low else 1.0
    axes.set(ylim=(low - pad, high + pad), ylabel=panel_label(case, panel))
    for line in lines:
        axes.axhline(line.level, color=line.colour, lw=0.9, ls=(0, (5, 3)), zorder=1.5)
    label_margin(axes, lines, 45 * _PRINTED)
    _label_extremes(axes, case, curves, lines)
    axes.legend(
        handles, labels, loc="lower left", bbox_to_anchor=(0, 1), borderaxespad=0.1, borderpad=0.2, fontsize=SMALL,
        ncols=max(1, int(380 // (max(text_width(each, SMALL) for each in labels) + 28))), columnspacing=1.2,
        handlelength=1.5, title=f"{len(curves)} of {panel.total} curves" if panel.total > len(curves) else None,
        title_fontsize=SMALL, alignment="left",
    )  # fmt: skip


def lines_in_view(curves: Sequence[Curve]) -> Iterator[Mark]:
    """The nearest lines. One that is far from the curves would flatten them, and is left to the tables."""
    low, high = _range(curves)

    def distance(line: Mark) -> float:
        return max(low - line.level, line.level - high, 0)

    reach = {line: 4 if curve.constrained else 1.5 for curve in curves for line in curve.lines}
    near = [line for line in reach if distance(line) <= reach[line] * (high - low) or low == high]
    for line in sorted(near, key=lambda line: (line.colour != RED, distance(line)))[:_MOST_LINES]:
        yield line._replace(text=f"{shortened(line.text, 26)} {within_range(line.level, low, high)}")


def _label_extremes(axes: Axes, case: LoadCase, curves: Sequence[Curve], lines: Sequence[Mark]) -> None:
    """Only the outermost two get text: there, no other curve can be in the way."""
    start, stop = case.run.start, case.run.stop_of(case.instance)
    low, high = _range(curves)
    if within_range(low, low, high) == within_range(high, low, high):
        return
    for side in (1, -1):
        peaks = [(each.extremes.max, each.extremes.t_max) if side > 0 else each.extremes[-2:] for each in curves]
        k = max(range(len(curves)), key=[side * value for value, _ in peaks].__getitem__)
        (value, time), extremes = peaks[k], curves[k].extremes
        close = [line.level for line in lines if 0 < side * (line.level - value) < 0.11 * np.ptp(axes.get_ylim())]
        level = side * max(side * each for each in (value, *close))  # beyond a line that would strike it through
        share = (time - start) / (stop - start or 1)
        axes.annotate(
            f"{within_range(value, extremes.min, extremes.max)} at {seconds(time, stop - start)} s", (time, level),
            (0, 4.5 * side), textcoords="offset points", size=SMALL, color=COLOURS[k],
            ha="left" if share < 0.12 else "right" if share > 0.88 else "center", va="bottom" if side > 0 else "top",
            bbox={"fc": "white", "ec": "none", "pad": 0.6},
        ).set_in_layout(False)  # fmt: skip
