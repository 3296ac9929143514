"""The limits that a run is held to: a study's constraints, and the model's own assertions."""

from typing import NamedTuple

from surgelang.output.design_text import scenario, standing
from surgelang.results.design_data import Constraint
from surgelang.results.run_data import AssertedLimit, RunData


class LimitRow(NamedTuple):
    text: str
    unit: str
    margin: float
    time: float | None
    standing: str  # "MISSED", "WARNING" (a missed assertion that only warns), "binds" or ""
    variable: str | None = None  # if it holds one variable to a fixed bound
    bound: float | None = None
    label: str = "limit"  # for its line in a plot: the full name of the bound, if it has one
    saving: float | None = None
    worst_case: str = ""


def constraint_limit(constraint: Constraint) -> LimitRow:
    text = " ".join(constraint.text.split())
    figures = constraint.unit, constraint.margin, constraint.time, standing(constraint)
    return LimitRow(
        text,
        *figures,
        constraint.variable,
        constraint.bound,
        "limit",
        constraint.saving,
        scenario(constraint.worst_case),
    )


def asserted_limits(run: RunData) -> dict[str, list[LimitRow]]:
    """By component: the user's comparisons, and those of the library that hold a variable to a given value."""
    limits: dict[str, list[LimitRow]] = {}
    for limit in run.asserted_limits():
        row, origin = _asserted_row(run, limit), limit.assertion.origin
        if row.variable or not origin.built_in:
            limits.setdefault(origin.instance, []).append(row)
    return limits


def _asserted_row(run: RunData, limit: AssertedLimit) -> LimitRow:
    assertion, met, margin, time, bound = limit
    row = LimitRow(assertion.text, "", margin, time, "" if met else "WARNING" if assertion.warning else "MISSED")
    sides = assertion.sides
    if sides is None or sides.variable not in run.variables:
        return row
    unit = run.variables[sides.variable].declaration.unit
    return row._replace(unit=unit, variable=sides.variable, bound=bound, label=sides.bound or "limit")
