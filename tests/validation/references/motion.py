"""Integration with SciPy, and the textbook laws."""

from itertools import pairwise
from math import copysign, sqrt
from types import SimpleNamespace

import numpy as np
from scipy.integrate import solve_ivp

G = 9.80665
SAMPLES = 40_000  # In a run: enough to find the cases' extremes within 0.1 mm.


class Motion:
    """A solution, read like a run. `pieces` are consecutive results of solve_ivp with dense output."""

    def __init__(self, names, pieces):
        step = pieces[-1].t[-1] / SAMPLES
        grids = [np.append(np.arange(piece.t[0], piece.t[-1], step), piece.t[-1]) for piece in pieces]
        self.time = np.concatenate(grids)
        values = np.hstack([piece.sol(grid) for piece, grid in zip(pieces, grids, strict=True)])
        self.series = dict(zip(names, values, strict=True))

    def __getitem__(self, name):
        return self.series[name]

    def extremes(self, name):
        x = self[name]
        return SimpleNamespace(
            initial=x[0],
            final=x[-1],
            max=x.max(),
            min=x.min(),
            t_max=self.time[x.argmax()],
            t_min=self.time[x.argmin()],
        )


def piece(rates, start, span, events=None, tolerance=1e-8, method="LSODA"):
    result = solve_ivp(rates, span, start, method, dense_output=True, events=events, rtol=tolerance, atol=tolerance)
    assert result.success, result.message
    return result


def integrate(rates, start, stop, breaks=(), **options):
    """`start` maps each state's name to its value, in the order of `rates(t, states)`. Restarts at each break."""
    states, pieces = list(start.values()), []
    for span in pairwise([0, *breaks, stop]):
        pieces.append(piece(rates, states, span, **options))
        states = pieces[-1].y[:, -1]
    return Motion(start, pieces)


def power(x, exponent):
    return copysign(abs(x) ** exponent, x)


def orifice(area, drop):
    """Linear below a micrometre: an integrator stalls on the bare root's infinite slope."""
    return area * sqrt(2 * G) * drop / sqrt(abs(drop) + 1e-6)


def weir(C, width, crest, here, there=-np.inf):
    """From here to there, free or drowned."""
    low, high = sorted([max(here - crest, 0), max(there - crest, 0)])
    return copysign(C * width * sqrt(high - low) * (high + low / 2), here - there)


def manning(n, length, area):
    """Loss over the square of the flow, in a circular conduit."""
    return n**2 * length / (area**2 * (sqrt(area / np.pi) / 2) ** (4 / 3))
