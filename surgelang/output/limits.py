"""The limits that a run is held to: a study's constraints, and the model's own assertions."""

from collections.abc import Sequence
from typing import NamedTuple

from surgelang.output.design_text import scenario, standing
from surgelang.output.numbers import significant, with_unit
from surgelang.results.design_data import Constraint, Statement
from surgelang.results.parts import ComponentView, joined
from surgelang.results.run_data import AssertedLimit, RunData


class LimitRow(NamedTuple):
    text: str  # as written
    phrase: str  # what to call it, unless it holds one variable to a bound
    unit: str
    margin: float
    time: float | None
    standing: str  # "MISSED", "WARNING" (a missed assertion that only warns), "binds" or ""
    variable: str | None = None  # if it holds one variable to a fixed bound
    bound: float | None = None
    upper: bool = False  # whether that bound is an upper one
    label: str = ""  # the full name of the bound, if it has one
    description: str = ""
    asserted: bool = False
    saving: float | None = None
    worst_case: str = ""
    subject: str = ""  # how the phrase of a study's constraint begins
    alike: int = 1  # limits that differ in their subscripts alone, of which this is the tightest

    @property
    def words(self) -> str:
        """Such as "tank.level at most 115 m (upper)"."""
        words = self.phrase
        if self.variable and self.bound is not None:
            bound = with_unit(significant(round(self.bound, 3) or self.bound, 7), self.unit)
            label = f" ({self.label.rpartition('.')[2]})" if self.label else ""
            words = f"{self.variable} {_side(self.upper)} {bound}{label}"
        return words + f", the tightest of {self.alike}" * (self.alike > 1)


def _side(upper: bool) -> str:
    return "at most" if upper else "at least"


def tightest_of_each(limits: Sequence[LimitRow]) -> list[LimitRow]:
    """Of limits on the elements of one array, as from a loop, only that with the least margin."""
    groups: dict[tuple[str, bool, str], list[LimitRow]] = {}
    for each in limits:
        key = each.variable.rpartition("[")[0] if each.variable and each.variable.endswith("]") else each.text
        groups.setdefault((key, each.upper, each.description), []).append(each)
    return [min(group, key=lambda each: each.margin)._replace(alike=len(group)) for group in groups.values()]


def constraint_limit(constraint: Constraint, statement: Statement) -> LimitRow:
    text, origin = " ".join(constraint.text.split()), statement.origin
    row = LimitRow(text, text, constraint.unit, constraint.margin, constraint.time, standing(constraint))
    row = row._replace(saving=constraint.saving, worst_case=scenario(constraint.worst_case))
    if not (wording := origin.wording):
        return row._replace(asserted=True)
    phrase = f"{wording.subject} {_side(wording.upper)} {wording.bound}"
    row = row._replace(phrase=phrase, subject=wording.subject, description=wording.description)
    if not (constraint.variable and wording.is_fixed):
        return row
    label = wording.bound * wording.is_named
    return row._replace(variable=constraint.variable, bound=constraint.bound, upper=statement.upper, label=label)


def asserted_limits(run: RunData) -> dict[str, list[LimitRow]]:
    """By component: the user's comparisons, and those of the library that hold a public level or head to a value.

    A library's warning is no limit.
    """
    public = {each[1:]: name for name, each in reversed(run.variables.items()) if not each.declaration.protected}
    parts = (ComponentView(run, each) for each in run.program.components)
    roofs = {part.member("rim"): joined(part.name, "roof") for part in parts if part.is_closed}
    limits: dict[str, list[LimitRow]] = {}
    for limit in run.asserted_limits():
        row, origin = _asserted_row(run, limit), limit.assertion.origin
        if row.variable and run.variables[row.variable].declaration.protected:
            row = row._replace(variable=public.get(run.variables[row.variable][1:]))
        row = row._replace(label=roofs.get(row.label, row.label))
        is_plain = row.variable and origin.instance and (row.unit == "m" or row.label) and not limit.assertion.warning
        if is_plain or not origin.built_in:
            limits.setdefault(origin.instance, []).append(row)
    return limits


def _asserted_row(run: RunData, limit: AssertedLimit) -> LimitRow:
    assertion, met, margin, time, bound = limit
    state = "" if met else "WARNING" if assertion.warning else "MISSED"
    row = LimitRow(assertion.text, f"not: {assertion.consequence}", "", margin, time, state)
    row = row._replace(description=f"otherwise {assertion.consequence}", asserted=True)
    sides = assertion.sides
    if sides is None or sides.variable not in run.variables:
        return row
    place, unit = run.compiled.parameter_places.get(sides.bound), run.variables[sides.variable].declaration.unit
    label = sides.bound if place is not None and not run.compiled.declarations[place].protected else ""
    return row._replace(unit=unit, variable=sides.variable, bound=bound, upper=sides.upper, label=label)
