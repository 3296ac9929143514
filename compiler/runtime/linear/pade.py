"""Linear systems that stand in for delays, so that a model with delays has eigenvalues."""

from typing import NamedTuple

import numpy as np

# Pade's approximant of degrees 2 and 3. It is good to a ten-thousandth up to one radian, and damps beyond.
_SECTION = np.array([[0.0, 1, 0], [0, 0, 1], [-60, -36, -9]])
_OUTPUT = np.array([60.0, -24, 3])
_SECTIONS, _MOST_SECTIONS = 3, 500  # for the shortest delay, and for all together


class Chains(NamedTuple):
    """der(x) = matrix @ x + inputs @ operands, and taps = outputs @ x."""

    matrix: np.ndarray
    inputs: np.ndarray
    outputs: np.ndarray
    taps: np.ndarray  # of each state
    fastest: float  # the largest eigenvalue that they get right


def chains(lags: np.ndarray) -> Chains:
    """A chain of equal sections for each of these delay times."""
    longest = max(lags.min() / _SECTIONS, lags.sum() / _MOST_SECTIONS)
    counts = np.ceil(lags / longest - 1e-9).astype(int)
    ends, order = len(_SECTION) * np.cumsum(counts), len(_SECTION)
    matrix, inputs, outputs = (
        np.zeros((ends[-1],) * 2),
        np.zeros((ends[-1], len(lags))),
        np.zeros((len(lags), ends[-1])),
    )
    for tap, (lag, count, end) in enumerate(zip(lags, counts, ends, strict=True)):
        own, link = slice(end - order * count, end), np.outer(np.eye(order)[-1], _OUTPUT)
        matrix[own, own] = (np.kron(np.eye(count), _SECTION) + np.kron(np.eye(count, k=-1), link)) * count / lag
        inputs[own.start + order - 1, tap], outputs[tap, end - order : end] = count / lag, _OUTPUT
    return Chains(matrix, inputs, outputs, np.repeat(np.arange(len(lags)), order * counts), float(1 / longest))
