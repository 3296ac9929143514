"""The vocabulary of flat expressions.

An expression is built from SymPy numbers, slots, Add, Mul and Pow, and the operators below. The operators are
undefined SymPy functions, so SymPy never rewrites them. Booleans are the numbers 0 and 1.
"""

from dataclasses import dataclass, field
from functools import cache

import sympy
from sympy import Function

TIME = sympy.Symbol("time")
INITIAL = sympy.Symbol("initial")  # 1 while the start is solved, then 0

If = Function("If")  # (condition, then, otherwise)
And, Or, Not = Function("And"), Function("Or"), Function("Not")  # And and Or take two or more
Less, LessEqual, Equal = Function("Less"), Function("LessEqual"), Function("Equal")
Abs, Sign = Function("abs"), Function("sign")
Min, Max = Function("min"), Function("max")  # two or more
Floor = Function("floor")  # ceil, integer, div, mod and rem are written with it
Sin, Cos, Tan = Function("sin"), Function("cos"), Function("tan")
Asin, Acos, Atan, Atan2 = Function("asin"), Function("acos"), Function("atan"), Function("atan2")
Sinh, Cosh, Tanh = Function("sinh"), Function("cosh"), Function("tanh")
Exp, Log = Function("exp"), Function("log")
Sqrt = Function("sqrt")  # not Pow, whose automatic rewriting would hide the root of a negative number

Der = Function("der")  # of any expression
Pre = Function("pre")  # of a slot
NoEvent = Function("noEvent")  # elsewhere, outside routines, Less, LessEqual and Floor of continuous values are events
Rises = Function("rises")  # a when-condition: true as its argument becomes true, and never at the start
Sample = Function("sample")  # (first instant, interval)


@cache
def slot(index: int) -> sympy.Symbol:
    """The placeholder for a formula's or routine's value number `index`."""
    return sympy.Symbol(f"_{index}")


def slot_index(symbol: sympy.Symbol) -> int:
    return int(symbol.name[1:])


@dataclass(frozen=True, eq=False)
class Routine:
    """One scalar result of a function, as straight-line code without events.

    Slots 0 to arity - 1 are the arguments, step k defines slot arity + k, and the last step is the result.
    """

    name: str
    arity: int
    steps: tuple[sympy.Expr, ...]
    # inverses[i] takes the same arguments, but with the result in place i, and returns argument i.
    inverses: dict[int, "Routine"] = field(default_factory=dict)
    partials: tuple[int, ...] = ()  # the result is differentiated by these arguments

    def __call__(self, *arguments: sympy.Expr) -> sympy.Expr:
        return Function(self.name, routine=self)(*arguments)


def routine_of(expression: sympy.Expr) -> Routine | None:
    """The routine that an expression calls, if it is such a call."""
    return getattr(expression.func, "routine", None)
