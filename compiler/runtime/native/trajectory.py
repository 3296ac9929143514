"""Answers questions about a native run, with the help of the driver."""

from functools import cached_property

import numpy as np

from surgelang.compiler.program import Point
from surgelang.compiler.runtime.native.model import NativeModel, Reader, address_of
from surgelang.compiler.runtime.native.workspace import (
    END,
    EVENT,
    HELD,
    ORDER,
)
from surgelang.compiler.runtime.trajectory import Outcome, Peaks, Trajectory

_SECTIONS = 4  # of a step, for drawing
_MOST_SAMPLES = 4_000_000  # that are searched for minima together


class NativeTrajectory(Trajectory):
    solver = "native"

    def __init__(self, model: NativeModel, steps: np.ndarray, events: np.ndarray, outcome: Outcome) -> None:
        self.engine, self._model, self._steps, self._events = model.engine, model, steps, events
        self.accuracy, self.terminations, self.timed_instants, self.notices, self.suspects = outcome
        self.start, self.stop = float(steps[0, END]), float(steps[-1, END])
        self.p = events[0, HELD : HELD + len(model.program.parameters.declarations)]
        self.stored_values = steps.size + events.size
        self._stores = address_of(steps), len(steps), address_of(events)

    def first_and_last(self, rows: np.ndarray) -> np.ndarray:
        places = np.array([[0, len(self._steps) - 1], [self.start, self.stop]])
        return self._read(self._model.reader(tuple(rows.tolist())), places).T

    def worst_point(self, row: int) -> Point:
        _, time, step = self._minima([row], [1.0])[0, :, 0]
        return self._point(int(step) + int(time > self._ends[int(step)]), time)

    def at(self, rows: np.ndarray, times: np.ndarray) -> np.ndarray:
        places = np.empty((2, len(times)))
        places[0], places[1] = -1, times
        return self._read(self._model.output_reader(tuple(rows.tolist()), len(times)), places).T

    def samples(self, row: int) -> tuple[np.ndarray, np.ndarray]:
        counts = np.where(self._steps[:, ORDER] > 0, _SECTIONS, 1)
        steps = np.repeat(np.arange(len(counts)), counts)
        back = (np.cumsum(counts)[steps] - 1 - np.arange(len(steps))) / _SECTIONS
        times = self._ends[steps] - back * np.diff(self._ends, prepend=self.start)[steps]
        return times, self._read(self._model.reader((row,)), np.array([steps, times]))[0]

    def lowest(self, rows: np.ndarray, signs: np.ndarray, repeatedly: bool = False) -> tuple[np.ndarray, np.ndarray]:
        found = self._minima(rows.tolist(), signs.tolist(), repeatedly=repeatedly)
        return found[:, 0, 0], found[:, 1, 0]

    def troughs(self, rows: np.ndarray, signs: np.ndarray, ceilings: np.ndarray, band: float, most: int) -> Peaks:
        found = self._minima(rows.tolist(), signs.tolist(), ceilings.tolist(), band, most, repeatedly=True)
        return Peaks(found[:, 0], found[:, 1])

    @cached_property
    def _ends(self) -> np.ndarray:
        return self._steps[:, END].copy()

    def _attached(self) -> int:
        """The address of this thread's workspace, with this run in its stores."""
        space = self._model.workspace
        w = space.fields
        w.steps, w.step_count, w.event_store = self._stores
        return space.address

    def _read(self, reader: Reader, places: np.ndarray) -> np.ndarray:
        """[column, place]. `places` has a row of steps, and one of times."""
        table = np.empty((len(reader.columns), places.shape[1]))
        self._model.driver.read(
            self._attached(),
            reader.function,
            address_of(reader.columns),
            len(table),
            address_of(places),
            places.shape[1],
            address_of(table),
        )
        return table

    def _point(self, step: int, time: float) -> Point:
        unknowns = self._read(Reader(0, np.arange(float(self._model.unknowns))), np.array([[step], [time]]))[:, 0]
        return Point(np.append(time, unknowns), self._events[int(self._steps[step, EVENT]), HELD:])

    def _minima(
        self,
        rows: list[int],
        signs: list[float],
        ceilings: list[float] | None = None,
        band: float = 0,
        most: int = 0,
        repeatedly: bool = False,
    ) -> np.ndarray:
        """[row, (value, time, step), minimum]"""
        answer = np.empty((len(rows), 3, max(most, 1)))
        size, ceilings = max(1, _MOST_SAMPLES // len(self._steps)), ceilings or [np.inf] * len(rows)
        for first in range(0, len(rows), size):
            part = slice(first, first + size)
            reader = self._model.reader(tuple(rows[part]), repeatedly)
            request = np.array([*reader.columns.tolist(), *signs[part], *ceilings[part], band])
            room = np.empty((len(reader.columns) + 3, len(self._steps)))
            self._model.driver.minima(
                self._attached(),
                reader.function,
                address_of(request),
                len(reader.columns),
                most,
                address_of(room),
                address_of(answer[part]),
            )
        return answer
