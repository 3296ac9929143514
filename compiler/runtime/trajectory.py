"""Answers questions about a finished run, looking more closely wherever its samples leave the answer in doubt."""

from collections.abc import Iterator
from functools import cached_property, reduce
from typing import Literal, NamedTuple

import numpy as np

from surgelang.compiler.runtime import faults
from surgelang.compiler.runtime.simulation import SLACK, History
from surgelang.compiler.runtime.timeline import Timeline
from surgelang.dsl.errors import Notice

_ROWS_AT_ONCE = 256
_ROUNDING = 1e-11


class Location(NamedTuple):
    """A place in a run: at one side of an event, or some time after it."""

    event: int
    side: Literal["before", "after", "later"]
    time: float


class Trough(NamedTuple):
    value: float
    location: Location


def _for_extremes(spread: np.ndarray) -> np.ndarray:
    return 2e-6 * spread


def _for_series(spread: np.ndarray) -> np.ndarray:
    """Half a millimetre, where that is a reasonable share of the spread."""
    return np.minimum(2e-5 * spread, np.maximum(5e-4, _for_extremes(spread)))


def _for_plots(spread: np.ndarray) -> np.ndarray:
    return 1e-3 * spread


def _batches(items: np.ndarray) -> Iterator[np.ndarray]:
    return (items[first : first + _ROWS_AT_ONCE] for first in range(0, len(items), _ROWS_AT_ONCE))


