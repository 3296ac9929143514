"""Answers questions about a finished run, looking more closely wherever its samples leave the answer in doubt."""

from collections.abc import Callable, Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from surgelang.compiler.runtime import faults
from surgelang.compiler.runtime.curves import Curves
from surgelang.compiler.runtime.integrators import Stalled
from surgelang.compiler.runtime.pieces import Stretch, zoom_ranges
from surgelang.compiler.runtime.program import Point
from surgelang.compiler.runtime.simulation import MOST_VALUES, SLACK, History
from surgelang.dsl.errors import Failed, Notice

_ROUNDS = 8
_ROWS_AT_ONCE = 128
_EXTREME_ACCURACY, _SERIES_ACCURACY, _PLOT_ACCURACY = 2e-6, 2e-5, 1e-3  # of a signal's range


class Location(NamedTuple):
    """A place in a run: at one side of an event, or some time after it."""

    event: int
    side: Literal["before", "after", "later"]
    time: float


class Trough(NamedTuple):
    value: float
    location: Location


class _Timeline:
    """The intervals of some stretches, end to end."""

    def __init__(self, stretches: list[Stretch]) -> None:
        self.stretches = stretches
        self.offsets = np.cumsum([0] + [stretch.last - stretch.first for stretch in stretches])
        self.starts = np.concatenate([piece.v[first:last, 0] for piece, first, last, _ in stretches])
        ends = [
            piece.v[first + 1 : last + 1, 0] if piece.grid else piece.v[:, 0] for piece, first, last, _ in stretches
        ]
        self.widths = np.concatenate(ends) - self.starts
        self.reach = np.ones(len(self.starts))
        self.reach[self.offsets[1:] - 1] = [stretch.reach for stretch in stretches]

    def curves(self, rows: np.ndarray) -> Curves:
        parts = [stretch.curves(rows) for stretch in self.stretches]
        coefficients = np.concatenate([part.coefficients for part in parts], axis=1)
        return Curves(coefficients, np.concatenate([part.error for part in parts]))

    def holding(self, times: np.ndarray) -> np.ndarray:
        """The interval that leads up to each time."""
        return np.maximum(np.searchsorted(np.maximum.accumulate(self.starts), times) - 1, 0)

    def lows(self, curves: Curves) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The least value in each interval, where in it that lies, and the least that it might be."""
        u = curves.dips(self.reach[:, None])
        left, dip = curves.coefficients[0], curves.at(u)
        # A cubic overshoots at a corner, most of all where the signal comes to rest on a bound.
        flat = _flat(curves)
        flat[1:-1] |= flat[2:] | flat[:-2]
        real = dip < left - curves.error * np.where(flat, 20, 1)
        bound = np.minimum(np.minimum(left, dip), curves.at(self.reach[:, None])) - curves.error
        return np.where(real, dip, left), np.where(real, u, 0), bound

    def sample(self, interval: int) -> tuple[Stretch, int]:
        k = int(np.searchsorted(self.offsets, interval, side="right")) - 1
        return self.stretches[k], self.stretches[k].first + interval - int(self.offsets[k])


def _flat(curves: Curves) -> np.ndarray:
    """The intervals that end on the very value that they begin with."""
    samples = curves.coefficients[0]
    return np.asarray(samples == np.concatenate((samples[1:], samples[-1:])))


def _batches(count: int) -> Iterator[slice]:
    return (slice(first, first + _ROWS_AT_ONCE) for first in range(0, count, _ROWS_AT_ONCE))


class Trajectory:
    """No answer depends on what was asked before."""

    def __init__(self, history: History) -> None:
        self.history = history
        self._engine = history.sampler.engine
        self._noise = max(1e-6, 3 * history.sampler.integrator.absolute)
        self._timeline = _Timeline(history.stretches)
        self.start, self.stop = history.events[0].before.time, history.events[-1].after.time
        self.initial, self.final = history.stretches[0].piece.signals[0], history.stretches[-1].piece.signals[0]
        self.end = Location(len(history.events) - 1, "after", self.stop)

    def at(self, rows: np.ndarray, times: np.ndarray) -> np.ndarray:
        """[time, row]. At an event this is the value before it, except at the end of the run."""

        def doubtful(timeline: _Timeline, curves: Curves) -> np.ndarray:
            asked = np.bincount(timeline.holding(times), minlength=len(timeline.starts)) > 0
            return np.asarray(asked[:, None] & (curves.error > self._allowance(curves, _SERIES_ACCURACY)))

        values = np.empty((len(times), len(rows)))
        for batch in _batches(len(rows)):
            timeline, curves = self._resolve(rows[batch], 1.0, doubtful)
            k = timeline.holding(times)
            u = (times - timeline.starts[k]) / np.where(timeline.widths[k] > 0, timeline.widths[k], np.inf)
            values[:, batch] = curves.take(k).at(u[:, None] * ~_flat(curves)[k])
        values[times >= self.stop] = self.final[rows]
        return values

    def samples(self, row: int) -> tuple[np.ndarray, np.ndarray]:
        """Times and values close enough to draw, with both sides of every step."""
        timeline, curves = self._resolve_all(row, _PLOT_ACCURACY)
        return timeline.starts, curves.coefficients[0, :, 0]

    def integral(self, row: int) -> float:
        timeline, curves = self._resolve_all(row, _SERIES_ACCURACY)
        powers = np.arange(1, 5)[:, None]
        return float((curves.coefficients[:, :, 0] * timeline.reach**powers / powers * timeline.widths).sum())

    def lowest(self, rows: np.ndarray, signs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The least of each row times its sign, and its time. Of troughs that are all but equal, the first counts."""
        values, times = np.empty(len(rows)), np.empty(len(rows))
        for batch in _batches(len(rows)):
            timeline, curves = self._resolve_troughs(rows[batch], signs[batch], 0.0)
            low, u, _ = timeline.lows(curves)
            values[batch] = low.min(axis=0)
            spread = curves.coefficients[0].max(axis=0) - values[batch]
            equal = low <= values[batch] + 1e-11 + _EXTREME_ACCURACY * spread
            k = (equal & (low <= np.append(low[1:], low[-1:], axis=0) + 1e-11)).argmax(axis=0)
            times[batch] = timeline.starts[k] + u[k, np.arange(len(k))] * timeline.widths[k]
        return values, times

    def troughs(self, row: int, sign: float, band: float, most: int, ceiling: float = np.inf) -> list[Trough]:
        """The deepest local minima of a row times a sign, within `band` times its range of the very deepest.

        Those that stay that far above `ceiling` are only estimated.
        """
        timeline, curves = self._resolve_troughs(np.array([row]), np.array([sign]), band, ceiling)
        low, u, _ = (each[:, 0] for each in timeline.lows(curves))
        padded, spread = np.concatenate(([np.inf], low, [np.inf])), curves.coefficients[0].max() - low.min()
        found = np.flatnonzero((low <= low.min() + band * spread) & (low < padded[:-2]) & (low <= padded[2:]))
        kept: list[int] = []
        for k in sorted(found, key=low.item):
            ridges = (low[min(k, other) : max(k, other) + 1].max() for other in kept)
            if len(kept) < most and all(ridge > low[k] + 5 * self._noise + 1e-5 * spread for ridge in ridges):
                kept.append(k)  # more than a ripple in a deeper trough
        return [Trough(float(low[k]), self._locate(timeline, k, u[k])) for k in kept]

    def warnings(self) -> list[Notice]:
        """What the run had to say, and each assertion of warning level at its worst."""
        program, notices = self._engine.program, list(self.history.notices)
        rows = np.arange(program.rows.warnings.start, program.rows.warnings.stop)
        rows = rows[self.initial[rows] < 1e30]  # against a limit that is not given
        for row, margin, time in zip(rows, *self.lowest(rows, np.ones(len(rows))), strict=True):
            if margin < -SLACK:
                rule = program.checks.rules[row - program.rows.errors.start]
                numbers = self._engine.checks(*self._point_near(time, row))[2]
                text = f"{faults.assertion_text(rule, numbers)}, worst {faults.moment(time)}"
                notices.append(Notice(text, rule.origin.span))
        return notices

    def _point_near(self, time: float, row: int) -> Point:
        """The sample around a time at which a row is least."""
        k = int(self._timeline.holding(np.array([time]))[0])
        nearby = [self._timeline.sample(each) for each in range(k, min(k + 4, len(self._timeline.starts)))]
        stretch, index = min(nearby, key=lambda each: each[0].piece.signals[each[1], row])
        return Point(stretch.piece.v[index], stretch.piece.q)

    def _locate(self, timeline: _Timeline, interval: int, u: float) -> Location:
        piece = timeline.sample(interval)[0].piece
        time = float(timeline.starts[interval] + u * timeline.widths[interval])
        if piece.grid is None:
            return Location(piece.event, "before", time) if piece.event <= self.end.event else self.end
        return Location(piece.event, "after" if time == self.history.events[piece.event].after.time else "later", time)

    def _allowance(self, curves: Curves, accuracy: float) -> np.ndarray:
        samples = curves.coefficients[0]
        return np.asarray(self._noise + accuracy * (samples.max(axis=0) - samples.min(axis=0)))

    def _resolve_all(self, row: int, accuracy: float) -> tuple[_Timeline, Curves]:
        return self._resolve(np.array([row]), 1.0, lambda _, curves: curves.error > self._allowance(curves, accuracy))

    def _resolve_troughs(
        self, rows: np.ndarray, signs: np.ndarray, band: float, ceiling: float = np.inf
    ) -> tuple[_Timeline, Curves]:
        def doubtful(timeline: _Timeline, curves: Curves) -> np.ndarray:
            low, _, bound = timeline.lows(curves)
            least = low.min(axis=0)
            deep = bound < np.minimum(least, ceiling) + band * (curves.coefficients[0].max(axis=0) - least)
            # A trough lies beside a sample that is lower than its neighbours, or where the slope is in doubt.
            samples = curves.coefficients[0]
            rise = np.diff(samples, axis=0, append=samples[-1:])
            turning = np.abs(rise) < 3 * curves.error
            lowest = (rise[:-1] <= 0) & (rise[1:] >= 0)
            turning[:-1] |= lowest
            turning[1:] |= lowest
            deep &= turning
            return np.asarray(deep & (curves.error > self._allowance(curves, _EXTREME_ACCURACY)))

        return self._resolve(rows, signs, doubtful)

    def _resolve(
        self, rows: np.ndarray, signs: np.ndarray | float, doubtful: Callable[[_Timeline, Curves], np.ndarray]
    ) -> tuple[_Timeline, Curves]:
        timeline = self._timeline
        for _ in range(_ROUNDS + 1):
            fitted = timeline.curves(rows)
            resolved = timeline, Curves(fitted.coefficients * signs, fitted.error)
            # A jump under noEvent stays doubtful however closely one looks.
            wide = timeline.widths > 1e-9 * (self.stop - self.start)
            flagged = np.flatnonzero(doubtful(*resolved).any(axis=1) & wide)
            if not flagged.size:
                break
            timeline = self._zoomed(timeline, flagged)
        return resolved

    def _zoomed(self, timeline: _Timeline, flagged: np.ndarray) -> _Timeline:
        program = self._engine.program
        if (len(timeline.starts) + 8 * len(flagged)) * max(len(self.final), 64) > MOST_VALUES:
            raise Failed(
                "the run swings too often to be resolved within the limit on recorded values",
                program.span,
                "shorten the run",
            )
        stretches: list[Stretch] = []
        groups = np.split(flagged, np.searchsorted(flagged, timeline.offsets[1:-1]))
        for stretch, offset, intervals in zip(timeline.stretches, timeline.offsets, groups, strict=False):
            try:
                stretches += self._split(stretch, intervals - offset + stretch.first) if intervals.size else [stretch]
            except Stalled:
                time = faults.moment(timeline.starts[intervals[0]])
                raise Failed(
                    f"the solver cannot repeat the run {time}", program.span, "look for a law with a jump"
                ) from None
        return _Timeline(stretches)

    def _split(self, stretch: Stretch, intervals: np.ndarray) -> Sequence[Stretch]:
        piece, done, parts = stretch.piece, stretch.first, []
        for first, last in zoom_ranges(intervals):
            reach = stretch.reach if last == stretch.last else 1.0
            zoom = self.history.sampler.zoom(piece, first, last, reach)
            parts += [Stretch(piece, done, first), Stretch(zoom, 0, zoom.intervals)]
            done = last
        parts.append(Stretch(piece, done, stretch.last, stretch.reach))
        return [part for part in parts if part.last > part.first]
