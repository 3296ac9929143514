"""Terms to SymPy. Each distinct shape is built once."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

import sympy

from surgelang.compiler import operators
from surgelang.compiler.flat import Formula
from surgelang.compiler.flatten.expressions.arithmetic import ELEMENTARY
from surgelang.compiler.flatten.expressions.terms import Term
from surgelang.dsl.errors import Invalid

Outline = Any  # a term as nested tuples, with slots for its variables: hashable, and the same for every instance


def _power(base: sympy.Expr, exponent: sympy.Expr) -> sympy.Expr:
    factor, rest = base.as_coeff_Mul()
    if factor.is_Rational and abs(factor) != 1:  # SymPy would raise it exactly, to any number of digits
        base = sympy.Float(factor) * rest
    if abs(factor) != 1 and exponent.is_Number and abs(exponent) > 1e6:
        raise Invalid("the result is too large for a number")
    return sympy.Pow(base, exponent)


_OPERATORS: dict[str, Callable[..., sympy.Expr]] = {
    "+": sympy.Add,
    "*": sympy.Mul,
    "/": lambda a, b: a / b,
    "^": _power,
    "negate": lambda a: -a,
    "<": operators.Less,
    "<=": operators.LessEqual,
    "==": operators.Equal,
    "time": lambda: operators.TIME,
    "initial": lambda: operators.INITIAL,
    "noEvent": operators.NoEvent,
    **{
        name: getattr(operators, name.capitalize())
        for name in ("if", "and", "or", "not", "abs", "sign", "min", "max", "floor", "sqrt", "atan2", *ELEMENTARY)
        + ("der", "pre", "rises", "sample")
    },
}


def to_formula(term: Term, numbers: Mapping[str, int]) -> Formula:
    """`numbers` gives each variable's number by its full name."""
    slots: dict[int, int] = {}
    shape = to_shape(term, lambda leaf: slots.setdefault(numbers[leaf.value.name], len(slots)))
    return make_formula(shape, tuple(slots))


def make_formula(shape: sympy.Expr, variables: tuple[int, ...]) -> Formula:
    """Without the variables that have cancelled out, as in 0*x."""
    shape, kept = _close_gaps(shape)
    return Formula(shape, variables if len(kept) == len(variables) else tuple([variables[k] for k in kept]))


@lru_cache(maxsize=20_000)
def _close_gaps(shape: sympy.Expr) -> tuple[sympy.Expr, list[int]]:
    kept = sorted(map(operators.slot_index, shape.free_symbols - {operators.TIME, operators.INITIAL}))
    moved = {operators.slot(old): operators.slot(new) for new, old in enumerate(kept) if old != new}
    return shape.xreplace(moved), kept


def to_shape(term: Term, slot_of: Callable[[Term], int]) -> sympy.Expr:
    """`slot_of` numbers the variables, arguments and steps."""
    return _checked_shape(_outline(term, slot_of))


def _outline(term: Term, slot_of: Callable[[Term], int]) -> Outline:
    operator = term.operator
    if operator == "constant":
        return float(term.value)
    if operator in ("variable", "argument", "step"):
        return "slot", slot_of(term)
    head = term.value.routine if operator == "call" else operator
    return head, *[_outline(operand, slot_of) for operand in term.operands]


@lru_cache(maxsize=20_000)
def _checked_shape(outline: Outline) -> sympy.Expr:
    shape = _shape(outline)
    for atom in shape.atoms():  # x/(y - y) and the like cancel to something that is no real number
        if not atom.is_Symbol and not (atom.is_Number and atom.is_finite and abs(atom) < 1.79e308):
            raise Invalid("this expression has no finite value: it divides by zero, overflows or is not real")
    return shape


@lru_cache(maxsize=20_000)
def _shape(outline: Outline) -> sympy.Expr:
    if isinstance(outline, float):
        return sympy.Integer(int(outline)) if outline.is_integer() and abs(outline) < 1e15 else sympy.Float(outline)
    head, *operands = outline
    if head == "slot":
        return operators.slot(operands[0])
    return _OPERATORS.get(head, head)(*[_shape(operand) for operand in operands])
