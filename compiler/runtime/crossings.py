"""Finds the first instant in a piece at which a margin turns negative, even if only between two samples."""

from typing import NamedTuple

import numpy as np

from surgelang.compiler.program import Point
from surgelang.compiler.runtime.events import refuse_jumps
from surgelang.compiler.runtime.pieces import FEW, Piece, Sampler, Stretch, zoom_ranges

_DEEPEST = 7
_MOST_ZOOMS = 400  # in one piece; a margin that hugs zero within the solver's noise would never come clear
_MOST_BLURRED = 24  # intervals
_FRACTIONS = np.linspace(0, 1, FEW + 1)


class TooCoarse(Exception):
    """The states swing faster than a piece's samples can follow."""


class Crossing(NamedTuple):
    point: Point  # just past it
    row: int


class Lookout:
    """Watches that the signals in `rows` stay above their thresholds."""

    def __init__(self, sampler: Sampler, rows: slice, thresholds: np.ndarray) -> None:
        self._sampler, self._rows, self._thresholds = sampler, rows, thresholds
        self._tied = sampler.engine.program.events.tied

    def search(self, piece: Piece) -> tuple[list[Stretch], Crossing | None]:
        """The stretches up to the first crossing, and that crossing. Raises TooCoarse if the samples are too few."""
        self._zooms = 0
        if self._tied.size:
            tied = piece.signals[:, self._tied]
            self._steps = 1e-3 * (tied.max(axis=0) - tied.min(axis=0)) + 1e-5 * (1 + np.abs(tied[0]))
        stretches, crossing = self._search(piece, 0)
        return [stretch for stretch in stretches if stretch.last > stretch.first], crossing

    def _search(self, piece: Piece, depth: int) -> tuple[list[Stretch], Crossing | None]:
        assert piece.grid
        # Where the samples miss what the states do, a margin may do anything in between.
        errors = piece.grid.errors(piece.v[:, 1:])
        blurred = (errors > self._sampler.gross_error(piece)).any(axis=1)
        if depth == 0 and np.count_nonzero(blurred) > _MOST_BLURRED:
            raise TooCoarse
        # A step that causes no event, in a variable that must not jump, stays one however closely one looks.
        stepped = self._stepped(piece)
        blurred |= stepped
        margins = np.subtract(piece.signals[:, self._rows], self._thresholds, order="F")
        rises = np.abs(margins[1:] - margins[:-1])
        near = margins.min(axis=0) < 2 * rises.max(axis=0) + 1e-300
        if not near.any() and not blurred.any():
            return [Stretch(piece, 0, piece.intervals)], None
        margins, curves = margins[:, near], piece.grid.fit(margins[:, near])
        dips = curves.dips()
        lowest = np.minimum(np.minimum(margins[:-1], margins[1:]), curves.at(dips))
        suspect = lowest < curves.error
        # A margin's cubic will do if its error is noise, or small beside its slope.
        unclear = blurred | (suspect & (curves.error > 1e-7 + 1e-4 * rises[:, near])).any(axis=1)
        unclear |= suspect.any(axis=1) & (errors > 3 * self._sampler.tolerances(piece.v[:-1])).any(axis=1)
        crossed = np.flatnonzero((margins[1:] < 0).any(axis=1))
        intervals = np.flatnonzero(suspect.any(axis=1) | blurred)
        stretches, done = [], 0
        for k in map(int, intervals):
            if k < done:
                continue
            if unclear[k] and depth < _DEEPEST and self._zooms < _MOST_ZOOMS:
                certain = [*crossed[crossed >= k][:1], np.inf][0]
                last = next(zoom_ranges(intervals[(intervals >= k) & (intervals <= certain)]))[1]
                self._zooms += 1
                inner, crossing = self._search(zoom := self._sampler.zoom(piece, k, last), depth + 1)
                stretches += [Stretch(piece, done, k), *inner]
                done = last
                if crossing:
                    return stretches, crossing
                self._sampler.confirm(zoom, piece, last)
            elif stepped[k] and depth == _DEEPEST and self._has_step(piece, k):
                refuse_jumps(self._sampler.engine, piece.signals[k], piece.signals[k + 1], piece.v[k, 0])
            elif (lowest[k] < 0).any() and (found := self._pinpoint(piece, k, dips[k, lowest[k].argmin()])):
                return [*stretches, Stretch(piece, done, k + 1, found[0])], found[1]
        return [*stretches, Stretch(piece, done, piece.intervals)], None

    def _stepped(self, piece: Piece) -> np.ndarray:
        assert piece.grid
        if not self._tied.size:
            return np.zeros(piece.intervals, dtype=bool)
        return np.asarray((piece.grid.errors(piece.signals[:, self._tied]) > self._steps / 20).any(axis=1))

    def _has_step(self, piece: Piece, interval: int) -> bool:
        before, after = piece.signals[interval : interval + 2, self._tied]
        return bool((np.abs(after - before) > self._steps).any())

    def _pinpoint(self, piece: Piece, interval: int, dip: float) -> tuple[float, Crossing] | None:
        """Narrow the crossing down on the true margins of the interpolated states."""
        assert piece.grid
        states, u = piece.grid.fit(piece.v, slice(interval, interval + 1)), _FRACTIONS.copy()
        u[int(np.ceil(dip * (FEW - 1)))] = dip
        u.sort()
        found = None
        for _ in range(9):
            v = states.at(u[:, None])
            v[u == 1] = piece.v[interval + 1]
            crossed = self._sampler.signals.rows(v, piece.q)[:, self._rows] < self._thresholds
            if not crossed.any():
                break
            k = int(crossed.any(axis=1).argmax())
            found = float(u[k]), Crossing(Point(v[k], piece.q), self._rows.start + int(crossed[k].argmax()))
            if k == 0 or v[k, 0] - v[k - 1, 0] <= 1e-13 * abs(v[k, 0]):
                break
            u = np.append(u[k - 1] + _FRACTIONS[:-1] * (u[k] - u[k - 1]), u[k])
        return found
