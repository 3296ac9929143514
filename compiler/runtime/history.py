"""All that a run leaves behind."""

from typing import NamedTuple

from surgelang.compiler.program import Point
from surgelang.compiler.runtime.engine import Engine
from surgelang.compiler.runtime.events import Event
from surgelang.compiler.runtime.integrators import Accuracy, Solver
from surgelang.compiler.runtime.solution import Piece
from surgelang.dsl.errors import Notice


class Trigger(NamedTuple):
    """What set the time of an event: a row of the signals, or a place among the instants."""

    row: int | None = None
    instant: int | None = None


class History(NamedTuple):
    engine: Engine
    solver: Solver
    accuracy: Accuracy
    start: Point  # in the initialization problem's own unknowns
    events: list[Event]  # the first ends initial(), and the last ends the run
    triggers: list[Trigger]
    pieces: list[Piece]
    notices: list[Notice]
    violated: set[int]  # the assertions that failed without ending the run
