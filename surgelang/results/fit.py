"""The result of a calibration, as users see it."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

from surgelang.dsl.errors import Notice
from surgelang.loading import File
from surgelang.output import views
from surgelang.results.fit_data import FitData, FitStatus
from surgelang.results.run import Run

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Fit:
    """Estimates of parameters. Every figure comes from a fresh run."""

    def __init__(self, data: FitData) -> None:
        self._data = data

    def __repr__(self) -> str:
        return f"<Fit of {self.name}: {self.status}, {self.parameters}>"

    def __str__(self) -> str:
        return views.fit_text(self._data)

    def _repr_html_(self) -> str:
        return views.fit_html(self._data)

    @property
    def name(self) -> str:
        """The name of the model."""
        return self._data.name

    @property
    def status(self) -> FitStatus:
        """If it is "doubtful", the `warnings` say why. It is "unfinished" after Ctrl-C."""
        return self._data.status

    @property
    def parameters(self) -> dict[str, float]:
        """The estimate of each parameter."""
        return self._data.parameters

    @property
    def standard_errors(self) -> dict[str, float | None]:
        """None for a parameter that the record does not determine."""
        return self._data.standard_errors

    @property
    def rms(self) -> dict[str, float]:
        """The root mean square of each variable's residuals."""
        return self._data.rms

    @property
    def warnings(self) -> list[Notice]:
        """Each has a `message` and a `hint`."""
        return self._data.warnings

    @cached_property
    def run(self) -> Run:
        """The run with the estimates, to the end of the record."""
        return Run(self._data.run)

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each parameter."""
        return views.fit_frame(self._data)

    def plot(self, path: File | None = None) -> "Figure":
        """Draw the record, the fitted run and their difference. `path` saves the figure, as .png, .svg or .pdf."""
        return views.plot_fit(self._data, path)

    def report(self, path: File) -> None:
        """Write the report to `path`, as one HTML file that needs nothing else."""
        views.write_report(self._data, path)


class FitInterrupted(KeyboardInterrupt):
    """Ctrl-C during a search. `fit` is the best so far."""

    def __init__(self, data: FitData) -> None:
        self.data, self.fit = data, Fit(data)
