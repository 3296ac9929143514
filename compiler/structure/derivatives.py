"""The time derivative of a shape."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import reduce

import sympy
from sympy import Add, Expr, Mul

from surgelang.compiler import operators as op
from surgelang.compiler.operators import Routine, routine_of
from surgelang.compiler.structure.algebra import STEPWISE, ZERO, cached, choose, symbols_of

_SLOPES: dict[object, Callable[[Expr], Expr]] = {
    op.Abs: op.Sign,
    op.Sin: op.Cos,
    op.Cos: lambda x: -op.Sin(x),
    op.Tan: lambda x: 1 + op.Tan(x) ** 2,
    op.Asin: lambda x: 1 / op.Sqrt(1 - x**2),
    op.Acos: lambda x: -1 / op.Sqrt(1 - x**2),
    op.Atan: lambda x: 1 / (1 + x**2),
    op.Sinh: op.Cosh,
    op.Cosh: op.Sinh,
    op.Tanh: lambda x: 1 - op.Tanh(x) ** 2,
    op.Exp: op.Exp,
    op.Log: lambda x: 1 / x,
    op.Sqrt: lambda x: 1 / (2 * op.Sqrt(x)),
}


def differentiate(expression: Expr, rates: Mapping[sympy.Symbol, Expr]) -> Expr:
    """The rate of `expression`, given the rates of its symbols; the others are constant."""
    if expression.is_Symbol:
        return rates.get(expression, ZERO)
    if expression.func in STEPWISE or symbols_of(expression).isdisjoint(rates):
        return ZERO
    operands = expression.args
    if expression.func == op.If:
        return choose(operands[0], differentiate(operands[1], rates), differentiate(operands[2], rates))
    if expression.func in (op.Min, op.Max):
        first, rest = operands[0], reduce(expression.func, operands[1:])
        first_wins = op.LessEqual(first, rest) if expression.func == op.Min else op.LessEqual(rest, first)
        return choose(first_wins, differentiate(first, rates), differentiate(rest, rates))
    changes = [differentiate(operand, rates) for operand in operands]
    return Add(*(_slope(expression, k) * change for k, change in enumerate(changes) if change != ZERO))


def _slope(expression: Expr, position: int) -> Expr:
    """The partial derivative by one operand."""
    operands = expression.args
    if expression.is_Add:
        return sympy.S.One
    if expression.is_Mul:
        return Mul(*operands[:position], *operands[position + 1 :])
    if expression.is_Pow:
        base, exponent = operands
        return expression * op.Log(base) if position else exponent * base ** (exponent - 1)
    if expression.func == op.Atan2:
        y, x = operands
        return (-y if position else x) / (x**2 + y**2)
    if routine := routine_of(expression):
        return _partial(routine, position)(*operands)
    return _SLOPES[expression.func](operands[0])


@cached
def _partial(routine: Routine, position: int) -> Routine:
    """A routine's derivative, left for the back end to work out."""
    return replace(routine, inverses={}, partials=(*routine.partials, position))
