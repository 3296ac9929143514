"""A calibration as a picture: for each variable the record and the run, and below them their difference."""

from typing import TYPE_CHECKING

from surgelang.dsl.errors import printable
from surgelang.output.figures import MUTED, axis_label, new_figure
from surgelang.output.fit_text import verdict
from surgelang.results.fit_data import FitData

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def fit_figure(fit: FitData) -> "Figure":
    count = len(fit.comparisons)
    with new_figure(height=0.8 + 3 * count) as figure:
        panels = figure.subplots(2 * count, sharex=True, height_ratios=[2.5, 1] * count)
        for (series, residuals, _), main, below in zip(fit.comparisons, panels[::2], panels[1::2], strict=True):
            dots = {"color": MUTED, "markersize": 2 if len(residuals) > 100 else 5, "rasterized": len(residuals) > 5000}
            main.plot(series.times, series.values, ".", label="measured", **dots)
            main.plot(*fit.run.samples(series.name), label="fitted")
            main.set_ylabel(axis_label(series.name, series.unit))
            below.plot(series.times, -residuals, ".", **dots)
            below.axhline(0, linewidth=0.8)
            below.set_ylabel(axis_label("residual", series.unit))
        panels[0].set_title(printable(verdict(fit)))
        panels[0].legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2, borderaxespad=0)
        panels[-1].set_xlabel("time (s)")
    return figure
