"""The instants at which a window is sampled, and the weights of the quintics between them.

Samples cost the integrator little, but checking and storing them costs more. So it gives several for each interval,
and those inside an interval are used only where the quintic through the ends of the intervals will not do.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from surgelang.compiler.runtime.solution import STENCIL, lagrange_derivatives, lagrange_weights

# Steps from sample to sample in an interval, from the coarse one to the finest. A large model's samples cost much, so
# it gets fewer, and goes through them by halves.
STRIDES, LARGE_STRIDES = (8, 1), (4, 2, 1)
_CROWDED = 0.25  # about the share of a window's samples that crowd at its start


@cache
def instants(count: int) -> np.ndarray:
    """`count` + 1 instants from 0 to 1. They are far closer at first, where an event or a corner may have stirred
    things up. Every other one makes the instants for half the count."""
    even = np.linspace(0, 1, count + 1)
    return np.asarray(even**2 / (even + _CROWDED) * (1 + _CROWDED))


class Interpolated(NamedTuple):
    """Points of a solution: [point, continuous], and the width of the interval that each lies in."""

    values: np.ndarray
    derivatives: np.ndarray
    widths: np.ndarray


class Grid:
    """Intervals that each span `stride` of a window's `count` steps from sample to sample."""

    def __init__(self, count: int, stride: int) -> None:
        times, size = instants(count), count // stride
        self.stride, self.starts = stride, stride * np.arange(size)
        self.stencils = stride * (np.clip(np.arange(size) - 2, 0, size + 1 - len(STENCIL)) + STENCIL[:, None])
        nodes, left, right = times[self.stencils], times[self.starts], times[self.starts + stride]
        middles = (left + right) / 2
        kinds = [*(lagrange_derivatives(nodes, at) for at in (left, middles, right)), lagrange_weights(nodes, middles)]
        self._weights, self._widths = np.transpose(kinds, (2, 0, 1)).copy(), right - left

    def interpolate(self, samples: np.ndarray, intervals: np.ndarray) -> Interpolated:
        """The starts of these intervals, then their middles, then their ends."""
        length, starts = samples[-1, 0] - samples[0, 0], self.starts[intervals]
        left, right = samples.take(starts, 0), samples.take(starts + self.stride, 0)
        # From changes, so that a constant stays exact.
        changes = samples.take(self.stencils.take(intervals, 1).T, 0) - left[:, None]
        combined = (self._weights.take(intervals, 0) @ changes).transpose(1, 0, 2)
        values = np.concatenate((left, left + combined[3], right))
        return Interpolated(values, np.concatenate(combined[:3]) / length, np.tile(length * self._widths[intervals], 3))


@cache
def grids(count: int, strides: tuple[int, ...]) -> list[Grid]:
    return [Grid(count, stride) for stride in strides]
