"""All that is known of a calibration. The output reads this; `Fit` shows a part of it to users."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np

from surgelang.dsl.errors import Notice, Span
from surgelang.model import Options, Provenance
from surgelang.results.run_data import RunData
from surgelang.results.varied import Varied

FitStatus = Literal["fitted", "doubtful", "unfinished"]


class Series(NamedTuple):
    """The readings of one variable, without the gaps."""

    name: str
    unit: str
    times: np.ndarray
    values: np.ndarray
    rows: Sequence[Span] = ()  # of each reading, if they come from a file

    @property
    def size(self) -> float:
        """The scale of this variable: its range, or a hundredth of its value if the record is of a steady state."""
        return float(max(np.ptp(self.values), 0.01 * np.abs(self.values).max()) or 1.0)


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
class FitData:
    name: str
    status: FitStatus
    warnings: list[Notice]
    run: RunData
    estimates: list[Estimate]
    comparisons: list[Comparison]
    provenance: Provenance  # with the first guesses, where the run has the estimates
    options: Options = ()

    @property
    def parameters(self) -> dict[str, float]:
        return {each.parameter.name: each.value for each in self.estimates}

    @property
    def standard_errors(self) -> dict[str, float | None]:
        """None for a parameter that the record does not determine."""
        return {each.parameter.name: each.standard_error for each in self.estimates}

    @property
    def rms(self) -> dict[str, float]:
        """The root mean square of each variable's residuals."""
        return {each.series.name: each.rms for each in self.comparisons}

    def json(self) -> dict[str, Any]:
        figures = {name: getattr(self, name) for name in ("status", "parameters", "standard_errors", "rms")}
        return figures | {"solver": self.run.solver}
