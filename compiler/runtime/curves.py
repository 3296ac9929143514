"""Cubics through the samples of a run, with an estimate of how far each may be off."""

from functools import cache
from typing import NamedTuple

import numpy as np


class Curves(NamedTuple):
    """One cubic for each interval and column, in u from 0 to 1 across the interval."""

    coefficients: np.ndarray  # [power, interval, column]
    error: np.ndarray  # [interval, column]

    def at(self, u: np.ndarray) -> np.ndarray:
        a, b, c, d = self.coefficients
        return np.asarray(a + u * (b + u * (c + u * d)))

    def take(self, intervals: slice | np.ndarray) -> "Curves":
        return Curves(self.coefficients[:, intervals], self.error[intervals])

    def dips(self, reach: np.ndarray | float = 1.0) -> np.ndarray:
        """Where each cubic has a minimum before `reach`; 0 where it has none."""
        _, b, c, d = self.coefficients
        with np.errstate(all="ignore"):
            u = -b / (c + np.sqrt(c * c - 3 * b * d))
        return np.where((u > 0) & (u < reach), u, 0.0)


@cache
def instants(intervals: int) -> np.ndarray:
    """Sample instants from 0 to 1. They are closest at first, where an event has just stirred things up, and their
    spacing keeps changing, so that no oscillation can hide between them. Every other one makes a coarser grid."""
    return np.asarray(np.linspace(0, 1, intervals + 1) ** 1.5)


class Grid:
    def __init__(self, intervals: int) -> None:
        counts, times = np.arange(intervals), instants(intervals)
        self.intervals = intervals
        # Each interval's cubic goes through four samples, and two more judge it.
        samples = np.clip(counts - 2, 0, intervals - 5)[:, None] + np.arange(6)
        nodes = (times[samples] - times[:-1, None]) / np.diff(times)[:, None]
        first = np.clip(counts - 1, 0, intervals - 3) - samples[:, 0]
        cubic = _interpolation(nodes, first, 4)
        midpoint = 0.5 ** np.arange(5)
        misses = [midpoint @ _interpolation(nodes, np.full(intervals, k), 5) - midpoint[:4] @ cubic for k in (0, 1)]
        weights = np.concatenate([cubic, np.stack(misses, axis=1)], axis=1)
        # NumPy is quickest along the last axis, and intervals are what there is most of.
        self._weights, self._samples = weights.transpose(1, 2, 0).copy(), samples.T.copy()

    def fit(self, samples: np.ndarray, intervals: slice = slice(None)) -> Curves:
        """`samples` has a row for each instant."""
        fitted = self._apply(self._weights[:, :, intervals], samples, intervals)
        fitted[0] = samples[:-1][intervals]
        return Curves(fitted[:4], _worse(fitted[4:]))

    def errors(self, samples: np.ndarray) -> np.ndarray:
        return _worse(self._apply(self._weights[4:], samples, slice(None)))

    def _apply(self, weights: np.ndarray, samples: np.ndarray, intervals: slice) -> np.ndarray:
        changes = np.subtract(samples.T, samples[0][:, None], order="C")  # so that a constant stays exactly constant
        stencils = np.take(changes, self._samples[:, intervals], axis=1)
        return np.asarray(np.einsum("osi,csi->oci", weights, stencils).transpose(0, 2, 1))


def _worse(misses: np.ndarray) -> np.ndarray:
    return np.asarray(2 * np.maximum(np.abs(misses[0]), np.abs(misses[1])))


def _interpolation(nodes: np.ndarray, first: np.ndarray, count: int) -> np.ndarray:
    """Matrices from the values at six nodes to the polynomial through `count` of them."""
    chosen = first[:, None] + np.arange(count)
    inverse = np.linalg.inv(np.take_along_axis(nodes, chosen, axis=1)[:, :, None] ** np.arange(count))
    return np.asarray(inverse @ (chosen[:, :, None] == np.arange(6)))


@cache
def grid(intervals: int) -> Grid:
    return Grid(intervals)
