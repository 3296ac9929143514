"""The highest and the lowest level of FourLoadCases in SciPy, as the reference."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np
from scipy.optimize import minimize_scalar

from benchmarks.peers.headrace import G, lsoda

PIPE = math.pi / 4 * 2.1**2
INERTIA = (1956 / PIPE + 2374 / 7) / G


@cache
def extremes(diameter: float, orifice: float) -> tuple[float, float]:
    def levels(lake: float, f: float, n: float, times: list[float], flows: list[float]) -> np.ndarray:
        resistance = (0.5 + f * 1956 / 2.1) / (2 * G * PIPE**2) + n**2 * 2374 / 0.7 ** (4 / 3) / 7**2

        def rates(time: float, state: np.ndarray) -> tuple[float, float]:
            flow, level = state.tolist()
            inflow = flow - np.interp(time, times, flows)
            drop = inflow * abs(inflow) / (2 * G * ((0.62 if inflow > 0 else 0.8) * math.pi / 4 * orifice**2) ** 2)
            return (lake - level - drop - resistance * flow * abs(flow)) / INERTIA, inflow / (math.pi / 4 * diameter**2)

        start = flows[0], lake - resistance * flows[0] ** 2
        return lsoda(rates, (0, 900), start, 1e-9, t_eval=np.arange(0, 900, 0.1), max_step=3).y[1]

    highest = max(
        levels(602, 0.01, 0.02, [0, 6], [8.4, 0]).max(),
        -_least(lambda t: -levels(602, 0.01, 0.02, [0, 20, t, t + 6], [4.2, 8.4, 8.4, 0]).max(), 20),
    )
    lowest = min(
        levels(599, 0.015, 0.03, [0, 20], [4.2, 8.4]).min(),
        _least(lambda t: levels(599, 0.01, 0.02, [0, 6, t, t + 20], [8.4, 0, 0, 4.2]).min(), 6),
    )
    return highest, lowest


def _least(level: Callable[[float], float], earliest: float) -> float:
    """Over the instant of the second manoeuvre."""
    best = min(np.arange(earliest + 10, 391, 10), key=level)
    return minimize_scalar(level, bounds=(best - 10, best + 10), options={"xatol": 0.01}).fun
