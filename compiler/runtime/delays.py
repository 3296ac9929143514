"""The past of the delayed values, on an even grid of times.

A wave is split by every reflection, so its corners and fronts are too many to follow one by one. A run with delays
therefore keeps to a grid, as the method of characteristics does, and its signals are straight from sample to sample.
The shortest delay is a whole number of spacings, which keeps a front sharp. If the grid proves too coarse, the run is
repeated on a finer one.
"""

import math
from typing import NamedTuple

import numpy as np

from surgelang.compiler.program import Delays, Program
from surgelang.dsl.errors import Failed, Notice

EVENT_PRECISION = 1e-4  # of a spacing
_COARSEST, _FINEST, _REFINEMENT = 8, 512, 4  # spacings in the shortest delay, and the factor from one grid to the next
_FEWEST_SAMPLES, _MANY_SAMPLES, _MOST_SAMPLES = 4000, 300_000, 10_000_000  # the second is not passed by refining
_ALLOWED, _UNRESOLVED = 0.0015, 0.005  # of an operand's range: what the grid may cut off a corner, and off a peak
ON_GRID = 1e-6  # a count of spacings that is so near a whole number is one


class Grid(NamedTuple):
    start: float
    spacing: float
    size: int  # the number of its times; the last is at or beyond the stop
    lags: np.ndarray  # of each tap, in spacings
    division: int  # the least number of spacings in the shortest delay


def delay_times(delays: Delays, p: np.ndarray) -> np.ndarray:
    """Of each tap. One that is not above zero stands in a branch that is not taken, so any other will do for it."""
    lags = np.array(delays.lags(p)).ravel()
    return np.where(lags > 0, lags, lags[lags > 0].max(initial=1))


def first_grid(program: Program, p: np.ndarray, span: tuple[float, float]) -> Grid:
    assert program.delays
    grid = _grid(program.delays, delay_times(program.delays, p), span, _COARSEST)
    if grid.size > _MOST_SAMPLES:
        origin = program.delays.origins[int(grid.lags.argmin())]
        message = f"so short a delay needs {grid.size:,} steps in this run, and the limit is {_MOST_SAMPLES:,}"
        raise Failed(message, origin.span, "shorten the run, or leave the delay out: a short pipe can be a rigid Pipe")
    return grid


def _grid(delays: Delays, lags: np.ndarray, span: tuple[float, float], division: int) -> Grid:
    duration, shortest = span[1] - span[0], lags[delays.feedback].min() if delays.feedback.size else lags.min()
    widest = min(lags[delays.live].min(initial=np.inf), (duration or np.inf) / _FEWEST_SAMPLES * _COARSEST / division)
    spacing = shortest / max(division, math.ceil(shortest / widest - ON_GRID))
    counts = lags / spacing
    counts = np.where(np.abs(counts - counts.round()) < ON_GRID, counts.round(), counts)
    return Grid(span[0], float(spacing), math.ceil(duration / spacing - ON_GRID) + 2, counts, division)


