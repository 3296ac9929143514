"""FourLoadCases in SciPy: SLSQP at given instants, to which a scan adds the worst ones until no limit is missed."""

import math
from functools import cache

import numpy as np
from scipy.optimize import minimize, minimize_scalar

from benchmarks.peers.headrace import G, lsoda

PIPE = math.pi / 4 * 2.1**2
INERTIA = (1956 / PIPE + 2374 / 7) / G
STOP, LATEST = 900, 400
EARLIEST = {"onOff": 20, "offOn": 6}  # instant of the second manoeuvre
BOUNDS, GUESS = ((3.5, 15), (0.5, 2.5), (600, 640), (575, 598)), (8, 1.2, 615, 588)
Design = tuple[float, float, float, float]  # the tank's and the orifice's diameter, the top and the bottom


def volume(design: Design) -> float:
    return math.pi / 4 * design[0] ** 2 * (design[2] - design[3])


def margins(design: Design, case: str, t: float, tolerance: float) -> list[float]:
    """Of the limits on the level and on the head, in one load case with its second manoeuvre at t."""
    diameter, orifice, top, bottom = map(float, design)
    level, head = _worst_values(diameter, orifice, case, float(t), tolerance)
    if case in ("up", "onOff"):
        return [top - 1.5 - level, (level + 0.5 if case == "up" else top) - head]
    return [level - 2 - bottom, head - bottom]


def worst_instant(design: Design, case: str, tolerance: float, scan: int) -> tuple[float, float]:
    """The instant and its margin: the worst of `scan` instants, refined between its neighbours."""

    def margin(t: float) -> float:
        return min(margins(design, case, t, tolerance))

    instants = np.linspace(EARLIEST[case], LATEST, scan)
    k = int(np.argmin([margin(t) for t in instants]))
    around = instants[max(k - 1, 0)], instants[min(k + 1, scan - 1)]
    found = minimize_scalar(margin, bounds=around, method="bounded", options={"xatol": 0.1})
    return min((found.x, found.fun), (instants[k], margin(instants[k])), key=lambda each: each[1])


def least_margin(design: Design, tolerance: float, scan: int) -> float:
    timed = (worst_instant(design, case, tolerance, scan)[1] for case in EARLIEST)
    return min(*margins(design, "up", 0, tolerance), *margins(design, "down", 0, tolerance), *timed)


def size(tolerance: float, slack: float = 3e-4, scan: int = 12) -> Design:
    """From one start. It ends when no instant misses a limit by more than `slack`."""
    _worst_values.cache_clear()
    design, cases = GUESS, [("up", 0.0), ("down", 0.0)]
    for turn in range(20):
        worst = {case: worst_instant(design, case, tolerance, scan) for case in EARLIEST}
        if not (added := [(case, t) for case, (t, margin) in worst.items() if margin < -slack or not turn]):
            return design
        cases += added
        design = minimize(
            lambda x: volume(x) / 100,
            design,
            method="SLSQP",
            bounds=BOUNDS,
            constraints={"type": "ineq", "fun": _all_margins, "args": (cases, tolerance)},
            options={"ftol": slack / 3, "eps": math.sqrt(tolerance), "maxiter": 40},
        ).x
    raise RuntimeError("the worst instants do not settle")


def _all_margins(design: Design, cases: list[tuple[str, float]], tolerance: float) -> np.ndarray:
    return np.ravel([margins(design, case, t, tolerance) for case, t in cases])


@cache
def _worst_values(diameter: float, orifice: float, case: str, t: float, tolerance: float) -> tuple[float, float]:
    """The highest level and head in a case that ends with a trip, and the lowest in the others."""
    lake, f, n, times, flows, worst = {
        "up": (602, 0.01, 0.02, [0, 6], [8.4, 0], np.max),
        "down": (599, 0.015, 0.03, [0, 20], [4.2, 8.4], np.min),
        "onOff": (602, 0.01, 0.02, [0, 20, t, t + 6], [4.2, 8.4, 8.4, 0], np.max),
        "offOn": (599, 0.01, 0.02, [0, 6, t, t + 20], [8.4, 0, 0, 4.2], np.min),
    }[case]
    resistance = (0.5 + f * 1956 / 2.1) / (2 * G * PIPE**2) + n**2 * 2374 / 0.7 ** (4 / 3) / 7**2
    area, inward, outward = math.pi / 4 * diameter**2, *(_throttle(orifice, each) for each in (0.62, 0.8))
    times, flows = np.array(times, float), np.array(flows, float)

    def rates(time: float, state: np.ndarray) -> tuple[float, float]:
        flow, level = state.tolist()
        inflow = flow - float(np.interp(time, times, flows))
        drop = (inward if inflow > 0 else outward) * inflow * abs(inflow)
        return (lake - level - drop - resistance * flow * abs(flow)) / INERTIA, inflow / area

    grid = np.union1d(np.arange(0, STOP, 0.25), times)  # the head may peak at a corner of the table
    flow, level = lsoda(rates, (0, STOP), (flows[0], lake - resistance * flows[0] ** 2), tolerance, t_eval=grid).y
    inflow = flow - np.interp(grid, times, flows)
    return worst(level), worst(level + np.where(inflow > 0, inward, outward) * inflow * np.abs(inflow))


def _throttle(diameter: float, coefficient: float) -> float:
    return 1 / (2 * G * (coefficient * math.pi / 4 * diameter**2) ** 2)
