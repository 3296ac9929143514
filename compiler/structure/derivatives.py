"""The time derivative of an expression."""

from collections.abc import Mapping
from dataclasses import replace
from functools import reduce

import sympy
from sympy import Add, Expr, Mul

from surgelang.compiler import operators as op
from surgelang.compiler.algebra import ZERO, cached, choose, symbols_of
from surgelang.compiler.operators import Routine, routine_of


def differentiate(expression: Expr, derivatives: Mapping[sympy.Symbol, Expr]) -> Expr:
    """The time derivative of `expression`, given those of its symbols; the others are constant."""
    if expression.is_Symbol:
        return derivatives.get(expression, ZERO)
    if expression.func in op.STEPWISE or symbols_of(expression).isdisjoint(derivatives):
        return ZERO
    operands = expression.args
    if expression.func == op.If:
        return choose(operands[0], differentiate(operands[1], derivatives), differentiate(operands[2], derivatives))
    if expression.func in (op.Min, op.Max):
        first, rest = operands[0], reduce(expression.func, operands[1:])
        first_wins = op.LessEqual(first, rest) if expression.func == op.Min else op.LessEqual(rest, first)
        return choose(first_wins, differentiate(first, derivatives), differentiate(rest, derivatives))
    changes = [differentiate(operand, derivatives) for operand in operands]
    if (routine := routine_of(expression)) and routine.derivative:
        stated, places = routine.derivative
        return stated(*operands, *(changes[k] for k in places))
    return Add(*(_partial_derivative(expression, k) * change for k, change in enumerate(changes) if change != ZERO))


def _partial_derivative(expression: Expr, position: int) -> Expr:
    """The partial derivative by one operand."""
    operands = expression.args
    if expression.is_Add:
        return sympy.S.One
    if expression.is_Mul:
        return Mul(*operands[:position], *operands[position + 1 :])
    if expression.is_Pow:
        base, exponent = operands
        return expression * op.Log(base) if position else exponent * base ** (exponent - 1)
    if routine := routine_of(expression):
        return _partial(routine, position)(*operands)
    partials = op.OPERATORS[expression.func].partials
    assert partials
    return partials(*operands)[position]


@cached
def _partial(routine: Routine, position: int) -> Routine:
    """A routine's derivative, left for the back end to work out."""
    return replace(routine, inverses={}, derivative=None, partials=(*routine.partials, position))
