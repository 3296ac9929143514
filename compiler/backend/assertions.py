"""Assertions as one CasADi function."""

from collections.abc import Sequence

import casadi as ca

from surgelang.compiler.backend.values import SymbolicValues
from surgelang.compiler.flat import Formula
from surgelang.compiler.program import Assertions, CompiledAssertion
from surgelang.compiler.system import LoweredAssertion


def build_assertions(
    assertions: Sequence[LoweredAssertion], values: SymbolicValues, inputs: list[ca.SX], margins: ca.SX
) -> Assertions:
    numbers: list[Formula] = []
    items = []
    for assertion in assertions:
        message: list[str | int] = []
        for part in assertion.message:
            message.append(part if isinstance(part, str) else len(numbers))
            if not isinstance(part, str):
                numbers.append(part)
        items.append(
            CompiledAssertion(
                tuple(message),
                assertion.origin,
                assertion.warning,
                assertion.momentary,
                assertion.has_margin,
                assertion.strict,
                assertion.sides,
            )
        )
    outputs = [values.evaluate([assertion.holds for assertion in assertions]), margins, values.evaluate(numbers)]
    return Assertions(ca.Function("checks", inputs, outputs), tuple(items))
