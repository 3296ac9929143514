"""The forms that the structural passes hand on: the lowered DAE, sorted steps, and the finished system."""

from dataclasses import dataclass
from typing import NamedTuple

from surgelang.compiler.flat import Equation, FlatModel, Formula, Reinit, Termination
from surgelang.compiler.metadata import Origin, Sides
from surgelang.compiler.symbols import Symbols
from surgelang.dsl.errors import Notice


class Alias(NamedTuple):
    variable: int
    sign: int


class Relation(NamedTuple):
    """A relation or a floor, held constant between events."""

    variable: int
    value: Formula  # what it becomes at an event
    due: Formula  # a time event's instant; otherwise a margin that turns negative when the value is out of date
    timed: bool
    origin: Origin


class Delay(NamedTuple):
    """`variable` is what the operand was `lag` earlier, or at the start."""

    variable: int
    operand: Formula
    lag: Formula
    origin: Origin


class LoweredAssertion(NamedTuple):
    """An assertion, with a margin that is negative where it fails."""

    holds: Formula
    margin: Formula
    message: tuple[str | Formula, ...]
    origin: Origin
    warning: bool
    momentary: bool  # it stands in a when-clause
    has_margin: bool  # it compares numbers; the margin of a plain Boolean is infinite
    strict: bool
    sides: Sides | None
    bound: Formula | None  # the fixed one of the sides


@dataclass(frozen=True)
class Dae:
    """Equations without aliases, in which der, pre, time and each relation is a variable of its own."""

    symbols: Symbols
    aliases: dict[int, Alias]
    continuous: tuple[Equation, ...]
    discrete: tuple[Equation, ...]
    initial: tuple[Equation, ...]
    relations: tuple[Relation, ...]
    delays: tuple[Delay, ...]
    assertions: tuple[LoweredAssertion, ...]
    reinits: tuple[Reinit, ...]
    terminations: tuple[Termination, ...]
    observed: tuple[Formula, ...]  # the operands of a study's extremes
    preferences: dict[int, int]  # the higher, the better as a state
    integrated: frozenset[int]  # variables whose derivative stands in the model's own equations
    initial_reinits: dict[int, Formula]  # the values that `when initial()` gives to states
    start_conflicts: dict[int, tuple[int, int]]  # the alias whose start value counts, and one with another value


class Assign(NamedTuple):
    variable: int
    value: Formula
    origin: Origin


class Loop(NamedTuple):
    """Simultaneous equations: guess `unknowns`, work through `steps`, and make the residuals zero."""

    unknowns: tuple[int, ...]
    steps: tuple[Assign, ...]
    residuals: tuple[Equation, ...]
    linear: bool


Step = Assign | Loop


class DynamicStateSet(NamedTuple):
    """States chosen during the run: weighted sums of `members`, along the surface that `constraints` allow."""

    members: tuple[int, ...]
    constraints: tuple[Equation, ...]
    states: tuple[int, ...]
    weights: tuple[int, ...]  # an orthogonal matrix, row by row: one row a state, then one a constraint


class Surplus(NamedTuple):
    """A redundant initial equation. It determines nothing, and is checked against the solution."""

    equation: Equation
    rivals: tuple[Origin, ...]


class SortedInitialization(NamedTuple):
    steps: tuple[Step, ...]
    surplus: tuple[Surplus, ...]
    warnings: tuple[Notice, ...]


class Parameters(NamedTuple):
    order: tuple[int, ...]  # those known before the run, each after the ones that it needs
    values: dict[int, Formula]  # their bindings, or the start values that stand in
    late: frozenset[int]  # those that the initial equations determine


@dataclass(frozen=True)
class System:
    """A model of index 1, sorted for evaluation."""

    model: FlatModel
    dae: Dae
    symbols: Symbols  # the DAE's, and what index reduction added
    parameters: Parameters
    states: tuple[int, ...]
    state_sets: tuple[DynamicStateSet, ...]
    steps: tuple[Step, ...]
    discrete_steps: tuple[Assign, ...]
    initialization: SortedInitialization
