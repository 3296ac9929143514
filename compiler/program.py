"""A compiled model: CasADi functions, and the names that explain them. It can be pickled.

Most functions take two vectors. `v` holds what moves between events: time, the states, then the unknowns of implicit
loops. `q` holds what does not: the parameters `p`, then the discrete variables, switches and pre values.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import casadi as ca
import numpy as np

from surgelang.compiler.metadata import Component, Connection, Declaration, Experiment, Origin
from surgelang.dsl.errors import Notice, Span

HYSTERESIS = 1e-10  # how far a relation must be crossed, so that rounding causes no events
CERTAIN = 1e12  # the margin of a condition that is no comparison


class Point(NamedTuple):
    v: np.ndarray
    q: np.ndarray

    @property
    def time(self) -> float:
        return float(self.v[0])


class Quantity(NamedTuple):
    name: str
    origin: Origin


class Result(NamedTuple):
    """A variable of the model, as a row of the signals."""

    declaration: Declaration
    row: int
    sign: int


class Rule(NamedTuple):
    """An assertion. An integer in its message is a place among the checks' numbers."""

    message: tuple[str | int, ...]
    origin: Origin
    warning: bool
    momentary: bool


class Checks(NamedTuple):
    function: ca.Function  # -> whether each holds, its margin, the numbers in the messages
    rules: tuple[Rule, ...]


class LoopLayout(NamedTuple):
    unknowns: slice
    names: tuple[str, ...]
    origins: tuple[Origin, ...]


class Loops(NamedTuple):
    function: ca.Function  # (v, q) -> residuals, their Jacobian by the last elements of v
    stages: tuple[tuple[LoopLayout, ...], ...]  # the loops of a stage do not depend on each other


class Assumed(NamedTuple):
    """The value of a parameter expression that shaped the model."""

    value: float
    places: tuple[int, ...]  # of its parameters
    origin: Origin


@dataclass(frozen=True)
class ParameterSet:
    declarations: tuple[Declaration, ...]
    value_spans: tuple[Span, ...]
    order: tuple[int, ...]  # those known before the run, each after what it needs
    needs: tuple[tuple[int, ...], ...]  # what each one's binding refers to
    missing: tuple[int, ...]  # have no value unless one is given
    started: tuple[int, ...]  # have only a start value
    bind: ca.Function  # given values, NaN where there is none -> p
    facts: ca.Function  # p -> minima, maxima, the assumptions' values, the nominal values of v[1:]
    assumptions: tuple[Assumed, ...]
    checks: Checks  # of p


@dataclass(frozen=True)
class Beginning:
    """The start has a v of its own: time, then the unknowns of its loops. Its q is p."""

    guess: ca.Function  # p -> the unknowns' start values
    loops: Loops
    point: ca.Function  # (v, p) -> the run's v and q, the values of `quantities`, the residuals of `surplus`
    quantities: tuple[Quantity, ...]
    surplus: tuple[tuple[Origin, ...], ...]  # each redundant initial equation, then those that decide it


class ChartLayout(NamedTuple):
    states: np.ndarray  # places in v
    weights: np.ndarray  # places in q


class EventValues(NamedTuple):
    changing: np.ndarray  # new values of the switches and discrete variables
    previous: np.ndarray  # present values of the variables that have a pre
    reinit_due: np.ndarray
    reinit_values: np.ndarray
    terminate_due: np.ndarray
    instants: np.ndarray  # of the time events


@dataclass(frozen=True)
class Events:
    function: ca.Function  # (v, q) -> EventValues
    geometry: ca.Function  # (v, q) -> for each chart its members, and its constraints' gradients as columns
    initial: int  # places in q
    changing: np.ndarray
    previous: np.ndarray
    reinits: np.ndarray  # places in v
    changing_origins: tuple[Origin, ...]
    previous_origins: tuple[Origin, ...]
    switch_origins: tuple[Origin, ...]  # of Rows.switches
    terminations: tuple[tuple[str, Origin], ...]
    tied: np.ndarray  # rows of differentiated variables that are no states: nothing else keeps them from jumping
    charts: tuple[ChartLayout, ...]


class Rows(NamedTuple):
    """The signals are the quantities, then these margins, then what a study watches."""

    switches: slice
    errors: slice  # the checks' first rules
    warnings: slice  # their next


class Watched(NamedTuple):
    """An extreme in a study."""

    place: int  # in p
    kind: Literal["highest", "lowest", "final", "damping"]
    row: int
    origin: Origin


@dataclass(frozen=True)
class Goals:
    """A study's objective, then its limits. Each is a margin, the more the better: the objective is negated."""

    function: ca.Function  # p, with the extremes filled in -> the margins, their branches
    owners: tuple[int, ...]  # the margin that each branch belongs to
    origins: tuple[Origin, ...]
    units: tuple[str, ...]
    free: tuple[int, ...]  # places in p
    uncertain: tuple[int, ...]
    watched: tuple[Watched, ...]


@dataclass(frozen=True)
class Program:
    name: str
    description: str
    span: Span
    experiment: Experiment
    components: tuple[Component, ...]
    connections: tuple[Connection, ...]
    warnings: tuple[Notice, ...]
    results: tuple[Result, ...]
    parameters: ParameterSet
    beginning: Beginning
    dae: ca.Function  # (v, q) -> the states' rates, the loops' residuals
    loops: Loops
    forced: bool  # something follows a curve in time, which a solver must not stride over
    signals: ca.Function  # (v, q) -> every value that a run records
    rows: Rows
    quantities: tuple[Quantity, ...]  # the first signals: the states, then the rest in the order of computation
    checks: Checks  # of (v, q)
    events: Events
    goals: Goals | None

    @property
    def state_count(self) -> int:
        return int(self.dae.size1_out(0))
