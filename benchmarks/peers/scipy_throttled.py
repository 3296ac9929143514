"""SizeThrottled in SciPy: SLSQP over LSODA, with finite differences."""

import math
from functools import cache

import numpy as np
from scipy.optimize import minimize

from benchmarks.peers.headrace import ACCELERATION, FULL_FLOW, LAKE, LOSS, G, lsoda

UPPER, LOWER = 115.0, 86.0
BOUNDS = np.log([[14.0, 300.0], [0.3, 8.0]])  # of the shaft's and the port's area
GUESS = np.log([60, 3])
TIMES = np.linspace(0, 600, 2400)
WINDOWS = 30  # a limit for each stretch of the run, so that peaks that trade places make no kink


def run(area: float, port_area: float, before: float, after: float, tolerance: float) -> tuple[np.ndarray, np.ndarray]:
    """The level and the tunnel's head, when the turbine's flow steps from `before` to `after`."""
    throttle, resistance = 1 / (2 * G * port_area**2), LOSS / FULL_FLOW**2

    def rates(_: float, state: np.ndarray) -> tuple[float, float]:
        flow, level = state.tolist()
        inflow = flow - after
        head = LAKE - level - throttle * inflow * abs(inflow) - resistance * flow * abs(flow)
        return ACCELERATION * head, inflow / area

    flow, level = lsoda(rates, (0, 600), (before, LAKE - resistance * before**2), tolerance, t_eval=TIMES).y
    return level, level + throttle * (flow - after) * np.abs(flow - after)


def assess(area: float, port_area: float, tolerance: float) -> tuple[float, np.ndarray]:
    """The volume, and the margins of the limits."""
    trip_level, trip_head = run(area, port_area, FULL_FLOW, 0, tolerance)
    start_level, start_head = run(area, port_area, FULL_FLOW / 2, FULL_FLOW, tolerance)
    volume = area * (trip_level.max() - min(trip_level.min(), start_level.min()))
    margins = np.concatenate([UPPER - trip_head, trip_head - LOWER, start_head - LOWER])
    return volume, margins.reshape(3 * WINDOWS, -1).min(axis=1)


def size(tolerance: float, starts: int, goal: float = 1e-4) -> tuple[float, float]:
    """The two areas of the best of the starts. The search is in logarithms, and ends when it gains less than `goal`."""
    at = cache(lambda *x: assess(math.exp(x[0]), math.exp(x[1]), tolerance))  # objective and limits share their runs
    others = np.random.default_rng(0).uniform(BOUNDS[:, 0], BOUNDS[:, 1], size=(starts - 1, 2))
    ends = [
        minimize(
            lambda x: math.log(at(*x)[0]),
            start,
            method="SLSQP",
            bounds=BOUNDS,
            constraints={"type": "ineq", "fun": lambda x: at(*x)[1]},
            options={"ftol": goal, "eps": math.sqrt(tolerance), "maxiter": 40},
        )
        for start in (GUESS, *others)
    ]
    area, port_area = np.exp(min((end for end in ends if end.success), key=lambda end: end.fun).x)
    return area, port_area
