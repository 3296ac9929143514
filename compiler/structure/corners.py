"""Makes the solver stop at corners that cause no event, where it might otherwise stride over a pulse between them.

Every corner of a function of time counts. Corners of other values count where one equation has several, in a user's
equations and in constraints: the built-in libraries are written to be smooth until they are differentiated.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import combinations, pairwise
from typing import NamedTuple

from sympy import Expr, preorder_traversal

from surgelang.compiler import operators as op
from surgelang.compiler.algebra import bind, cached, coefficients, slots_of, symbols_of
from surgelang.compiler.flat import Equation, Formula
from surgelang.compiler.metadata import Origin
from surgelang.compiler.operators import Routine, routine_of, slot
from surgelang.compiler.structure.relations import make_relation
from surgelang.compiler.structure.templates import NeedKind
from surgelang.compiler.symbols import Role, Symbols
from surgelang.compiler.system import Dae

_STILL, _CLOCK, _TIMED, _FREE = range(4)  # how a value moves; a timed one follows from time alone
_CURVES = (op.Exp, op.Sin, op.Cos, op.Tanh, op.Cosh)
_LARGEST_UNFOLDING = 2000  # nodes


class _Corner(NamedTuple):
    kind: NeedKind
    operand: Expr
    timed: bool  # the operand is a straight line in time


def watch_corners(dae: Dae, constraints: Iterable[Equation], symbols: Symbols) -> Dae:
    """Adds a relation, which no equation uses, for each corner. `symbols` gains their variables."""
    motions = _motions(dae, symbols)
    subjects = [(each.residual, each.origin, not each.origin.built_in) for each in dae.continuous]
    subjects += [(each.residual, each.origin, True) for each in constraints if each.origin.built_in]
    subjects += [(each.value, each.origin, not each.origin.built_in) for each in dae.relations if not each.timed]
    subjects += [(each.holds, each.origin, not each.origin.built_in) for each in dae.assertions if not each.momentary]
    found: dict[tuple[NeedKind, Formula, bool], Origin] = {}
    forced = False
    for (expr, variables), origin, closely in subjects:
        moves = tuple([motions[variable] for variable in variables])
        if closely or _CLOCK in moves or _TIMED in moves:
            corners, curved = _corners(expr, moves, closely)
            found |= {(kind, bind(operand, variables), timed): origin for kind, operand, timed in corners}
            forced |= curved
    relations = [make_relation(*key, origin, symbols) for key, origin in found.items()]
    return replace(dae, relations=(*dae.relations, *relations), forced=forced)


def _motions(dae: Dae, symbols: Symbols) -> list[int]:
    motions = [{Role.TIME: _CLOCK, Role.CONTINUOUS: _FREE}.get(role, _STILL) for role in symbols.roles]
    derivatives = set(symbols.derivatives.values())
    for equation in dae.continuous:
        if symbols.time in (variables := equation.residual.variables):
            moving = [variable for variable in variables if motions[variable] == _FREE]
            if len(moving) == 1 and moving[0] not in derivatives:
                motions[moving[0]] = _TIMED
    return motions


@cached
def _corners(expr: Expr, motions: tuple[int, ...], closely: bool) -> tuple[tuple[_Corner, ...], bool]:
    """The corners to watch, and whether the expression follows a curve in time."""

    def motion(expression: Expr) -> int:
        return max((motions[k] for k in slots_of(expression)), default=_STILL)

    of_time, others, curved = dict[_Corner, None](), dict[_Corner, None](), False
    for part in _parts(expr, set()):
        curved |= _is_curve(part) and _CLOCK <= motion(part) < _FREE
        for kind, gap in _gaps(part):
            if motion(gap) == _FREE:
                others[_Corner(kind, gap, False)] = None
            elif motion(gap) != _STILL:
                clocks = tuple(k for k in slots_of(gap) if motions[k] == _CLOCK)
                of_time[_Corner(kind, gap, motion(gap) == _CLOCK and coefficients(gap, clocks) is not None)] = None
    several = len(others) > 1 or any(corner.kind == "floor" for corner in others)
    return (*of_time, *(others if closely and several else ())), curved


def _is_curve(part: Expr) -> bool:
    return part.func in _CURVES or (part.is_Pow and not (part.exp.is_Number and part.exp > 0) and bool(part.base.args))


def _gaps(part: Expr) -> Iterator[tuple[NeedKind, Expr]]:
    """The expressions that pass zero, or a whole number, at an operator's corners."""
    function, operands = part.func, part.args
    gaps = []
    if function == op.Floor:
        yield "floor", operands[0]
    elif function in (op.Abs, op.Sign):
        gaps = [operands[0]]
    elif function in (op.Less, op.LessEqual, op.Min, op.Max):
        gaps = [a - b for a, b in (combinations(operands, 2) if len(operands) < 6 else pairwise(operands))]
    yield from (("corner", -gap if gap.could_extract_minus_sign() else gap) for gap in gaps)


def _parts(expression: Expr, seen: set[Expr]) -> Iterator[Expr]:
    """Every operation in an expression, and in the functions that it calls."""
    if expression.args and expression not in seen:
        seen.add(expression)
        yield expression
        routine = routine_of(expression)
        for inner in (*expression.args, *(_unfolded(routine, expression.args) if routine else ())):
            yield from _parts(inner, seen)


def _unfolded(routine: Routine, arguments: tuple[Expr, ...]) -> Iterator[Expr]:
    """A routine's steps in terms of its arguments; of one that would grow too large, the pieces that do not."""
    values = {slot(k): argument for k, argument in enumerate(arguments)}
    sizes = {symbol: sum(1 for _ in preorder_traversal(value)) for symbol, value in values.items()}
    for k, step in enumerate(routine.steps, routine.arity):
        pieces = [step]
        for piece in pieces:
            size = sum(sizes.get(node, 1) for node in preorder_traversal(piece))
            if size > _LARGEST_UNFOLDING or not symbols_of(piece) <= values.keys():
                pieces += piece.args
                continue
            yield (written := piece.xreplace(values))
            if piece is step:
                values[slot(k)], sizes[slot(k)] = written, size
