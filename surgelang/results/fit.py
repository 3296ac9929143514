"""The result of a calibration."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np

from surgelang.dsl.errors import Notice
from surgelang.loading import File
from surgelang.output.tables import data_frame, html_table
from surgelang.results.run import Run
from surgelang.studies.calibration.record import Series
from surgelang.studies.varied import Varied

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Estimate(NamedTuple):
    parameter: Varied
    start: float
    value: float
    standard_error: float | None
    remark: str


class Comparison(NamedTuple):
    series: Series
    residuals: np.ndarray  # the model less the record
    rms: float


@dataclass(frozen=True)
class Fit:
    """Every figure comes from runs through IDAS. If `status` is "doubtful", the `warnings` say why."""

    name: str
    status: Literal["fitted", "doubtful"]
    warnings: list[Notice]
    run: Run = field(repr=False)  # with the estimates, to the end of the record
    _estimates: list[Estimate] = field(repr=False)
    _comparisons: list[Comparison] = field(repr=False)

    @property
    def parameters(self) -> dict[str, float]:
        return {each.parameter.name: each.value for each in self._estimates}

    @property
    def standard_errors(self) -> dict[str, float | None]:
        """None for a parameter that the record does not determine."""
        return {each.parameter.name: each.standard_error for each in self._estimates}

    @property
    def rms(self) -> dict[str, float]:
        """The root mean square of each variable's residuals."""
        return {each.series.name: each.rms for each in self._comparisons}

    def __str__(self) -> str:
        from surgelang.output.fit_text import fit_text

        return fit_text(self)

    def _repr_html_(self) -> str:
        from surgelang.output.fit_text import estimate_table, residual_table, verdict

        caption = ". ".join([verdict(self), *(f"Warning: {each.message}" for each in self.warnings)])
        return html_table(*estimate_table(self), caption) + html_table(*residual_table(self))

    def to_pandas(self) -> Any:
        """One row a parameter."""
        rows = [(each.parameter.name, each.parameter.unit, *each[1:]) for each in self._estimates]
        return data_frame(rows, ["parameter", "unit", *Estimate._fields[1:]])

    def plot(self, path: File | None = None) -> "Figure":
        """The record, the fitted run and their difference."""
        from surgelang.output.figures import save
        from surgelang.output.fit_plot import fit_figure

        return save(fit_figure(self), path)

    def _json(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("status", "parameters", "standard_errors", "rms")}