class Past:
    """`values` is [time of the grid, operand]. It is filled up to `count`."""

    def __init__(self, delays: Delays, grid: Grid) -> None:
        self.delays, self.grid, self.count = delays, grid, 0
        self.values = np.empty((grid.size, len(delays.units)))
        self._is_feedback = np.isin(np.arange(len(grid.lags)), delays.feedback)

    def record(self, values: np.ndarray) -> None:
        self.values[self.count : self.count + len(values)] = values
        self.count += len(values)

    def on_grid(self, taps: np.ndarray, numbers: np.ndarray) -> np.ndarray:
        """[time, tap], at the times of the grid that have these numbers.

        What feeds back is interpolated again and again, and straight lines would wear it down. So it is bent by the
        lesser of the two curvatures beside it, which adds no overshoot (Harten and Osher's UNO interpolation).
        """
        whole, share = np.divmod(self.grid.lags[taps], 1)
        width, values = self.values.shape[1], self.values.ravel()
        sources = self.delays.sources[taps]
        later = (numbers[:, None] - whole.astype(int)) * width + sources

        def sample(offset: int) -> np.ndarray:
            return values.take(
                np.minimum(np.maximum(later + offset * width, sources), (self.count - 1) * width + sources)
            )

        here = sample(0)
        if not share.any():
            return here
        before, bent = sample(-1), share * (1 - share) / 2 * self._is_feedback[taps]
        found = here + share * (before - here)
        if bent.any():
            found -= bent * _lesser(sample(1) - 2 * here + before, here - 2 * before + sample(-2))
        return np.asarray(found)

    def at(self, taps: np.ndarray, times: np.ndarray) -> np.ndarray:
        """[time, tap]"""
        places = (times - self.grid.start) / self.grid.spacing
        numbers = np.floor(places + ON_GRID).astype(int)
        values, between = self.on_grid(taps, numbers), np.flatnonzero(places - numbers > ON_GRID)
        if between.size:
            following = self.on_grid(taps, numbers[between] + 1)
            values[between] += (places - numbers)[between, None] * (following - values[between])
        return values

    def finer_grid(self, stop: float) -> Grid | None:
        """One that resolves the operands' corners, or as near as is affordable. None if this one must do."""
        grid, error = self.grid, self._relative(self._corner_errors()).max(initial=0)
        while error > _ALLOWED and grid.division < _FINEST:
            finer = _grid(self.delays, grid.lags * grid.spacing, (grid.start, stop), grid.division * _REFINEMENT)
            if finer.size > _MANY_SAMPLES:
                break
            grid, error = finer, error * finer.spacing / grid.spacing
        return grid if grid.spacing < self.grid.spacing else None

    def doubts(self) -> list[Notice]:
        errors = self.peak_errors()
        if not errors.max(initial=0) > _UNRESOLVED:
            return []
        origin = self.delays.origins[int((self.delays.sources == errors.argmax()).argmax())]
        message = f"the run is not resolved: it has peaks narrower than its time step of {self.grid.spacing:.2g} s"
        hint = "the extremes may be too mild: shorten the run, or give an instant change a real duration"
        return [Notice(f"{origin.instance}: {message}" if origin.instance else message, origin.span, hint)]

    def peak_errors(self) -> np.ndarray:
        """For each operand, by how much a true peak may top the samples, as a share of its range."""
        return self._relative(self._peak_errors())

    def _rises(self) -> np.ndarray:
        """[operand, spacing]"""
        return np.diff(np.ascontiguousarray(self.values[: self.count].T))

    def _peak_errors(self) -> np.ndarray:
        rises = self._rises()
        return np.asarray(np.abs(_lesser(rises[:, 1:], -rises[:, :-1])).max(axis=1, initial=0))

    def _corner_errors(self) -> np.ndarray:
        """What the grid may cut off a corner, which makes a peak where two waves meet. A lone jump loses nothing."""
        rises = self._rises()
        left, middle, right = rises[:, :-2], rises[:, 1:-1], rises[:, 2:]
        medians = np.maximum(np.minimum(left, middle), np.minimum(np.maximum(left, middle), right))
        return np.asarray(np.maximum(np.abs(np.diff(medians)).max(axis=1, initial=0) / 2, self._peak_errors()))

    def _relative(self, errors: np.ndarray) -> np.ndarray:
        """As shares of the widest range among the operands of the same unit."""
        values, units = np.ascontiguousarray(self.values[: self.count].T), np.array(self.delays.units)
        ranges = np.ptp(values, axis=1) + 1e-3 * np.abs(values[:, 0]) + 1e-9
        for unit in set(self.delays.units) - {""}:
            ranges[units == unit] = ranges[units == unit].max()
        return np.asarray(errors / ranges)


def _lesser(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """The one that is nearer to zero, or zero if their signs differ."""
    return np.asarray(np.maximum(np.minimum(a, b), np.minimum(np.maximum(a, b), 0)))
