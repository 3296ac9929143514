"""How far a condition is from changing: the margins and instants by which the runtime finds events."""

import sympy
from sympy import Expr

from surgelang.compiler import operators as op
from surgelang.compiler.operators import slot
from surgelang.compiler.runtime.program import CERTAIN, HYSTERESIS
from surgelang.compiler.structure.algebra import ZERO, cached
from surgelang.compiler.structure.templates import NeedKind

# The shapes below are over these slots. A timed operand is slope*time + offset.
_HELD, _OPERAND, _INITIAL, _TIME, _SLOPE, _OFFSET = map(slot, range(6))
_NEVER = sympy.Float(1e300)


def _literal(kind: NeedKind) -> Expr:
    if kind == "floor":
        return op.Floor(_OPERAND)
    return op.Less(0, _OPERAND) if kind == "less" else op.LessEqual(0, _OPERAND)


@cached
def state_switch(kind: NeedKind) -> tuple[Expr, Expr]:
    """A switch's value and margin."""
    value = _literal(kind)
    margin = op.Min(_OPERAND - _HELD, _HELD + 1 - _OPERAND) if kind == "floor" else op.If(_HELD, _OPERAND, -_OPERAND)
    # An operand that comes to rest exactly on the threshold never passes the hysteresis.
    resting = op.And(op.Equal(margin, 0), op.Not(op.Equal(value, _HELD)))
    return value, op.If(resting, -2 * HYSTERESIS, margin)


@cached
def time_switch(kind: NeedKind) -> tuple[Expr, Expr]:
    """A switch's value just after the present instant, and the instant of its next change."""
    rising = op.Less(0, _SLOPE)
    if kind == "floor":
        instant = (op.If(rising, _HELD + 1, _HELD) - _OFFSET) / _SLOPE
        after = op.Floor(_OPERAND + 1e-13 * (1 + op.Abs(_OPERAND) + op.Abs(_OFFSET)) * op.Sign(_SLOPE))
    else:
        instant = -_OFFSET / _SLOPE
        after = op.If(op.LessEqual(instant, _TIME), rising, op.Not(rising))
    still = op.Equal(_SLOPE, 0)
    return op.If(op.Or(_INITIAL, still), _literal(kind), after), op.If(still, _NEVER, instant)


@cached
def margin_of(condition: Expr) -> Expr:
    """A number that is negative where the condition is false: a - b for a >= b, and ±CERTAIN for a plain Boolean."""
    function, operands = condition.func, condition.args
    if function in (op.Less, op.LessEqual):
        return operands[1] - operands[0]
    if function in (op.And, op.Or):
        return (op.Min if function == op.And else op.Max)(*map(margin_of, operands))
    if function == op.Not:
        return -margin_of(operands[0])
    if function == op.If:
        return op.If(operands[0], margin_of(operands[1]), margin_of(operands[2]))
    return op.If(op.Equal(condition, ZERO), -CERTAIN, CERTAIN)
