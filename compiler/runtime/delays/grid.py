"""The even grids of times on which the past of the delayed values is kept.

A wave is split by every reflection, so its corners and fronts are too many to follow one by one. Like the method of
characteristics, a run with delays therefore samples them on a grid. The shortest delay that it needs is a whole number
of spacings, which keeps a front sharp.
"""

import math
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from surgelang.compiler.program import Delays

ON_GRID = 1e-6  # a count of spacings that is so near a whole number is one
_FEWEST_STEPS, _MOST_STEPS = 1000, 200_000  # of the coarsest grid
# A delay is too short to set the pace if it is below this share of the longest, and the run lasts so many of them.
_SHORT, _MANY_STEPS = 0.01, 20_000


class Grid(NamedTuple):
    level: int  # 0 for the coarsest
    start: float
    spacing: float
    size: int  # the number of its times; the last is at or beyond the stop
    lags: np.ndarray  # of each tap, in spacings
    lumped: tuple[int, ...]  # the places among the live taps of those that are shorter than a spacing

    def time(self, number: int) -> float:
        return self.start + number * self.spacing


def delay_times(delays: Delays, p: np.ndarray) -> np.ndarray:
    """Return the delay time of each tap. One that is not above zero is in a branch not taken, and gets any other."""
    lags = np.array(delays.lags(p).nonzeros())
    return np.where(lags > 0, lags, lags[lags > 0].max(initial=1))


def grids(delays: Delays, p: np.ndarray, start: float, stop: float) -> Iterator[Grid]:
    """Yield ever finer grids, with k, 2k + 1 and so on spacings in the shortest delay.

    Two grids that had times in common would cut the same piece off a corner, and so agree on a wrong value.
    """
    lags, duration = delay_times(delays, p), (stop - start) or 1.0
    live = lags[delays.live]
    pacing = live[(live >= _SHORT * live.max(initial=0)) | (live * _MANY_STEPS >= duration)]
    widest = max(pacing.min(initial=duration / _FEWEST_STEPS), duration / _MOST_STEPS)
    fitted = live if live.size else lags
    for level in count():
        base = fitted[fitted >= widest * (1 - ON_GRID)].min(initial=max(duration, fitted.max()))
        spacing = float(
            base / (math.floor(base / widest + ON_GRID) + 1 if level else math.ceil(base / widest - ON_GRID))
        )
        size = math.ceil((stop - start) / spacing - ON_GRID) + 1
        counts = np.minimum(lags / spacing, size + 1)  # any longer delay gives the first value too
        counts = np.where(np.abs(counts - counts.round()) < ON_GRID * counts, counts.round(), counts)
        yield Grid(level, start, spacing, size, counts, tuple(np.flatnonzero(counts[delays.live] < 1).tolist()))
        widest = spacing / 2
