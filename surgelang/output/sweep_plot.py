"""A sweep of one or two parameters as a picture: a panel for each column."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from surgelang.dsl.errors import Invalid, printable
from surgelang.output.figures import COLOURS, RED, axis_label, new_figure
from surgelang.output.sweep_text import headline, telling_columns, value_text
from surgelang.results.sweep_data import SweepData

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis
    from matplotlib.collections import Collection
    from matplotlib.figure import Figure

_MOST_PANELS = 6
_MOST_MARKERS = 50


class _Scale(NamedTuple):
    """A swept parameter. Values that are no numbers stand at 0, 1, 2, ..."""

    label: str
    places: np.ndarray  # of each case
    levels: np.ndarray  # the distinct places
    names: list[str]  # of the levels, unless they are numbers

    def name(self, level: float) -> str:
        return self.names[int(level)] if self.names else f"{level:.6g}"

    def mark(self, axis: "Axis") -> None:
        axis.set_label_text(self.label)
        if self.names:
            axis.set_ticks(self.levels, self.names)


def check_plottable(swept: Sequence[str]) -> None:
    if len(swept) > 2:
        hint = "sweep fewer at a time, or draw from the rows yourself"
        raise Invalid(f"a plot shows one or two swept parameters, not {len(swept)}", hint=hint)


def sweep_figure(sweep: SweepData, columns: list[str]) -> "Figure":
    check_plottable(sweep.layout.swept)
    columns = columns or telling_columns(sweep)[:_MOST_PANELS]
    if not columns or not set(columns) <= set(sweep.layout.results):
        raise Invalid("there is no such result to plot", hint="name columns of figures, such as tank.level.max")
    scales = sorted((_scale(sweep, name) for name in sweep.layout.swept), key=lambda scale: -len(scale.levels))
    across = min(2, len(columns))
    down = math.ceil(len(columns) / across)
    with new_figure(height=1 + 2.4 * down) as figure:
        figure.suptitle(printable(headline(sweep)))
        for k, column in enumerate(columns):
            axes = figure.add_subplot(down, across, k + 1)
            label = axis_label(column, sweep.units[column])
            if len(scales) == 2 and len(scales[1].levels) > len(COLOURS):
                _draw_map(axes, scales[0], scales[1], sweep[column], label)
            else:
                _draw_curves(axes, scales, sweep[column], label)
        handles, labels = figure.axes[0].get_legend_handles_labels()
        if handles:
            figure.legend(handles, labels, loc="outside lower center", ncols=min(3, len(handles)))
    return figure


def _scale(sweep: SweepData, column: str) -> _Scale:
    values, label = sweep[column], axis_label(column, sweep.units[column])
    if values.dtype == float and not np.isnan(values).any():
        return _Scale(label, values, np.unique(values), [])
    texts = [value_text(row[column]) or "as in the model" for row in sweep]
    order = {text: k for k, text in enumerate(dict.fromkeys(texts))}
    return _Scale(label, np.array([order[text] for text in texts]), np.arange(len(order)), list(order))


def _draw_curves(axes: "Axes", scales: list[_Scale], values: np.ndarray, label: str) -> None:
    """One curve for each value of the second parameter. A case without a result breaks its curve."""
    x = scales[0]
    families = [(f"{y.label} = {y.name(level)}", y.places == level) for y in scales[1:] for level in y.levels]
    for name, chosen in families or [("", np.full(len(values), True))]:
        order = np.argsort(x.places[chosen], kind="stable")
        marker = "o" if len(order) <= _MOST_MARKERS or x.names else ""
        line = "" if x.names else "-"
        axes.plot(
            x.places[chosen][order], values[chosen][order], marker=marker, markersize=3, linestyle=line, label=name
        )
    if (missing := np.isnan(values)).any():
        foot = np.full(missing.sum(), 0.03)
        axes.plot(x.places[missing], foot, "x", color=RED, transform=axes.get_xaxis_transform(), label="no result")
    x.mark(axes.xaxis)
    axes.set_ylabel(label)


def _draw_map(axes: "Axes", x: _Scale, y: _Scale, values: np.ndarray, label: str) -> None:
    """Cells for a full grid, and dots for scattered cases: nothing is drawn where nothing was run."""
    missing = np.isnan(values)
    size = float(np.clip(8000 / len(values), 1.5, 25))
    if len(x.levels) * len(y.levels) == len(values):
        cells = np.full((len(y.levels), len(x.levels)), np.nan)
        cells[np.searchsorted(y.levels, y.places), np.searchsorted(x.levels, x.places)] = values
        drawn: Collection = axes.pcolormesh(x.levels, y.levels, cells, shading="nearest", rasterized=True)
    else:
        drawn = axes.scatter(x.places, y.places, size, values, linewidths=0, rasterized=True)
    if missing.any():
        axes.scatter(x.places[missing], y.places[missing], size, RED, marker="x", linewidths=0.6, label="no result")
    axes.figure.colorbar(drawn, ax=axes, label=label)
    axes.grid(False)
    x.mark(axes.xaxis)
    y.mark(axes.yaxis)
