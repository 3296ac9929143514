"""A machine's curves, with the path that a run takes over them."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from surgelang.dsl.errors import printable
from surgelang.output.cases import LoadCase
from surgelang.output.drawing.labels import SMALL
from surgelang.output.figures import COLOURS, MUTED, WIDTH, axis_label, new_figure
from surgelang.output.numbers import pretty_unit, spelled_out
from surgelang.output.words import component_words
from surgelang.results.parts import ComponentView, joined

_MOST_CHARTS, _MOST_POINTS = 6, 5000


class Chart(NamedTuple):
    """From the annotation `chart = {xs, ys, x, y, labels}`: two parameter arrays, two variables, and a vector."""

    title: str
    part: ComponentView
    names: list[str]


def charts_of(cases: Sequence[LoadCase]) -> list[Chart]:
    charts = []
    for case, part in ((each, own) for each in cases for own in each.parts):
        names = [joined(part.name, str(each)) for each in part.component.listed("chart")]
        if len(names) > 3 and all(each in case.run.variables for each in names[2:4]):
            charts.append(
                Chart(component_words(case, part.name) + f", in {case.title}" * (len(cases) > 1), part, names)
            )
    return charts[:_MOST_CHARTS]


def charts_figure(charts: Sequence[Chart]) -> Figure:
    columns = min(len(charts), 2)
    rows = -(-len(charts) // columns)
    with new_figure(WIDTH, 3.8 if columns == 1 else 2.9 * rows) as figure:
        for k, chart in enumerate(charts, 1):
            _draw(figure.add_subplot(rows, columns, k), chart)
    return figure


def _draw(axes: Axes, chart: Chart) -> None:
    run, (xs, ys, x, y, *labels) = chart.part.run, chart.names
    texts = [f" {each:g}" for name in labels for each in _rows(chart.part, name)[0]]
    for k, (across, up) in enumerate(zip(_rows(chart.part, xs), _rows(chart.part, ys), strict=False)):
        axes.plot(across, up, color=MUTED, lw=0.8)
        if k < len(texts):
            top = int(np.argmax(up))
            axes.annotate(texts[k], (across[top], up[top]), size=SMALL, color=MUTED, va="bottom", ha="center")
    times = run.samples(y)[0]
    times = np.union1d(times[:: 1 + len(times) // _MOST_POINTS], np.linspace(run.start, times[-1], 500))
    path = run.values([x, y], times).T
    axes.plot(*path, color=COLOURS[0], lw=1.1)
    for end, marker, label in ((0, "o", "start"), (-1, "s", "end")):
        axes.plot(*path[:, end], marker, color=COLOURS[1], label=label)
    x_label, y_label = (
        axis_label(spelled_out(each.rpartition(".")[2]), pretty_unit(run.variables[each].declaration.unit))
        for each in (x, y)
    )
    axes.set(title=printable(chart.title), xlabel=x_label, ylabel=y_label)
    axes.legend(fontsize=SMALL)


def _rows(part: ComponentView, name: str) -> list[list[float]]:
    """A parameter matrix, or a vector as its one row."""
    element, rows = re.compile(re.escape(name) + r"\[(\d+,)?\d+]"), dict[str, list[float]]()
    for each, place in part.run.compiled.parameter_places.items():
        if found := element.fullmatch(each):
            rows.setdefault(found[1], []).append(float(part.run.parameter_values[place]))
    return list(rows.values()) or [[]]
