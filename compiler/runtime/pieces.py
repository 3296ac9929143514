"""A run as sampled pieces. Any part of a piece can be integrated again, to look at it more closely."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from surgelang.compiler.program import Point
from surgelang.compiler.runtime.curves import Curves, Grid, grid
from surgelang.compiler.runtime.engine import Engine
from surgelang.compiler.runtime.integrators import Solver, Stalled

FEW, MANY = 32, 256  # intervals in a piece; a small model's longest pieces have more
_LEAST_ZOOM = 8
_MOST_KEPT_ROWS = 2000  # with more signals, keeping a zoom would cost more memory than it saves time


@dataclass(frozen=True, eq=False)
class Piece:
    """Samples between events, or the single sample just before an event."""

    event: int  # the last event before it; for a single sample, the next
    grid: Grid | None
    v: np.ndarray  # [sample, element]
    q: np.ndarray
    signals: np.ndarray  # [sample, row]
    partial: bool = False  # the signals are only the rows that one question is about
    zooms: dict[tuple[int, float], "Piece"] = field(default_factory=dict)

    @property
    def intervals(self) -> int:
        return self.grid.intervals if self.grid else 1

    @property
    def is_bulky(self) -> bool:
        return self.signals.shape[1] > _MOST_KEPT_ROWS

    def keeping(self, rows: np.ndarray) -> "Piece":
        """A piece that serves for these rows, and takes no more memory than is worth it."""
        return Piece(self.event, self.grid, self.v, self.q, self.signals[:, rows], True) if self.is_bulky else self


class Stretch(NamedTuple):
    """The intervals of a piece that belong to the run. An event may cut the last one short, at `reach`."""

    piece: Piece
    first: int
    last: int  # one past the end
    reach: float = 1.0

    def curves(self, rows: np.ndarray) -> Curves:
        samples = self.piece.signals if self.piece.partial else self.piece.signals[:, rows]
        if self.piece.grid:
            return self.piece.grid.fit(samples, slice(self.first, self.last))
        coefficients = np.zeros((4, *samples.shape))
        coefficients[0] = samples
        return Curves(coefficients, np.zeros(samples.shape))


class Sampler:
    def __init__(self, engine: Engine, solver: Solver, nominal: np.ndarray) -> None:
        self.engine, self.nominal = engine, nominal
        self.integrator = engine.integrator(solver).for_one_run()
        self.noise = max(1e-6, 3 * self.integrator.absolute)  # in a signal, as a rule
        self.signals = engine.native_signals if solver == "native" else engine.signals

    def instant(self, point: Point, event: int) -> Stretch:
        return Stretch(Piece(event, None, point.v[None], point.q, self._tamed(self.signals(*point)[0][None])), 0, 1)

    def piece(self, start: Point, end: float, intervals: int, event: int) -> Piece:
        """Raises Stalled unless every value is finite."""
        v = self.integrator.integrate(*start, self.nominal, end, intervals)
        signals = self._tamed(self.signals.rows(v, start.q))
        if not np.isfinite(signals[:, : len(self.engine.program.quantities)]).all():
            raise Stalled
        return Piece(event, grid(intervals), v, start.q, signals)

    def _tamed(self, signals: np.ndarray) -> np.ndarray:
        """A margin may be undefined where its branch is not taken, or infinite."""
        margins = signals[:, self.engine.program.rows.relations.start : self.engine.program.rows.warnings.stop]
        np.fmax(np.fmin(margins, 1e100, out=margins), -1e100, out=margins)
        return signals

    def tolerances(self, v: np.ndarray) -> np.ndarray:
        """The solver's, for all of v but time."""
        return np.asarray(self.integrator.absolute * self.nominal + self.integrator.relative * np.abs(v[..., 1:]))

    def gross_error(self, piece: Piece) -> np.ndarray:
        """An error so large that the solver must have missed something, for all of v but time."""
        low, high = piece.v[:, 1:].min(axis=0), piece.v[:, 1:].max(axis=0)
        return np.asarray(0.02 * (high - low) + 1e-3 * self.nominal + 1e-5 * np.abs(high))

    def confirm(self, zoom: Piece, piece: Piece, last: int) -> None:
        """Raises Stalled unless a zoom ends on the piece's own sample: else one of the two strode over something."""
        if (np.abs(zoom.v[-1] - piece.v[last])[1:] > self.gross_error(piece)).any():
            raise Stalled

    def zoom(self, piece: Piece, first: int, last: int, reach: float = 1.0) -> Piece:
        end = piece.v[last, 0] - (1 - reach) * (piece.v[last, 0] - piece.v[last - 1, 0])
        if known := piece.zooms.get((first, end)):
            return known
        intervals = FEW if (last - first) * _LEAST_ZOOM <= FEW else MANY
        zoom = self.piece(Point(piece.v[first], piece.q), end, intervals, piece.event)
        if not zoom.is_bulky:
            piece.zooms[first, end] = zoom
        return zoom


def zoom_ranges(intervals: np.ndarray) -> Iterator[tuple[int, int]]:
    """Ranges that cover these sorted intervals, each short enough for one zoom."""
    first = last = int(intervals[0])
    for interval in map(int, intervals):
        if interval > last + 1 or (interval - first + 1) * _LEAST_ZOOM > MANY:
            yield first, last
            first = interval
        last = interval + 1
    yield first, last
