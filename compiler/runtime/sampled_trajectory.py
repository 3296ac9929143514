"""Answers questions about a run with delays, whose signals are straight from sample to sample."""

from collections.abc import Callable

import numpy as np

from surgelang.compiler.program import Point
from surgelang.compiler.runtime.delays import Past
from surgelang.compiler.runtime.engine import Engine
from surgelang.compiler.runtime.minima import distinct_minima, first_lowest, ranges_of
from surgelang.compiler.runtime.signals import Reader
from surgelang.compiler.runtime.trajectory import Outcome, Peaks, Trajectory, batches

Evaluate = Callable[[Reader, np.ndarray, np.ndarray], np.ndarray]


class SampledTrajectory(Trajectory):
    """`points` is [sample, continuous], and `events` says which row of `held` goes with each sample.

    A native run brings its own way to evaluate a reader, which repays its compilation if it is used `repeatedly`.
    """

    def __init__(
        self,
        engine: Engine,
        points: np.ndarray,
        events: np.ndarray,
        held: np.ndarray,
        past: Past,
        outcome: Outcome,
        natively: Evaluate | None = None,
    ) -> None:
        self.engine, self.past, self._natively = engine, past, natively
        self.solver = "native" if natively else "idas"
        self._points, self._events, self._held, self._times = points, events, held, points[:, 0].copy()
        self.accuracy, self.terminations, self.timed_instants, self.notices, self.suspects = outcome
        self.start, self.stop = float(self._times[0]), float(self._times[-1])
        self.p = held[0, : len(engine.program.parameters.declarations)]
        self.stored_values = points.size + held.size + past.values.size
        self._first_tap = held.shape[1] - len(past.grid.lags)

    def first_and_last(self, rows: np.ndarray) -> np.ndarray:
        return self._read(rows, np.array([0, len(self._times) - 1]))

    def worst_point(self, row: int) -> Point:
        values = self._signed(np.array([row]), np.ones(1))
        sample = int(first_lowest(self._times, values, ranges_of(values))[1][0])
        held = self._held[self._events[sample]].copy()
        held[self._first_tap :] = self.past.at(np.arange(len(self.past.grid.lags)), self._times[[sample]])[0]
        return Point(self._points[sample], held)

    def at(self, rows: np.ndarray, times: np.ndarray) -> np.ndarray:
        after = np.where(times >= self.stop, len(self._times) - 1, self._times.searchsorted(times))
        between = np.flatnonzero(self._times[after] > np.maximum(times, self.start))
        values, before = self._read(rows, after), after[between] - 1
        shares = (self._times[before + 1] - times[between]) / (self._times[before + 1] - self._times[before])
        values[between] += shares[:, None] * (self._read(rows, before) - values[between])
        return values

    def samples(self, row: int) -> tuple[np.ndarray, np.ndarray]:
        return self._times, self._read(np.array([row]), np.arange(len(self._times)))[:, 0]

    def lowest(self, rows: np.ndarray, signs: np.ndarray, repeatedly: bool = False) -> tuple[np.ndarray, np.ndarray]:
        least, times = np.empty((2, len(rows)))
        for batch in batches(len(rows), len(self._times)):
            values = self._signed(rows[batch], signs[batch], repeatedly)
            least[batch], samples = first_lowest(self._times, values, ranges_of(values))
            times[batch] = self._times[samples]
        return least, times

    def troughs(self, rows: np.ndarray, signs: np.ndarray, ceilings: np.ndarray, band: float, most: int) -> Peaks:
        found = Peaks(*np.full((2, len(rows), most), np.nan))
        for batch in batches(len(rows), len(self._times)):
            values = self._signed(rows[batch], signs[batch], repeatedly=True)
            for row, (column, spread) in enumerate(zip(values.T, ranges_of(values), strict=True), batch.start):
                kept = distinct_minima(column, spread, band, most)
                found.values[row, : len(kept)], found.times[row, : len(kept)] = column[kept], self._times[kept]
        return found

    def _signed(self, rows: np.ndarray, signs: np.ndarray, repeatedly: bool = False) -> np.ndarray:
        """[sample, row]"""
        distinct, columns = np.unique(rows, return_inverse=True)
        values = np.asfortranarray(self._read(distinct, np.arange(len(self._times)), repeatedly)[:, columns] * signs)
        values[np.isnan(values)] = np.inf  # only a margin can be NaN: that of inf >= inf, which holds
        return values

    def _read(self, rows: np.ndarray, samples: np.ndarray, repeatedly: bool = False) -> np.ndarray:
        """[sample, row]"""
        if not (len(rows) and len(samples)):
            return np.empty((len(samples), len(rows)))
        reader = self.engine.readers(tuple(rows.tolist()))
        discrete, taps = np.split(reader.discrete, [reader.discrete.searchsorted(self._first_tap)])
        columns = (
            self._points.take(reader.continuous, 1).take(samples, 0),
            self._held.take(discrete, 1).take(self._events[samples], 0),
            self.past.at(taps - self._first_tap, self._times[samples]),
        )
        evaluate = self._natively if self._natively and repeatedly else Reader.evaluate
        return evaluate(reader, np.hstack(columns), self.p)
