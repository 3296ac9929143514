"""SizeHighHead in SciPy: SLSQP with finite differences, over the characteristics in numba."""

import numpy as np
from scipy.optimize import minimize

from benchmarks.peers.numba_high_head import limited

BOUNDS = np.log([[5.0, 60.0], [2.0, 15.0], [2.0, 20.0]])  # of the tank's area and the two strokes
GUESS = np.log([20, 5, 8])
LIMITS, SIDES = np.array([435, 480, 1.42, -5, 5]), np.array([1, 1, 1, -1, -1])
SCALES = np.array([10, 50, 0.2, 5, 20])  # bring the margins to a like size


def margins(step: float, design: np.ndarray) -> np.ndarray:
    return SIDES * (LIMITS - limited(step, *design))


def size(step: float, starts: int, spare: np.ndarray | float = 0, goal: float = 1e-4) -> np.ndarray:
    """The design of the best of the starts, in which each limit keeps its `spare`. The search is in logarithms."""
    others = np.random.default_rng(0).uniform(BOUNDS[:, 0], BOUNDS[:, 1], size=(starts - 1, 3))
    ends = [
        minimize(
            lambda x: x[0],
            start,
            jac=lambda _: np.array([1.0, 0, 0]),
            method="SLSQP",
            bounds=BOUNDS,
            constraints={"type": "ineq", "fun": lambda x: (margins(step, np.exp(x)) - spare) / SCALES},
            options={"ftol": goal, "eps": 1e-3, "maxiter": 40},
        )
        for start in (GUESS, *others)
    ]
    return np.exp(min((end for end in ends if end.success), key=lambda end: end.fun).x)
