"""Some signals of a run as cubics from end to end, which can be made finer where they are in doubt."""

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from surgelang.compiler.runtime import faults
from surgelang.compiler.runtime.curves import Curves
from surgelang.compiler.runtime.integrators import Stalled
from surgelang.compiler.runtime.pieces import Piece, Sampler, Stretch, zoom_ranges
from surgelang.compiler.runtime.simulation import MOST_VALUES
from surgelang.dsl.errors import Failed

_ROUNDS = 8


class Timeline:
    """Arrays are [interval] or [interval, column]. Each column is a row of the signals, times its sign."""

    def __init__(self, sampler: Sampler, stretches: list[Stretch], rows: np.ndarray, signs: np.ndarray) -> None:
        self._sampler, self._stretches, self._rows, self._signs = sampler, stretches, rows, signs
        self._offsets = np.cumsum([0] + [stretch.last - stretch.first for stretch in stretches])
        self.starts = np.concatenate([piece.v[first:last, 0] for piece, first, last, _ in stretches])
        ends = [
            piece.v[first + 1 : last + 1, 0] if piece.grid else piece.v[:, 0] for piece, first, last, _ in stretches
        ]
        self.widths = np.concatenate(ends) - self.starts
        self.reach = np.ones(len(self.starts))
        self.reach[self._offsets[1:] - 1] = [stretch.reach for stretch in stretches]
        parts = [stretch.curves(rows) for stretch in stretches]
        # Joined with the intervals side by side in memory, since that is the way that everything here runs.
        coefficients = np.concatenate([part.coefficients.swapaxes(1, 2) for part in parts], axis=2).swapaxes(1, 2)
        coefficients *= signs
        self.curves = Curves(coefficients, np.concatenate([part.error.T for part in parts], axis=1).T)
        self.samples = coefficients[0]
        self.spread = self.samples.max(axis=0) - self.samples.min(axis=0)

    @cached_property
    def scale(self) -> np.ndarray:
        """The spread, but for any spike so brief that it says nothing of the accuracy wanted elsewhere."""
        usual = self.widths @ np.abs(self.samples - self.samples[0]) / (self.widths.sum() or 1)
        return np.asarray(np.minimum(self.spread, 1000 * usual))

    @cached_property
    def rises(self) -> np.ndarray:
        return np.asarray(np.concatenate((self.samples[1:], self.samples[-1:])) - self.samples)

    @cached_property
    def lows(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The least value in each interval, where in it that lies, and the least that it might be."""
        curves, left, reach = self.curves, self.samples, self.reach[:, None]
        u = curves.dips(reach)
        dip = curves.at(u)
        # A cubic overshoots at a corner, most of all where the signal comes to rest on a bound.
        flat = self.rises == 0
        flat[1:-1] |= flat[2:] | flat[:-2]
        real = dip < left - curves.error * np.where(flat, 20, 1)
        bound = np.minimum(np.minimum(left, dip), curves.at(reach)) - curves.error
        return np.where(real, dip, left), np.where(real, u, 0), bound

    def holding(self, times: np.ndarray) -> np.ndarray:
        """The interval that leads up to each time."""
        return np.maximum(np.searchsorted(np.maximum.accumulate(self.starts), times) - 1, 0)

    def at(self, times: np.ndarray) -> np.ndarray:
        k = self.holding(times)
        u = (times - self.starts[k]) / np.where(self.widths[k] > 0, self.widths[k], np.inf)
        return self.curves.take(k).at(u[:, None] * (self.rises[k] != 0))

    def sample(self, interval: int) -> tuple[Piece, int]:
        """The piece that an interval belongs to, and its number there."""
        k = int(np.searchsorted(self._offsets, interval, side="right")) - 1
        return self._stretches[k].piece, self._stretches[k].first + interval - int(self._offsets[k])

    def resolved(
        self, accuracy: Callable[[np.ndarray], np.ndarray], matters: Callable[["Timeline"], np.ndarray] | None = None
    ) -> "Timeline":
        """Made finer until the error is within the `accuracy` for that scale, wherever it matters."""
        timeline, span = self, self.starts[-1] - self.starts[0]
        for _ in range(_ROUNDS):
            doubtful = timeline.curves.error > self._sampler.noise + accuracy(timeline.scale)
            if matters and doubtful.any():
                doubtful &= matters(timeline)
            # A jump under noEvent stays doubtful however closely one looks.
            flagged = np.flatnonzero(doubtful.any(axis=1) & (timeline.widths > 1e-9 * span))
            if not flagged.size:
                break
            timeline = timeline._zoomed(flagged)
        return timeline

    def _zoomed(self, flagged: np.ndarray) -> "Timeline":
        program = self._sampler.engine.program
        if (len(self.starts) + 8 * len(flagged)) * max(
            self._stretches[0].piece.v.shape[1] + len(self._rows), 64
        ) > MOST_VALUES:
            message = "the run swings too often to be resolved within the limit on recorded values"
            raise Failed(message, program.span, "shorten the run")
        stretches: list[Stretch] = []
        groups = np.split(flagged, np.searchsorted(flagged, self._offsets[1:-1]))
        for stretch, offset, intervals in zip(self._stretches, self._offsets, groups, strict=False):
            try:
                parts = self._split(stretch, intervals - offset + stretch.first) if intervals.size else [stretch]
                stretches += [part for part in parts if part.last > part.first]
            except Stalled:
                message = f"the solver cannot repeat the run {faults.moment(self.starts[intervals[0]])}"
                raise Failed(message, program.span, "look for a law with a jump") from None
        return Timeline(self._sampler, stretches, self._rows, self._signs)

    def _split(self, stretch: Stretch, intervals: np.ndarray) -> Iterator[Stretch]:
        piece, done = stretch.piece, stretch.first
        for first, last in zoom_ranges(intervals):
            reach = stretch.reach if last == stretch.last else 1.0
            zoom = self._sampler.zoom(piece, first, last, reach)
            if reach == 1:
                self._sampler.confirm(zoom, piece, last)
            yield Stretch(piece, done, first)
            yield Stretch(zoom.keeping(self._rows), 0, zoom.intervals)
            done = last
        yield Stretch(piece, done, stretch.last, stretch.reach)
