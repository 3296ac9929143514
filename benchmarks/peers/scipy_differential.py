"""DifferentialTank in SciPy."""

import math

import numpy as np

from benchmarks.peers.headrace import ACCELERATION, FULL_FLOW, LAKE, LOSS, REFERENCE_TOLERANCE, G, lsoda

NAMES = ("riser.level", "chamber.level")
CREST = 115.17


def levels(
    times: np.ndarray, tolerance: float, port_area: float = 1, chamber_area: float = 28.8, rounding: float = 1e-4
) -> np.ndarray:
    """[name, time]. The square roots are rounded over `rounding` metres."""
    port, weir, resistance, floor = port_area * math.sqrt(2 * G), 1.838 * 7.1, LOSS / FULL_FLOW**2, rounding**2

    def rates(_: float, state: np.ndarray) -> tuple[float, float, float]:
        flow, riser, chamber = state.tolist()  # Python's floats are quicker than NumPy's scalars
        drop = riser - chamber
        transfer = port * drop / (drop * drop + floor) ** 0.25
        if riser > CREST or chamber > CREST:
            a, b = max(riser - CREST, 0.0), max(chamber - CREST, 0.0)
            transfer += weir * (a - b) / ((a - b) ** 2 + floor) ** 0.25 * (max(a, b) + min(a, b) / 2)
        head = LAKE - riser - resistance * flow * abs(flow)
        return ACCELERATION * head, (flow - transfer) / 4, transfer / chamber_area

    return lsoda(rates, (0, 600), (FULL_FLOW, LAKE - LOSS, LAKE - LOSS), tolerance, t_eval=times).y[1:]


def reference(times: np.ndarray, port_area: float = 1, chamber_area: float = 28.8) -> np.ndarray:
    return levels(times, REFERENCE_TOLERANCE, port_area, chamber_area, rounding=1e-6)
