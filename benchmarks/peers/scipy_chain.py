"""Chain in SciPy, as the reference."""

import math

import numpy as np
from scipy.integrate import solve_ivp

from benchmarks.peers.headrace import LAKE, REFERENCE_TOLERANCE, G

RESISTANCE = 0.0125**2 * 400 / (math.sqrt(8 / math.pi) / 2) ** (4 / 3) / 8**2


def reference(n: int, times: np.ndarray) -> np.ndarray:
    """The levels, [shaft, time]."""

    def rates(time: float, state: np.ndarray) -> np.ndarray:
        flows, levels = state[:n], state[n:]
        heads = -np.diff(levels, prepend=LAKE) - RESISTANCE * flows * np.abs(flows)
        return np.concatenate([G * 8 / 400 * heads, -np.diff(flows, append=max(5 - time / 2, 0)) / 30])

    start = np.concatenate([np.full(n, 5.0), LAKE - RESISTANCE * 5**2 * np.arange(1, n + 1)])
    tolerances = {"rtol": REFERENCE_TOLERANCE, "atol": REFERENCE_TOLERANCE}
    return solve_ivp(rates, (0, 600), start, method="DOP853", t_eval=times, **tolerances).y[n:]
