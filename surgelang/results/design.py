"""The result of a sizing study, as users see it."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

from surgelang.dsl.errors import Notice
from surgelang.loading import File
from surgelang.output import views
from surgelang.results.design_data import CaseExtreme, Constraint, DesignData, DesignStatus
from surgelang.results.run import Run

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Design:
    """The design that a study ends on. Every figure comes from fresh runs."""

    def __init__(self, data: DesignData) -> None:
        self._data = data

    def __repr__(self) -> str:
        return f"<Design of {self.name}: {self.status}, objective {self.objective:g}, {self.parameters}>"

    def __str__(self) -> str:
        return views.design_text(self._data)

    def _repr_html_(self) -> str:
        return views.design_html(self._data)

    @property
    def name(self) -> str:
        """The name of the study."""
        return self._data.name

    @property
    def status(self) -> DesignStatus:
        """If "infeasible", this is the design that comes nearest; if "unfinished", the best so far."""
        return self._data.status

    @property
    def objective(self) -> float:
        """Its value, in the worst case."""
        return self._data.objective

    @property
    def parameters(self) -> dict[str, float]:
        """The value of each free parameter."""
        return self._data.parameters

    @property
    def constraints(self) -> list[Constraint]:
        """How each limit fares at its worst."""
        return self._data.constraints

    @property
    def extremes(self) -> list[CaseExtreme]:
        """What the study takes from each load case, and which of them governs."""
        return self._data.extremes

    @property
    def overall(self) -> dict[str, float]:
        """The value of each `overallHighest` and `overallLowest`, by its text."""
        return {each.text: each.value for each in self._data.overall}

    @property
    def worst_case(self) -> dict[str, float]:
        """The values of the uncertain parameters at which the objective is worst."""
        return self._data.worst_case

    @property
    def warnings(self) -> list[Notice]:
        """Each has a `message` and a `hint`."""
        return self._data.warnings

    @cached_property
    def runs(self) -> list[Run]:
        """All load cases together, once for each worst case."""
        return [Run(each) for each in self._data.runs]

    def plot(self, path: File | None = None) -> "Figure":
        """Draw each load case over time, with its limits. `path` saves the figure, as .png, .svg or .pdf."""
        return views.plot_curves(self._data, path)

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each constraint."""
        return views.design_frame(self._data)

    def report(self, path: File) -> None:
        """Write the report to `path`, as one HTML file that needs nothing else."""
        views.write_report(self._data, path)


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a search. `design` is the best so far."""

    def __init__(self, data: DesignData) -> None:
        self.data, self.design = data, Design(data)
