"""Builds the CasADi expression of every variable, a whole batch of equal expressions at a time."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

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
        batches: dict[tuple[Expr, int], list[int]] = defaultdict(list)
        literals = [0.0] * len(formulas)
        for k, formula in enumerate(formulas):
            batches[formula.expr, len(formula.variables)].append(k)
        for expr, count in [key for key in batches if key[0].is_Atom and not key[0].is_Symbol]:
            value = number(expr)
            for k in batches.pop((expr, count)):
                literals[k] = value
        result = ca.SX(ca.DM(literals)) if formulas else ca.SX(0, 1)
        for members in batches.values():
            result.nz[members] = self._batch([formulas[k] for k in members])
        return result

    def _batch(self, formulas: list[Formula]) -> ca.SX:
        expr, variables = formulas[0]
        if expr.is_Symbol:
            return self[[formula.variables[slot_index(expr)] for formula in formulas]]
        arguments = self[[variable for formula in formulas for variable in formula.variables]]
        function = expr_function(expr, len(variables))
        if len(formulas) == 1 or not variables:
            return function(arguments)
        return function(ca.reshape(arguments, len(variables), len(formulas))).T

    def run(self, steps: Iterable[Step]) -> None:
        """Carry out sorted steps. Any loop among them must be explicit."""
        for level in levels(steps):
            assigns = [step for step in level if isinstance(step, Assign)]
            self[[step.variable for step in assigns]] = self.evaluate([step.value for step in assigns])
            for step in level:
                if isinstance(step, Loop):
                    self._solve_linear(step)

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


def levels(steps: Iterable[Step]) -> list[list[Step]]:
    """Sorted steps in groups, of which each needs only the groups before it."""
    ready_at: dict[int, int] = {}
    grouped: list[list[Step]] = []
    for step in steps:
        inputs = step.value.variables if isinstance(step, Assign) else inputs_of(step)
        level = max([ready_at.get(variable, 0) for variable in inputs], default=0)
        if level == len(grouped):
            grouped.append([])
        grouped[level].append(step)
        for variable in outputs_of(step):
            ready_at[variable] = level + 1
    return grouped
