"""A finished run, whichever solver made it. Every answer is the model evaluated on the stored solution."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from surgelang.compiler.program import Point
from surgelang.compiler.runtime import faults
from surgelang.compiler.runtime.accuracy import Accuracy
from surgelang.compiler.runtime.assertions import AssertionChecker
from surgelang.compiler.runtime.delays.past import Past
from surgelang.compiler.runtime.engine import Engine
from surgelang.dsl.errors import Failed, Message, Notice

Solver = Literal["idas", "native"]

_MOST_ROWS, _MOST_VALUES = 2048, 3_000_000  # that are evaluated together
_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)


class Location(NamedTuple):
    """A place in a run through IDAS: at one side of an event, or some time after it."""

    event: int  # -1 for the last
    side: Literal["before", "after", "later"]
    time: float


class Peaks(NamedTuple):
    """[row, peak], the most extreme first. Where a row has fewer, the rest are NaN."""

    values: np.ndarray
    times: np.ndarray
    locations: Sequence[Sequence[Location]] = ()  # only IDAS gives them, for exact derivatives


class Method(NamedTuple):
    """How a run was made."""

    solver: Solver
    words: str  # the solver and its stepper
    check: str
    fallback: str
    accuracy: Accuracy


class Trajectory(ABC):
    """No answer depends on what else is asked. Rows are those of the program's signals."""

    solver: Solver
    method: str  # its name in words
    check: str  # what has shown that the run is accurate
    fallback: str = ""  # why the solver that was tried first could not make it
    past: Past | None  # of the delays
    engine: Engine
    accuracy: Accuracy
    start: float
    stop: float
    p: np.ndarray  # with the parameters that the start has determined
    terminations: tuple[int, ...]  # that ended the run
    timed_instants: set[float]  # of the time events
    notices: list[Notice]
    suspects: Collection[int]  # the assertions that failed, if perhaps by noise alone, while the run went on
    confirmed: Collection[int] = ()  # those that are known to have failed by more
    errors: Mapping[int, np.ndarray] = {}  # of the least and the greatest value of each row that decided the grid
    stored_values: int
    has_derivatives: bool = False

    @abstractmethod
    def first_and_last(self, rows: np.ndarray) -> np.ndarray:
        """[2, row]: before any step at the start, and after any at the end."""

    @abstractmethod
    def worst_point(self, row: int) -> Point:
        """Where a row is least."""

    @abstractmethod
    def point_at(self, time: float) -> Point:
        """Return the solution at an instant. At an event, that is the solution just before it."""

    @abstractmethod
    def at(self, rows: np.ndarray, times: np.ndarray) -> np.ndarray:
        """[time, row]. At an event this is the value before it, except at the end of the run."""

    @abstractmethod
    def samples(self, row: int) -> tuple[np.ndarray, np.ndarray]:
        """Times and values close enough to draw, with both sides of every step."""

    @abstractmethod
    def lowest(self, rows: np.ndarray, signs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The least of each row times its sign, and its time. Of minima that are all but equal, the first counts."""

    @abstractmethod
    def troughs(self, rows: np.ndarray, signs: np.ndarray, ceilings: np.ndarray, band: float, most: int) -> Peaks:
        """The lowest local minima of each row times its sign, within `band` times its range of the very lowest.

        Those that stay that far above the row's ceiling are only estimated.
        """

    def derivatives(
        self, moving: tuple[int, ...], dp: np.ndarray, probes: Sequence[tuple[int, Location]]
    ) -> tuple[np.ndarray, np.ndarray]:
        """Return the exact change of each probed row, and of p after the start, if this run `has_derivatives`.

        `dp` is the change of the parameters that are known before the run, as [place in p, direction]. Only
        those at the `moving` places have one.
        """
        raise NotImplementedError

    @property
    def made_by(self) -> Method:
        return Method(self.solver, self.method, self.check, self.fallback, self.accuracy)

    @property
    def grid_level(self) -> int | None:
        return self.past.grid.level if self.past else None

    def integral(self, row: int) -> float:
        times = np.unique(self.samples(row)[0])
        widths = np.diff(times)
        return sum(float(widths @ self.at(np.array([row]), times[:-1] + node * widths)[:, 0]) for node in _GAUSS) / 2

    @cached_property
    def violated(self) -> set[int]:
        """The assertions that failed by more than noise, without ending the run."""
        program, found = self.engine.program, set(self.confirmed)
        checker = AssertionChecker(self.engine, self.accuracy)
        for k in {*self.suspects, *self._unmonitored_suspects()}:
            if not program.assertions.items[k].momentary:
                worst = self.worst_point(program.rows.errors.start + k)
                holds, margins, _ = self.engine.assertions(*worst)
                if (holds[k] and k not in self.suspects) or not checker.is_broken(k, worst, min(margins[k], 0)):
                    continue
            found.add(k)
        return found

    def _unmonitored_suspects(self) -> list[int]:
        numbers, first = self.engine.program.unmonitored_assertions, self.engine.program.rows.errors.start
        return numbers[self.lowest(first + numbers, np.ones(len(numbers)))[0] <= 0].tolist() if numbers.size else []

    def explain(self, failure: Failed) -> None:
        """Give a failure this run, which leads up to it, and its warnings, which often tell the cause."""
        failure.run = self
        failure.remarks += tuple(f"warning: {each.message}" for each in self.warnings())

    def warnings(self) -> list[Notice]:
        """What the run had to say, and each failed assertion of warning level at its worst."""
        program, notices = self.engine.program, list(self.notices)
        for number in sorted(self.violated):
            if (assertion := program.assertions.items[number]).warning and not assertion.momentary:
                worst = self.worst_point(program.rows.errors.start + number)
                text = faults.assertion_text(assertion, self.engine.assertions(*worst)[2])
                notices.append(Notice(Message(text, f", worst {faults.moment(worst.time)}"), assertion.origin.span))
        return notices


def batches(rows: int, samples: int) -> Iterator[slice]:
    """Split rows into batches that fit in memory. The two rows for a signal's extremes stay together."""
    size = max(2, min(_MOST_ROWS, _MOST_VALUES // samples // 2 * 2))
    return (slice(first, first + size) for first in range(0, rows, size))
