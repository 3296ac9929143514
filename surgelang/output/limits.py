"""The limits that a run is held to: a study's constraints, and the model's own assertions."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from surgelang.compiler.metadata import Origin
from surgelang.output.design_text import scenario, standing
from surgelang.output.numbers import significant, with_unit
from surgelang.results.design_data import Constraint
from surgelang.results.run_data import AssertedLimit, RunData

_COMPARISON = re.compile(r"\s*([<>])=?\s*")
_NAME = re.compile(r"[A-Za-z_][\w.]*(\[[\d,]+\])?")
_SUBSCRIPT = re.compile(r"\[[\d, ]+\]")


class LimitRow(NamedTuple):
    text: str  # as written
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
    alike: int = 1  # limits that differ in their subscripts alone, of which this is the tightest

    @property
    def words(self) -> str:
        """Such as "tank.level at most 115 m (upper)"."""
        if self.variable and self.bound is not None:
            bound = with_unit(significant(round(self.bound, 3) or self.bound, 7), self.unit)
            label = f" ({self.label.rpartition('.')[2]})" if self.label else ""
            words = f"{self.variable} at {'most' if self.upper else 'least'} {bound}{label}"
        elif self.description and re.search(r"[(\[/^]", self.text):
            words = re.sub("^otherwise ", "not: ", self.description)
        else:
            words = _COMPARISON.sub(lambda found: " at most " if found[1] == "<" else " at least ", self.text)
        return words + f", the tightest of {self.alike}" * (self.alike > 1)


def tightest_of_each(limits: Sequence[LimitRow]) -> list[LimitRow]:
    """Of limits on the elements of one array, as from a loop, only that with the least margin."""
    groups: dict[tuple[str, bool, str], list[LimitRow]] = {}
    for each in limits:
        is_element = each.variable and each.variable.endswith("]")
        key = _SUBSCRIPT.sub("", each.variable) if each.variable and is_element else each.text
        groups.setdefault((key, each.upper, each.description), []).append(each)
    return [min(group, key=lambda each: each.margin)._replace(alike=len(group)) for group in groups.values()]


def constraint_limit(constraint: Constraint, origin: Origin | None) -> LimitRow:
    """`origin` is None for an assertion."""
    text, variable = " ".join(constraint.text.split()), constraint.variable
    row = LimitRow(text, constraint.unit, constraint.margin, constraint.time, standing(constraint))
    row = row._replace(saving=constraint.saving, worst_case=scenario(constraint.worst_case), asserted=origin is None)
    row = row._replace(description=origin.description if origin else "")
    if not variable or len(parts := _COMPARISON.split(text)) != 3:
        return row
    left, sign, right = parts
    is_left = _SUBSCRIPT.sub("", variable).partition("[")[0] in left
    other = right if is_left else left
    if variable not in (left if is_left else right) and " - " in variable:  # the difference of two varying sides
        return row
    label = other if _NAME.fullmatch(other) else ""
    return row._replace(variable=variable, bound=constraint.bound, upper=(sign == "<") == is_left, label=label)


def asserted_limits(run: RunData) -> dict[str, list[LimitRow]]:
    """By component: the user's comparisons, and those of the library that hold a public level or head to a value."""
    public = {each[1:]: name for name, each in reversed(run.variables.items()) if not each.declaration.protected}
    limits: dict[str, list[LimitRow]] = {}
    for limit in run.asserted_limits():
        row, origin = _asserted_row(run, limit), limit.assertion.origin
        if row.variable and run.variables[row.variable].declaration.protected:
            row = row._replace(variable=public.get(run.variables[row.variable][1:]))
        if not origin.built_in or (row.variable and origin.instance and (row.unit == "m" or row.label)):
            limits.setdefault(origin.instance, []).append(row)
    return limits


def _asserted_row(run: RunData, limit: AssertedLimit) -> LimitRow:
    assertion, met, margin, time, bound = limit
    # The message says what happens at the limit. Its advice, after a colon, is for when it does.
    message = "…".join(each for each in assertion.message if isinstance(each, str)).removeprefix(
        f"{assertion.origin.instance}: "
    )
    message = message.partition(": ")[0] if assertion.origin.built_in else message
    state = "" if met else "WARNING" if assertion.warning else "MISSED"
    row = LimitRow(assertion.text, "", margin, time, state, description=f"otherwise {message}", asserted=True)
    sides = assertion.sides
    if sides is None or sides.variable not in run.variables:
        return row
    place, unit = run.compiled.parameter_places.get(sides.bound), run.variables[sides.variable].declaration.unit
    label = sides.bound if place is not None and not run.compiled.declarations[place].protected else ""
    return row._replace(unit=unit, variable=sides.variable, bound=bound, upper=sides.upper, label=label)
