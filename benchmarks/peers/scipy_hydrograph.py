"""A tank whose outflow follows a hydrograph in a CSV file, in SciPy."""

import math
from pathlib import Path

import numpy as np
from scipy.integrate import solve_ivp

from benchmarks.peers.headrace import G, lsoda

LAKE, LENGTH, SECTION, TANK = 410.0, 4500.0, 30.0, 10.0
RESISTANCE = 0.025**2 * LENGTH / (math.sqrt(SECTION / math.pi) / 2) ** (4 / 3) / SECTION**2


def _problem(file: Path) -> tuple:
    times, flows = np.loadtxt(file, delimiter=",", skiprows=1, unpack=True).copy()

    def rates(time: float, state: np.ndarray) -> tuple[float, float]:
        flow, level = state.tolist()
        head = LAKE - level - RESISTANCE * flow * abs(flow)
        return G * SECTION / LENGTH * head, (flow - np.interp(time, times, flows)) / TANK

    return rates, times, (flows[0], LAKE - RESISTANCE * flows[0] ** 2)


def levels(file: Path, tolerance: float) -> np.ndarray:
    """At the table's own times."""
    rates, times, start = _problem(file)
    return lsoda(rates, (times[0], times[-1]), start, tolerance, t_eval=times).y[1]


def reference(file: Path) -> np.ndarray:
    """Row by row, so that no step passes a kink."""
    rates, times, start = _problem(file)
    states = [start]
    for span in zip(times, times[1:], strict=False):
        states.append(solve_ivp(rates, span, states[-1], method="DOP853", rtol=1e-11, atol=1e-11).y[:, -1])
    return np.array(states)[:, 1]
