"""Answers questions about a native run, with the help of the driver."""

from functools import cached_property
from typing import Any

import numpy as np

from surgelang.compiler.program import Point
from surgelang.compiler.runtime.delays.past import Past
from surgelang.compiler.runtime.native.model import NativeModel
from surgelang.compiler.runtime.native.records import (
    ANCHOR,
    BOUND,
    DIFFERENCES,
    END,
    EVENT,
    HELD,
    INSTANT,
    IS_TIMED,
    NOTED,
    NOTED_STEP,
    ORDER,
    SURVEYED,
    WIDTH,
    address_of,
)
from surgelang.compiler.runtime.trajectory import Peaks, Trajectory

_SECTIONS = 4  # of a curved step, for drawing
_MOST_ROWS, _MOST_SAMPLES = 512, 2_000_000  # that are searched for minima together


def past_fields(past: Past) -> dict[str, Any]:
    """Return the fields of the workspace by which the driver finds the taps."""
    width = past.samples.shape[1]
    fields = {"samples": past.samples, "sample_width": width, "first_sample": past.first, "spacing": past.grid.spacing}
    return fields | {
        "origins": past.delays.sources * width + past.first - past.whole,
        "shares": past.share,
        "bends": past.bend,
    }


class NativeTrajectory(Trajectory):
    solver, check = "native", "the error estimate of each step"

    def __init__(
        self, model: NativeModel, steps: np.ndarray, events: np.ndarray, past: Past | None, is_second: bool
    ) -> None:
        self.engine, self._model, self._steps, self._events, self.past = model.engine, model, steps, events, past
        self.method = "the native solver, by TR-BDF2" if is_second else "the native solver, by NDF"
        self.start, self.stop = float(steps[0, END]), float(steps[-1, END])
        self.p = events[0, HELD : HELD + len(model.program.parameters.declarations)]
        self.stored_values = steps.size + events.size + (past.samples.size if past else 0)
        self._stores = address_of(steps), len(steps), steps.shape[1], address_of(events), self.start
        self._past_fields = past_fields(past) | {"jump_count": len(past.jumps)} if past else {}
        self._lowest: dict[tuple[int, float], tuple[float, float, float]] = {}  # by row and sign: value, time and step

    @cached_property
    def timed_instants(self) -> set[float]:  # type: ignore[override]
        return {instant for instant, is_timed in self._events[:, INSTANT : IS_TIMED + 1].tolist() if is_timed}

    def first_and_last(self, rows: np.ndarray) -> np.ndarray:
        return self._read(rows.tolist(), np.array([[0, len(self._steps) - 1], [self.start, self.stop]])).T

    def worst_point(self, row: int) -> Point:
        _, time, step = self._least([(row, 1.0)])[0]
        return self._point(int(step) + int(time > self._steps[int(step), END]), time)

    def point_at(self, time: float) -> Point:
        return self._point(int(self._ends.searchsorted(min(time, self.stop))), time)

    def at(self, rows: np.ndarray, times: np.ndarray) -> np.ndarray:
        places = np.empty((2, len(times)))
        places[0], places[1] = -1, times
        return self._read(rows.tolist(), places).T

    def samples(self, row: int) -> tuple[np.ndarray, np.ndarray]:
        counts = np.where(self._steps[:, ORDER] > 1, _SECTIONS, 1)
        steps = np.repeat(np.arange(len(counts)), counts)
        back = (np.cumsum(counts)[steps] - 1 - np.arange(len(steps))) / _SECTIONS
        times = self._ends[steps] - back * np.diff(self._ends, prepend=self.start)[steps]
        return times, self._read([row], np.array([steps, times]))[0]

    def lowest(self, rows: np.ndarray, signs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        found = np.array(self._least(list(zip(rows.tolist(), signs.tolist(), strict=True)))).reshape(-1, 3)
        return found[:, 0], found[:, 1]

    def troughs(self, rows: np.ndarray, signs: np.ndarray, ceilings: np.ndarray, band: float, most: int) -> Peaks:
        if self.past:  # a tap is straight between the steps, so there is nothing to search for
            ceilings = np.where(self.past.delays.delayed_rows[rows], -np.inf, ceilings)
        found = self._minima(rows.tolist(), signs.tolist(), ceilings.tolist(), band, most)
        return Peaks(found[:, 0], found[:, 1])

    @cached_property
    def _ends(self) -> np.ndarray:
        return self._steps[:, END].copy()

    def _ask(self, entry: Any, rows: list[int], *arguments: int) -> None:
        """Call one of the driver's functions about these distinct rows of this run."""
        space = self._model.workspace
        w, reading = space.fields, space.reading(tuple(rows))
        w.steps, w.step_count, w.step_width, w.event_store, w.start = self._stores
        if self._past_fields:
            space.update(self._past_fields)
            space.arrays.pop("samples")  # so that they go with the run
        entry(space.address, reading.address, *arguments)

    def _read(self, rows: list[int], places: np.ndarray) -> np.ndarray:
        """Return the signals as [row, place]. `places` has a row of steps, or of -1, and a row of times."""
        table = np.empty((len(rows), places.shape[1]))
        if table.size:
            self._ask(self._model.driver.read, rows, address_of(places), places.shape[1], address_of(table))
        return table

    def _point(self, step: int, time: float) -> Point:
        row, unknowns = self._steps[step], self._model.unknowns
        orders = np.arange(1, int(row[ORDER]) + 1)  # Newton's backward difference formula
        weights = np.append(1, np.cumprod(((time - row[ANCHOR]) / row[WIDTH] + orders - 1) / orders))
        values = weights @ row[DIFFERENCES : DIFFERENCES + len(weights) * unknowns].reshape(len(weights), unknowns)
        held = self._events[int(row[EVENT]), HELD:].copy()
        if self.past:
            held[self.engine.first_tap :] += self.past.at(np.arange(len(self.past.whole)), np.array([time]))[0]
        return Point(np.append(time, values), held)

    def _least(self, asked: list[tuple[int, float]]) -> list[tuple[float, float, float]]:
        """Return the least value of each row times its sign, with its time and step."""
        new = [each for each in dict.fromkeys(asked) if each not in self._lowest]
        if self.past and (delayed := sorted({row for row, _ in new if self.past.delays.delayed_rows[row]})):
            self._survey(delayed)
            new = [each for each in new if each not in self._lowest]
        if new:
            found = self._minima([row for row, _ in new], [sign for _, sign in new], [np.inf] * len(new), 0, 0)
            self._lowest.update(zip(new, map(tuple, found[:, :, 0].tolist()), strict=True))
        return [self._lowest[each] for each in asked]

    def _survey(self, rows: list[int]) -> None:
        """Find both extremes of signals that need taps. They lie at the ends of steps, so no table of them is kept."""
        found = np.zeros((len(rows), 2, SURVEYED))
        found[:, :, [BOUND, NOTED]] = np.inf
        self._ask(self._model.driver.survey, rows, address_of(found))
        bounds, steps = found[:, :, BOUND].ravel(), found[:, :, NOTED_STEP].ravel()
        answers = zip(bounds.tolist(), self._steps[steps.astype(int), END].tolist(), steps.tolist(), strict=True)
        self._lowest.update(zip([(row, sign) for row in rows for sign in (1.0, -1.0)], answers, strict=True))

    def _minima(self, rows: list[int], signs: list[float], ceilings: list[float], band: float, most: int) -> np.ndarray:
        """Return the minima as [row, (value, time, step), minimum]. If `most` is 0, only the first of the least."""
        answer = np.empty((len(rows), 3, max(most, 1)))
        size = min(_MOST_ROWS, 2 << (_MOST_SAMPLES // len(self._steps)).bit_length())  # few sizes, for few readers
        for first in range(0, len(rows), size):
            part = slice(first, first + size)
            columns = {row: k for k, row in enumerate(dict.fromkeys(rows[part]))}
            request = np.array([*map(columns.__getitem__, rows[part]), *signs[part], *ceilings[part], band, most])
            room = np.empty((len(columns) + 3, len(self._steps)))
            arguments = address_of(request), len(rows[part]), address_of(room), address_of(answer[part])
            self._ask(self._model.driver.minima, list(columns), *arguments)
        return answer
