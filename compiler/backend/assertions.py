"""Assertions as one CasADi function."""

from collections.abc import Sequence

import casadi as ca

from surgelang.compiler.backend.values import Values
from surgelang.compiler.flat import Formula
from surgelang.compiler.program import Checks, Rule
from surgelang.compiler.system import Check


def build_checks(checks: Sequence[Check], values: Values, inputs: list[ca.SX]) -> Checks:
    numbers: list[Formula] = []
    rules = []
    for check in checks:
        message: list[str | int] = []
        for part in check.message:
            message.append(part if isinstance(part, str) else len(numbers))
            if not isinstance(part, str):
                numbers.append(part)
        rules.append(Rule(tuple(message), check.origin, check.warning, check.momentary))
    holds, margins = [check.holds for check in checks], [check.margin for check in checks]
    outputs = [values.evaluate(formulas) for formulas in (holds, margins, numbers)]
    return Checks(ca.Function("checks", inputs, outputs), tuple(rules))
