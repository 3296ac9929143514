"""A SymPy expression as a CasADi function of its slots."""

import operator
from functools import lru_cache, reduce

import casadi as ca
from sympy import Expr

from surgelang.compiler import operators as op
from surgelang.compiler.operators import Routine, routine_of, slot

_ROUNDING = 1e-12


def number(expression: Expr) -> float:
    """NaN for whatever SymPy made that is no real number, such as 1/0."""
    return float(expression) if expression.is_extended_real else float("nan")


@lru_cache(maxsize=1 << 14)
def expr_function(expr: Expr, arity: int) -> ca.Function:
    arguments = ca.SX.sym("s", arity)
    return ca.Function("expression", [arguments], [_convert(expr, _slots(arguments))])


@lru_cache(maxsize=1 << 10)
def _routine_function(routine: Routine) -> ca.Function:
    arguments = ca.SX.sym("a", routine.arity)
    known = _slots(arguments)
    for k, step in enumerate(routine.steps, routine.arity):
        result = known[slot(k)] = _convert(step, known)
    for position in routine.partials:
        result = ca.jtimes(result, arguments[position], ca.SX(1))
    return ca.Function("routine", [arguments], [ca.densify(result)])


def _slots(arguments: ca.SX) -> dict[Expr, ca.SX]:
    return {slot(k): argument for k, argument in enumerate(arguments.nonzeros())}


def _convert(expression: Expr, known: dict[Expr, ca.SX]) -> ca.SX:
    if expression not in known:
        known[expression] = _build(expression, known)
    return known[expression]


def _build(expression: Expr, known: dict[Expr, ca.SX]) -> ca.SX:
    if not expression.args:
        return ca.SX(number(expression))
    if expression.is_Mul or expression.is_Pow:
        return _quotient(expression, known)
    operands = [_convert(operand, known) for operand in expression.args]
    if expression.is_Add:
        return reduce(operator.add, operands)
    if expression.func == op.Sqrt:
        return _root(expression.args[0], operands[0], ca.sqrt(operands[0]))
    if routine := routine_of(expression):
        return _routine_function(routine)(ca.vcat(operands) if operands else ca.SX(0, 1))
    build = op.OPERATORS[expression.func].build
    assert build
    return build(*operands)


def _quotient(product: Expr, known: dict[Expr, ca.SX]) -> ca.SX:
    """One division at the end, since 49*(1/49) is not 1."""
    above, below = [], []
    for factor in product.args if product.is_Mul else [product]:
        if factor.is_Rational and factor.q != 1:
            above.append(ca.SX(float(factor.p)))
            below.append(ca.SX(float(factor.q)))
        elif not factor.is_Pow:
            above.append(_convert(factor, known))
        elif factor.exp.is_Number and factor.exp.is_negative:
            below.append(_convert(factor.base, known) ** -number(factor.exp))
        else:
            base, exponent = _convert(factor.base, known), _convert(factor.exp, known)
            above.append(
                base**exponent if factor.exp.is_Integer else _root(factor.base, base, base**exponent, exponent > 0)
            )
    numerator = reduce(operator.mul, above) if above else ca.SX(1)
    return numerator / reduce(operator.mul, below) if below else numerator


def _root(radicand: Expr, base: ca.SX, value: ca.SX, vanishes: ca.SX | bool = True) -> ca.SX:
    """Zero, with zero slope, at zero and within rounding below it: an infinite slope would stop every solver."""
    if _is_positive(radicand):
        return value
    return ca.if_else(ca.logic_and(ca.logic_and(base <= 0, base > -_ROUNDING), vanishes), 0, value)


def _is_positive(expression: Expr) -> bool:
    """Whether that is plain from its form, as it is for x^2 + 1."""
    operands = expression.args
    if expression.is_Add:
        return any(map(_is_positive, operands)) and all(_is_positive(each) or _is_square(each) for each in operands)
    if expression.is_Pow or expression.func == op.Sqrt:
        return _is_positive(operands[0])
    return (
        all(map(_is_positive, operands)) if expression.is_Mul else bool(expression.is_Number and expression.is_positive)
    )


def _is_square(expression: Expr) -> bool:
    factors = expression.args if expression.is_Mul else (expression,)
    return all(_is_positive(each) or (each.is_Pow and each.exp.is_even) for each in factors)
