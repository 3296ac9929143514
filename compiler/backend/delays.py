"""The functions and the layout of a model's delays."""

import casadi as ca
import numpy as np

from surgelang.compiler.backend.values import SymbolicValues
from surgelang.compiler.program import Delays
from surgelang.compiler.system import System
from surgelang.dsl.errors import Unsupported

_DOUBTFUL = {ca.OP_DIV: 1} | dict.fromkeys(
    (ca.OP_INV, ca.OP_SQRT, ca.OP_LOG, ca.OP_POW, ca.OP_CONSTPOW, ca.OP_ASIN, ca.OP_ACOS, ca.OP_EXP), 0
)


def build_delays(
    system: System, values: SymbolicValues, inputs: list[ca.SX], parameters: list[int], course: ca.SX, checks: ca.SX
) -> Delays | None:
    """`course` are the expressions that decide how a run goes on, and `checks` those that can fail it."""
    delays, variables = system.dae.delays, system.model.variables
    if not delays:
        return None
    for delay in delays:
        if not system.parameters.late.isdisjoint(delay.lag.variables):
            raise Unsupported("a delay time must be known before the run", delay.origin.span, "remove fixed = false")
    numbers = {operand: k for k, operand in enumerate(dict.fromkeys(delay.operand for delay in delays))}
    operands, taps = ca.densify(values.evaluate(list(numbers))), values[[delay.variable for delay in delays]]
    feedback = _used(taps, ca.vertcat(course, operands))
    return Delays(
        operands=ca.Function("operands", inputs, [operands]),
        lags=ca.Function("lags", [values[parameters]], [values.evaluate([delay.lag for delay in delays])]),
        sources=np.array([numbers[delay.operand] for delay in delays]),
        origins=tuple(delay.origin for delay in delays),
        units=tuple(
            variables[k].declaration.unit if each.expr.is_Symbol and (k := each.variables[0]) < len(variables) else ""
            for each in numbers
        ),
        feedback=np.array(feedback, dtype=int),
        live=np.array(list(dict.fromkeys([*feedback, *_used(taps, checks)])), dtype=int),
    )


def doubtful_operands(inputs: list[ca.SX], signals: ca.SX) -> ca.SX:
    """Those that may leave the domain of their operation, such as divisors."""
    steps = ca.Function("signals", inputs, [signals]).instructions_sx().nonzeros()
    return ca.vcat([ca.SX(0, 1), *(step.dep(_DOUBTFUL[step.op()]) for step in steps if step.op() in _DOUBTFUL)])


def _used(taps: ca.SX, expressions: ca.SX) -> list[int]:
    hashes = {symbol.element_hash() for symbol in ca.symvar(expressions)}
    return [k for k, tap in enumerate(taps.nonzeros()) if tap.element_hash() in hashes]
