"""Finds the first instant in a piece at which a margin turns negative, even if only between two samples."""

from typing import NamedTuple

import numpy as np

from surgelang.compiler.runtime.curves import Curves
from surgelang.compiler.runtime.pieces import FEW, Piece, Sampler, Stretch, zoom_ranges
from surgelang.compiler.runtime.program import Point

_DEEPEST = 7
_MOST_ZOOMS = 400  # in one piece; a margin that hugs zero within the solver's noise would never come clear
_FRACTIONS = np.linspace(0, 1, FEW + 1)


class Crossing(NamedTuple):
    point: Point  # just past it
    row: int


class Lookout:
    """Watches that the signals in `rows` stay above their thresholds."""

    def __init__(self, sampler: Sampler, rows: slice, thresholds: np.ndarray) -> None:
        self._sampler, self._rows, self._thresholds = sampler, rows, thresholds
        self._zooms = 0

    def search(self, piece: Piece) -> tuple[list[Stretch], Crossing | None]:
        """The stretches up to the first crossing, and that crossing."""
        self._zooms = 0
        stretches, crossing = self._search(piece, 0)
        return [stretch for stretch in stretches if stretch.last > stretch.first], crossing

    def _search(self, piece: Piece, depth: int) -> tuple[list[Stretch], Crossing | None]:
        assert piece.grid
        margins = piece.signals[:, self._rows] - self._thresholds
        margins = margins[:, margins.min(axis=0) < 2 * np.abs(margins[1:] - margins[:-1]).max(axis=0) + 1e-300]
        if not margins.size:
            return [Stretch(piece, 0, piece.intervals)], None
        curves = piece.grid.fit(margins)
        dips = curves.dips()
        lowest = np.minimum(np.minimum(margins[:-1], margins[1:]), curves.at(dips))
        suspect = lowest < curves.error
        # The cubic is good enough if its error is noise, or small beside its slope.
        unclear = suspect & (curves.error > 1e-7 + 1e-4 * np.abs(margins[1:] - margins[:-1]))
        crossed = np.flatnonzero((margins[1:] < 0).any(axis=1))
        intervals = np.flatnonzero(suspect.any(axis=1))
        stretches, done = [], 0
        for k in map(int, intervals):
            if k < done:
                continue
            states = piece.grid.fit(piece.v, slice(k, k + 1))
            if depth < _DEEPEST and self._zooms < _MOST_ZOOMS and (unclear[k].any() or self._is_rough(states)):
                certain = crossed[crossed >= k][:1]
                last = next(zoom_ranges(intervals[(intervals >= k) & (intervals <= [*certain, np.inf][0])]))[1]
                self._zooms += 1
                inner, crossing = self._search(self._sampler.zoom(piece, k, last), depth + 1)
                stretches += [Stretch(piece, done, k), *inner]
                done = last
                if crossing:
                    return stretches, crossing
            elif lowest[k].min() < 0 and (found := self._pinpoint(piece, k, states, dips[k, lowest[k].argmin()])):
                return [*stretches, Stretch(piece, done, k + 1, found[0])], found[1]
        return [*stretches, Stretch(piece, done, piece.intervals)], None

    def _is_rough(self, states: Curves) -> bool:
        allowed = (
            3
            * self._sampler.integrator.tolerance
            * (10 * self._sampler.nominal + np.abs(states.coefficients[0, 0, 1:]))
        )
        return bool((states.error[0, 1:] > allowed).any())

    def _pinpoint(self, piece: Piece, interval: int, states: Curves, dip: float) -> tuple[float, Crossing] | None:
        """Narrow the crossing down on the true margins of the interpolated states."""
        u = _FRACTIONS.copy()
        u[int(np.ceil(dip * (FEW - 1)))] = dip
        u.sort()
        found = None
        for _ in range(9):
            v = states.at(u[:, None])
            v[u == 1] = piece.v[interval + 1]
            crossed = self._sampler.engine.signals.rows(v, piece.q)[:, self._rows] < self._thresholds
            if not crossed.any():
                break
            k = int(crossed.any(axis=1).argmax())
            found = float(u[k]), Crossing(Point(v[k], piece.q), self._rows.start + int(crossed[k].argmax()))
            if k == 0 or v[k, 0] - v[k - 1, 0] <= 1e-13 * abs(v[k, 0]):
                break
            u = np.append(u[k - 1] + _FRACTIONS[:-1] * (u[k] - u[k - 1]), u[k])
        return found
