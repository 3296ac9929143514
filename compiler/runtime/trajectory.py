"""A finished run, whichever integrator made it. Every answer is the model evaluated on the stored solution."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from surgelang.compiler.program import Point
from surgelang.compiler.runtime import faults
from surgelang.compiler.runtime.engine import Engine
from surgelang.compiler.runtime.integrators import Accuracy
from surgelang.dsl.errors import Notice

Solver = Literal["idas", "native"]

# To which a minimum is found: this much, with these shares of its value and of its signal's range up to a cap.
ACCURACY, OF_VALUE, OF_RANGE, LARGEST_RANGE = 1e-9, 1e-12, 1e-8, 100
ROUNDING, EQUAL = 1e-11, 2e-6  # minima are equal within this much, and this share of the signal's range
SPIKE = 1000  # times a signal's mean change: what goes further does not count for its range
NOISE, RIPPLE = 5e-6, 1e-5  # two minima are one unless this much, and this share of the range, rises between them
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


class Trajectory(ABC):
    """No answer depends on what else is asked. Rows are those of the program's signals."""

    solver: Solver
    engine: Engine
    accuracy: Accuracy
    start: float
    stop: float
    p: np.ndarray  # with the parameters that the start has determined
    terminations: tuple[int, ...]  # that ended the run
    stored_values: int

    @abstractmethod
    def first_and_last(self, rows: np.ndarray) -> np.ndarray:
        """[2, row]: before any step at the start, and after any at the end."""

    @property
    @abstractmethod
    def timed_instants(self) -> set[float]:
        """Of the time events."""

    @property
    @abstractmethod
    def violated(self) -> set[int]:
        """The assertions that failed without ending the run."""

    @abstractmethod
    def warnings(self) -> list[Notice]:
        """What the run had to say, and each failed assertion of warning level at its worst."""

    @abstractmethod
    def at(self, rows: np.ndarray, times: np.ndarray) -> np.ndarray:
        """[time, row]. At an event this is the value before it, except at the end of the run."""

    @abstractmethod
    def samples(self, row: int) -> tuple[np.ndarray, np.ndarray]:
        """Times and values close enough to draw, with both sides of every step."""

    @abstractmethod
    def lowest(self, rows: np.ndarray, signs: np.ndarray, repeatedly: bool = False) -> tuple[np.ndarray, np.ndarray]:
        """The least of each row times its sign, and its time. Of minima that are all but equal, the first counts.

        `repeatedly` says that many runs will be asked the same.
        """

    @abstractmethod
    def troughs(self, rows: np.ndarray, signs: np.ndarray, ceilings: np.ndarray, band: float, most: int) -> Peaks:
        """The lowest local minima of each row times its sign, within `band` times its range of the very lowest.

        Those that stay that far above the row's ceiling are only estimated.
        """

    def integral(self, row: int) -> float:
        times = np.unique(self.samples(row)[0])
        widths = np.diff(times)
        return sum(float(widths @ self.at(np.array([row]), times[:-1] + node * widths)[:, 0]) for node in _GAUSS) / 2

    def warning_at(self, number: int, worst: Point) -> Notice:
        assertion = self.engine.program.assertions.items[number]
        text = faults.assertion_text(assertion, self.engine.assertions(*worst)[2])
        return Notice(f"{text}, worst {faults.moment(worst.time)}", assertion.origin.span)
