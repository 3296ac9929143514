"""The limits that a run is held to: a study's constraints, and the model's own assertions."""

import re
from typing import NamedTuple

import numpy as np

from surgelang.compiler.program import CERTAIN, Rule
from surgelang.compiler.runtime.simulation import SLACK
from surgelang.dsl.syntax.literals import NUMBER
from surgelang.output.design_text import scenario, standing
from surgelang.output.parts import joined, parameter
from surgelang.results.design import Constraint
from surgelang.results.run import Run

_OPERAND = rf"-?{NUMBER}|[A-Za-z_][\w.\[\]]*"
_PLAIN_COMPARISON = re.compile(rf"({_OPERAND}) ?[<>]=? ?({_OPERAND})")


class Limit(NamedTuple):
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


def constraint_limit(constraint: Constraint) -> Limit:
    text = " ".join(constraint.text.split())
    figures = constraint.unit, constraint.margin, constraint.time, standing(constraint)
    return Limit(
        text,
        *figures,
        constraint.variable,
        constraint.bound,
        "limit",
        constraint.saving,
        scenario(constraint.worst_case),
    )


def asserted_limits(run: Run) -> dict[str, list[Limit]]:
    """By component: the user's comparisons, and those of the library that hold a variable to a given value."""
    program, trajectory = run._program, run._trajectory
    rows = range(program.rows.errors.start, program.rows.warnings.stop)
    rules = {
        row: rule
        for row, rule in zip(rows, program.checks.rules, strict=False)
        if _bounded(run, rule) or not rule.origin.built_in
    }
    margins, times = trajectory.lowest(np.array(list(rules), dtype=int), np.ones(len(rules)))
    limits: dict[str, list[Limit]] = {}
    for rule, margin, time in zip(rules.values(), margins.tolist(), times.tolist(), strict=True):
        if abs(margin) < CERTAIN / 1000:
            limits.setdefault(rule.origin.instance, []).append(_limit(run, rule, margin, time))
    return limits


def _limit(run: Run, rule: Rule, margin: float, time: float) -> Limit:
    text = ": ".join(filter(None, [rule.origin.instance, " ".join(rule.origin.text.split())]))
    limit = Limit(text, "", margin, time, "" if margin >= -SLACK else "WARNING" if rule.warning else "MISSED")
    if bounded := _bounded(run, rule):
        variable, bound, label = bounded
        return limit._replace(unit=run._results[variable].declaration.unit, variable=variable, bound=bound, label=label)
    return limit


def _bounded(run: Run, rule: Rule) -> tuple[str, float, str] | None:
    """The variable, the bound and its name, where an assertion compares a variable with a parameter or a number."""
    match = _PLAIN_COMPARISON.fullmatch(" ".join(rule.origin.text.split()))
    for first, second in (match.groups(), match.groups()[::-1]) if match else ():
        variable, is_number = joined(rule.origin.instance, first), re.fullmatch(f"-?{NUMBER}", second)
        bound = float(second) if is_number else parameter(run, joined(rule.origin.instance, second))
        if variable in run._results and bound is not None:
            return variable, bound, "limit" if is_number else joined(rule.origin.instance, second)
    return None
