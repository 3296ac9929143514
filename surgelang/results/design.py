"""The result of a sizing study."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from surgelang.dsl.errors import Notice
from surgelang.loading import File
from surgelang.results.run import Run

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Constraint(NamedTuple):
    """How one limit fares at its worst."""

    text: str
    unit: str
    margin: float  # negative if the limit is missed
    time: float | None  # of the extreme that decides it
    met: bool
    binding: bool
    saving: float | None  # of the objective, if the limit gave way by one unit; to first order
    worst_case: dict[str, float]  # the uncertain parameters there
    variable: str | None  # the time-varying value that it limits, if it is one; `run[variable]` has it
    bound: float | None  # the value that it holds that one to
    run: int  # its place in `Design.runs`


class Choice(NamedTuple):
    """A free parameter."""

    name: str
    unit: str
    value: float
    min: float
    max: float


@dataclass(frozen=True)
class Design:
    """Every figure comes from fresh runs through IDAS.

    If `status` is "infeasible", this is the design that comes nearest; if "unfinished", the best so far.
    """

    name: str
    status: Literal["optimal", "infeasible", "unfinished"]
    objective: float
    parameters: dict[str, float]
    constraints: list[Constraint]
    worst_case: dict[str, float]  # the uncertain parameters at which the objective is worst
    warnings: list[Notice]
    runs: list[Run] = field(repr=False)  # all load cases together, once for each worst case
    _choices: list[Choice] = field(repr=False)
    _objective_text: str = field(repr=False)
    _objective_unit: str = field(repr=False)
    _effort: str = field(repr=False)
    _options: dict[str, object] = field(repr=False, default_factory=dict)  # of the search, by their flags' names

    def __str__(self) -> str:
        from surgelang.output.design_text import design_text

        return design_text(self)

    def _repr_html_(self) -> str:
        from surgelang.output.design_tables import design_html

        return design_html(self)

    def plot(self, path: File | None = None) -> "Figure":
        """Each load case over time, with its limits. `path` saves the figure."""
        from surgelang.output.drawing.curves import plot

        return plot(self, path)

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each constraint."""
        from surgelang.output.design_tables import design_frame

        return design_frame(self)

    def report(self, path: File) -> None:
        """Write the report: one HTML file that needs nothing else."""
        from surgelang.output.report import write_report

        write_report(self, path)

    def _json(self) -> dict[str, Any]:
        fields = ("text", "unit", "margin", "time", "met", "binding", "saving", "worst_case")
        return {
            "status": self.status,
            "objective": self.objective,
            "parameters": self.parameters,
            "constraints": [{name: getattr(each, name) for name in fields} for each in self.constraints],
            "worst_case": self.worst_case,
        }


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a search. `design` is the best so far."""

    def __init__(self, design: Design) -> None:
        self.design = design