class Trajectory:
    """No answer depends on what was asked before."""

    def __init__(self, history: History) -> None:
        self.history = history
        self.start, self.stop = history.events[0].before.time, history.events[-1].after.time
        self.initial, self.final = history.stretches[0].piece.signals[0], history.stretches[-1].piece.signals[0]
        self.end = Location(len(history.events) - 1, "after", self.stop)

    def at(self, rows: np.ndarray, times: np.ndarray) -> np.ndarray:
        """[time, row]. At an event this is the value before it, except at the end of the run."""

        def asked(timeline: Timeline) -> np.ndarray:
            return np.bincount(timeline.holding(times), minlength=len(timeline.starts))[:, None] > 0

        values = np.empty((len(times), len(rows)))
        for batch in _batches(np.arange(len(rows))):
            values[:, batch] = self._timeline(rows[batch]).resolved(_for_series, asked).at(times)
        values[times >= self.stop] = self.final[rows]
        return values

    def samples(self, row: int) -> tuple[np.ndarray, np.ndarray]:
        """Times and values close enough to draw, with both sides of every step."""
        timeline = self._timeline(np.array([row])).resolved(_for_plots)
        return timeline.starts, timeline.samples[:, 0]

    def integral(self, row: int) -> float:
        timeline, powers = self._timeline(np.array([row])).resolved(_for_series), np.arange(1, 5)[:, None]
        return float((timeline.curves.coefficients[:, :, 0] * timeline.reach**powers / powers * timeline.widths).sum())

    def lowest(self, rows: np.ndarray, signs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The least of each row times its sign, and its time. Of troughs that are all but equal, the first counts."""
        values, times = signs * self.initial[rows], np.full(len(rows), self.start)
        for batch in _batches(np.flatnonzero(self._moving[rows]) if len(rows) > 64 else np.arange(len(rows))):
            timeline = self._resolve_troughs(rows[batch], signs[batch])
            low, u, _ = timeline.lows
            values[batch] = low.min(axis=0)
            equal = low <= values[batch] + _ROUNDING + _for_extremes(timeline.scale)
            k = (equal & (low <= np.concatenate((low[1:], low[-1:])) + _ROUNDING)).argmax(axis=0)
            times[batch] = timeline.starts[k] + u[k, np.arange(len(k))] * timeline.widths[k]
        return values, times

    def troughs(
        self, rows: np.ndarray, signs: np.ndarray, ceilings: np.ndarray, band: float, most: int
    ) -> list[list[Trough]]:
        """The deepest local minima of each row times its sign, within `band` times its range of the very deepest.

        Those that stay that far above the row's ceiling are only estimated.
        """
        found = []
        for batch in _batches(np.arange(len(rows))):
            timeline = self._resolve_troughs(rows[batch], signs[batch], band, ceilings[batch])
            found += [self._deepest(timeline, column, band, most) for column in range(len(batch))]
        return found

    def _deepest(self, timeline: Timeline, column: int, band: float, most: int) -> list[Trough]:
        (low, u, _), spread = (each[:, column] for each in timeline.lows), timeline.spread[column]
        padded, ripple = np.concatenate(([np.inf], low, [np.inf])), 5 * self.history.sampler.noise + 1e-5 * spread
        found = np.flatnonzero((low <= low.min() + band * spread) & (low < padded[:-2]) & (low <= padded[2:]))
        kept: list[int] = []
        for k in found[np.argsort(low[found], kind="stable")].tolist():
            if len(kept) < most and all(low[min(k, j) : max(k, j) + 1].max() > low[k] + ripple for j in kept):
                kept.append(k)
        return [Trough(float(low[k]), self._locate(timeline, k, u[k])) for k in kept]

    def warnings(self) -> list[Notice]:
        """What the run had to say, and each assertion of warning level at its worst."""
        engine, notices = self.history.sampler.engine, list(self.history.notices)
        items, layout = engine.program.assertions.items, engine.program.rows
        rows = np.arange(layout.warnings.start, layout.warnings.stop)
        p = self.history.events[0].before.q[: len(engine.program.parameters.declarations)]
        rows = rows[engine.binder.assertion_bounds(p).given[rows - layout.errors.start]]
        for row, margin, time in zip(rows, *self.lowest(rows, np.ones(len(rows))), strict=True):
            if margin < -SLACK:
                timeline, assertion = self._timeline(np.array([row])), items[row - layout.errors.start]
                piece, index = timeline.sample(int(timeline.samples.argmin()))
                text = faults.assertion_text(assertion, engine.assertions(piece.v[index], piece.q)[2])
                notices.append(Notice(f"{text}, worst {faults.moment(time)}", assertion.origin.span))
        return notices

    def _timeline(self, rows: np.ndarray, signs: np.ndarray | None = None) -> Timeline:
        return Timeline(self.history.sampler, self.history.stretches, rows, np.ones(1) if signs is None else signs)

    @cached_property
    def _moving(self) -> np.ndarray:
        """The rows that ever leave their first value."""
        pieces = {stretch.piece for stretch in self.history.stretches}
        reaches = (np.abs(side(piece.signals, axis=0) - self.initial) for piece in pieces for side in (np.min, np.max))
        return np.asarray(reduce(np.maximum, reaches) > _ROUNDING)

    def _resolve_troughs(
        self, rows: np.ndarray, signs: np.ndarray, band: float = 0, ceiling: np.ndarray | float = np.inf
    ) -> Timeline:
        def may_hold_one(timeline: Timeline) -> np.ndarray:
            # A trough lies beside a sample that is lower than its neighbours, or where the slope is in doubt.
            (low, _, bound), rises = timeline.lows, timeline.rises
            turning, lowest = np.abs(rises) < 3 * timeline.curves.error, (rises[:-1] <= 0) & (rises[1:] >= 0)
            turning[:-1] |= lowest
            turning[1:] |= lowest
            return np.asarray(turning & (bound < np.minimum(low.min(axis=0), ceiling) + band * timeline.spread))

        coarse = self._timeline(rows, signs)
        fine = coarse.resolved(_for_extremes, may_hold_one)
        # Each closer look at a pole finds more, and leaves as much in doubt.
        for column in np.flatnonzero(fine.spread > 100 * coarse.spread + 1) if fine is not coarse else ():
            k = int(fine.samples[:, column].argmin())
            if fine.curves.error[k, column] > 0.01 * fine.spread[column] > coarse.spread[column]:
                raise faults.unbounded(self.history.sampler.engine.program, rows[column], fine.starts[k])
        return fine

    def _locate(self, timeline: Timeline, interval: int, u: float) -> Location:
        piece = timeline.sample(interval)[0]
        time = float(timeline.starts[interval] + u * timeline.widths[interval])
        if piece.grid is None:
            return Location(piece.event, "before", time) if piece.event <= self.end.event else self.end
        return Location(piece.event, "after" if time == self.history.events[piece.event].after.time else "later", time)
