"""PlantHour.mo by Runge-Kutta in numba, fitted to a record by SciPy's `least_squares`."""

from pathlib import Path

import numpy as np
from numba import njit
from scipy.optimize import least_squares

from benchmarks.peers.headrace import G

GUESS = {"level": 417.5, "n": 0.025, "share": 0.5, "kinetic": 1.0, "brook.area": 30.0, "shaft.area": 10.46}
BOUNDS = [-np.inf, 0.005, 0.02, -np.inf, 0, 0], [np.inf, np.inf, 0.98, np.inf, np.inf, np.inf]
_SUBSTEPS = 4  # in a second


@njit
def _pipe(length: float, diameter: float, roughness: float) -> tuple[float, float]:
    """The head for each m3/s2, and the loss for each (m3/s)^2."""
    area = np.pi * diameter**2 / 4
    return length / (G * area), roughness**2 * length / (diameter / 4) ** (4 / 3) / area**2


@njit
def gauge(values: np.ndarray, flows: np.ndarray) -> np.ndarray:
    """At each second, for flows at each second."""
    level, roughness, share, kinetic, brook, shaft = values
    upper, upper_loss = _pipe(share * 4496.5, 6.3, roughness)
    lower, lower_loss = _pipe((1 - share) * 4496.5, 6.3, roughness)
    (first, first_loss), (second, second_loss) = _pipe(363, 4.7, 0.012), _pipe(145, 3.3, 0.012)
    loss = first_loss + second_loss + kinetic / (2 * G * (np.pi * 3.3**2 / 4) ** 2)

    square, step = flows[0] * abs(flows[0]), 1 / _SUBSTEPS
    y = np.array([flows[0], flows[0], level - upper_loss * square, level - (upper_loss + lower_loss) * square])
    heads, rates, total = np.full(len(flows), y[3] - loss * square), np.zeros(4), np.zeros(4)
    for k in range(1, len(flows)):
        slope = flows[k] - flows[k - 1]
        for j in range(_SUBSTEPS):
            for ahead, weight in ((0.0, 1.0), (step / 2, 2.0), (step / 2, 2.0), (step, 1.0)):
                above, below = y[0] + ahead * rates[0], y[1] + ahead * rates[1]
                in_brook, in_shaft = y[2] + ahead * rates[2], y[3] + ahead * rates[3]
                rates[0] = (level - in_brook - upper_loss * above * abs(above)) / upper
                rates[1] = (in_brook - in_shaft - lower_loss * below * abs(below)) / lower
                rates[2], rates[3] = (
                    (above - below) / brook,
                    (below - flows[k - 1] - slope * (step * j + ahead)) / shaft,
                )
                for i in range(4):
                    total[i] += weight * rates[i]
            for i in range(4):
                y[i], total[i] = y[i] + step / 6 * total[i], 0
        following = flows[k + 1] - flows[k] if k + 1 < len(flows) else slope
        heads[k] = y[3] - (first + second) * following - loss * flows[k] * abs(flows[k])
    return heads


def fit(record: Path) -> float:
    """Return the rms of the best fit. The record's columns are the time, the flow and the gauge."""
    flows, measured = np.loadtxt(record, delimiter=",", skiprows=1, usecols=(1, 2), unpack=True).copy()
    guess = np.array(list(GUESS.values()))
    found = least_squares(lambda values: gauge(values, flows) - measured, guess, bounds=BOUNDS, x_scale=guess)
    return float(np.sqrt(np.mean(found.fun**2)))
