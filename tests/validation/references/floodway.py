"""The floodway paper's formulas 7, 8 and 5, each as a matrix of inertias on the two tunnel flows."""

from functools import cache

import numpy as np
from scipy.linalg import eigh

from validation.references.motion import G, integrate, manning

SHAFTS = np.array([80.0, 60.0, 100.0])
LENGTHS, TUNNEL = np.array([600.0, 900.0]), 50
INTO_SHAFTS = np.array([[-1, 0], [1, -1], [0, 1]])  # The part that each tunnel's flow has in each shaft's.
TABLES = (
    ((10, 40, 200, 260), (0, 30, 30, 0)),
    ((20, 60, 180, 260), (0, 10, 10, 0)),
    ((30, 50, 230, 240), (0, -40, -40, 0)),
)


def inertia(formula, depths):
    tunnels = np.diag(LENGTHS / TUNNEL)
    shafts = INTO_SHAFTS.T @ np.diag(depths / SHAFTS) @ INTO_SHAFTS
    return (tunnels + {7: 0, 8: np.diag(np.diag(shafts)), 5: shafts}[formula]) / G


def slope(t, times, flows):
    return np.r_[0, np.diff(flows) / np.diff(times), 0][np.searchsorted(times, t)]


@cache
def storm(formula, tables=TABLES, shaft_terms=True):
    """`shaft_terms` counts formula 5's velocity heads and friction in the shafts, beside their inertia."""
    shaft_losses = np.array([manning(0.015, 1, area) for area in SHAFTS])

    def rates(t, states):
        levels, flows = states[:3], states[3:]
        rising = INTO_SHAFTS @ flows + [np.interp(t, *table) for table in tables]
        heads = levels
        if formula == 5:
            forced = np.array([slope(t, *table) for table in tables]) / (G * SHAFTS)
            heads = levels * (1 + forced)
            heads += shaft_terms * (levels * shaft_losses * rising * abs(rising) + (rising / SHAFTS) ** 2 / (2 * G))
        push = -INTO_SHAFTS.T @ heads - manning(0.015, LENGTHS, TUNNEL) * flows * abs(flows)
        return *rising / SHAFTS, *np.linalg.solve(inertia(formula, levels), push)

    start = {f"shaft[{i}].level": 45 for i in (1, 2, 3)} | {"tunnel[1].Q": 0, "tunnel[2].Q": 0}
    return integrate(rates, start, 500, breaks=sorted({t for times, _ in tables for t in times}))


def slowest_mode(formula):
    """The period of small swings about a depth of 45 m, and the shafts' levels at an extreme, the first's as 1."""
    squares, flows = eigh(INTO_SHAFTS.T @ np.diag(1 / SHAFTS) @ INTO_SHAFTS, inertia(formula, np.full(3, 45.0)))
    levels = INTO_SHAFTS @ flows[:, 0] / SHAFTS
    return 2 * np.pi / np.sqrt(squares[0]), levels / levels[0]
