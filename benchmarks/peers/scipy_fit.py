"""The roughness, the tank's area and the lake's level of the hydrograph's plant, fitted to a record in SciPy."""

from pathlib import Path

import numpy as np
from scipy.optimize import least_squares

from benchmarks.peers.headrace import G, lsoda
from benchmarks.peers.scipy_hydrograph import LENGTH, RESISTANCE, SECTION

GUESS = (0.022, 10.5, 409.0)


def levels(values: np.ndarray, times: np.ndarray, flows: np.ndarray, tolerance: float) -> np.ndarray:
    roughness, area, lake = map(float, values)
    resistance = RESISTANCE * (roughness / 0.025) ** 2

    def rates(time: float, state: np.ndarray) -> tuple[float, float]:
        flow, level = state.tolist()
        head = lake - level - resistance * flow * abs(flow)
        return G * SECTION / LENGTH * head, (flow - np.interp(time, times, flows)) / area

    start = flows[0], lake - resistance * flows[0] ** 2
    return lsoda(rates, (times[0], times[-1]), start, tolerance, t_eval=times).y[1]


def fit(hydrograph: Path, record: Path, tolerance: float) -> np.ndarray:
    times, flows = np.loadtxt(hydrograph, delimiter=",", skiprows=1, unpack=True).copy()
    measured = np.loadtxt(record, delimiter=",", skiprows=1)[:, 1]
    # The steps are wide, since the solver's noise would drown SciPy's own.
    options = {"x_scale": GUESS, "diff_step": 1e-3, "ftol": 1e-4, "xtol": 1e-6}
    return least_squares(lambda values: levels(values, times, flows, tolerance) - measured, GUESS, **options).x
