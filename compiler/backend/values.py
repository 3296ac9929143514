"""Builds the CasADi expression of every variable, a whole batch of equal expressions at a time."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from typing import cast

import casadi as ca
from sympy import Expr

from surgelang.compiler.backend.expressions import expr_function, number
from surgelang.compiler.flat import Formula
from surgelang.compiler.operators import slot_index
from surgelang.compiler.system import Assign, Loop, Step

_LARGEST_EXPLICIT_LOOP = 4  # Cramer's rule needs no pivots, but grows with the factorial


def is_explicit(loop: Loop) -> bool:
    return loop.linear and len(loop.unknowns) <= _LARGEST_EXPLICIT_LOOP


def inputs_of(step: Step) -> set[int]:
    if isinstance(step, Assign):
        return set(step.value.variables)
    formulas = [*(inner.value for inner in step.steps), *(equation.residual for equation in step.residuals)]
    return {variable for formula in formulas for variable in formula.variables}.difference(outputs_of(step))


def outputs_of(step: Step) -> list[int]:
    return [step.variable] if isinstance(step, Assign) else [*step.unknowns, *(inner.variable for inner in step.steps)]


def opened(steps: Iterable[Step], implicit: Iterable[Loop]) -> Iterator[Step]:
    """The steps, with each implicit loop replaced by its inner assignments. Its unknowns are then inputs."""
    chosen = set(map(id, implicit))
    for step in steps:
        if isinstance(step, Loop) and id(step) in chosen:
            yield from step.steps
        else:
            yield step


class SymbolicValues:
    """One expression a variable; 0 until it is set."""

    def __init__(self, size: int) -> None:
        self._vector = ca.SX.zeros(size)

    def __getitem__(self, variables: Sequence[int]) -> ca.SX:
        return self._vector.nz[list(variables)] if variables else ca.SX(0, 1)

    def __setitem__(self, variables: Sequence[int], values: ca.SX) -> None:
        if variables:
            self._vector.nz[list(variables)] = values

    def declare(self, name: str, variables: Sequence[int]) -> ca.SX:
        """Make these variables the elements of a new symbol."""
        self[variables] = symbol = ca.SX.sym(name, len(variables))
        return symbol

    def evaluate(self, formulas: Sequence[Formula]) -> ca.SX:
        groups: dict[Hashable, list[int]] = defaultdict(list)
        for k, kind in enumerate(_kinds(formulas)):
            groups[kind].append(k)
        result = ca.SX.zeros(len(formulas))
        for members in groups.values():
            result.nz[members] = self._batch([formulas[k] for k in members])
        return result

    def _batch(self, formulas: list[Formula]) -> ca.SX:
        expr, variables = formulas[0]
        if not (expr.args or expr.is_Symbol):
            return ca.SX(numbers_of(formulas))
        if expr.is_Symbol:
            place = slot_index(expr)
            return self[[formula.variables[place] for formula in formulas]]
        arguments = self[[variable for formula in formulas for variable in formula.variables]]
        function = expr_function(expr, len(variables))
        if len(formulas) == 1 or not variables:
            return function(arguments)
        return function(ca.reshape(arguments, len(variables), len(formulas))).T

    def run(self, steps: Iterable[Step]) -> None:
        """Carry out sorted steps. Any loop among them must be explicit."""
        for batch in batches(steps):
            self.run_batch(batch)

    def run_batch(self, batch: list[Step]) -> None:
        if isinstance(batch[0], Loop):
            self._solve_linear(batch[0])
        else:
            assigns = cast(list[Assign], batch)
            self[[step.variable for step in assigns]] = self._batch([step.value for step in assigns])

    def _solve_linear(self, loop: Loop) -> None:
        # Fresh symbols for the inputs keep CasADi from walking the whole graph upstream.
        inputs = sorted(inputs_of(loop))
        actual = self[inputs]
        given, unknown = self.declare("given", inputs), self.declare("unknown", loop.unknowns)
        self.run(loop.steps)
        residual = self.evaluate([equation.residual for equation in loop.residuals])
        solution = unknown - ca.inv_minor(ca.densify(ca.jacobian(residual, unknown))) @ residual
        self[inputs] = actual
        self[loop.unknowns] = ca.Function("linear", [given, unknown], [solution])(actual, ca.SX.zeros(unknown.shape))
        self.run(loop.steps)


def batches(steps: Iterable[Step]) -> Iterator[list[Step]]:
    """Sorted steps in groups that each need only those before: a loop, or assignments of one expression.

    The step with the longest chain behind it goes first, so that the others pile up into large groups.
    """
    steps, makers = list(steps), dict[int, int]()
    users: list[list[int]] = [[] for _ in steps]
    waiting, heights = [0] * len(steps), [0] * len(steps)
    for k, step in enumerate(steps):
        for variable in step.value.variables if isinstance(step, Assign) else inputs_of(step):
            if variable in makers:
                users[makers[variable]].append(k)
                waiting[k] += 1
        for variable in outputs_of(step):
            makers[variable] = k
    for k in reversed(range(len(steps))):
        if users[k]:
            heights[k] = 1 + max([heights[user] for user in users[k]])
    of_assigns = iter(_kinds([step.value for step in steps if isinstance(step, Assign)]))
    kinds = [next(of_assigns) if isinstance(step, Assign) else ("loop", k) for k, step in enumerate(steps)]
    ready: dict[Hashable, list[int]] = defaultdict(list)
    for k in (k for k, count in enumerate(waiting) if not count):
        ready[kinds[k]].append(k)
    done: set[int] = set()
    for first in sorted(range(len(steps)), key=heights.__getitem__, reverse=True):
        if first in done:
            continue
        done.update(batch := ready.pop(kinds[first]))
        yield [steps[k] for k in batch]
        for user in (user for k in batch for user in users[k]):
            waiting[user] -= 1
            if not waiting[user]:
                ready[kinds[user]].append(user)


def _kinds(formulas: Sequence[Formula]) -> list[Hashable]:
    """Formulas of one kind are built in one call. All plain numbers are of one kind."""
    found: dict[Hashable, int] = {}
    kinds = {
        key: found.setdefault(expr if expr.args or expr.is_Symbol else None, len(found))
        for key, expr in _distinct(formulas).items()
    }
    return [(kinds[id(expr)], len(variables)) for expr, variables in formulas]


def numbers_of(formulas: Collection[Formula]) -> list[float]:
    numbers = {key: number(expr) for key, expr in _distinct(formulas).items()}
    return [numbers[id(expr)] for expr, _ in formulas]


def _distinct(formulas: Iterable[Formula]) -> dict[int, Expr]:
    """The expressions by their ids. Copies share theirs, and SymPy is slow to hash or convert one."""
    return {id(expr): expr for expr, _ in formulas}
