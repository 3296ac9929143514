"""SizeWorstTiming in SciPy: a scan of the restart time inside a root search for the area."""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from benchmarks.peers.headrace import ACCELERATION, FULL_FLOW, LAKE, lsoda

LOWER, STOP = 82.0, 1200.0
LOSSES = (4.5, 7.0)  # only the ends of the range


def lowest_level(area: float, loss: float, tolerance: float, scan: int) -> float:
    """At the worst restart: the best of `scan` instants, refined between its neighbours."""
    resistance = loss / FULL_FLOW**2

    def rates(_: float, state: np.ndarray, demand: float) -> tuple[float, float]:
        flow, level = state.tolist()
        return ACCELERATION * (LAKE - level - resistance * flow * abs(flow)), (flow - demand) / area

    # All restarts share the trip that comes before them.
    trip = lsoda(rates, (0, 700), (FULL_FLOW, LAKE - loss), tolerance, args=(0,), dense_output=True).sol

    def lowest(restart: float) -> float:
        before = trip(np.arange(0, restart, 0.5))[1]
        times = np.arange(restart, STOP, 0.5)
        after = lsoda(rates, (restart, STOP), trip(restart), tolerance, args=(FULL_FLOW / 2,), t_eval=times).y[1]
        return min(before.min(), after.min())

    restarts = np.linspace(10, 700, scan)
    lows = [lowest(restart) for restart in restarts]
    worst = int(np.argmin(lows))
    around = restarts[max(worst - 1, 0)], restarts[min(worst + 1, scan - 1)]
    return min(lows[worst], minimize_scalar(lowest, bounds=around, method="bounded", options={"xatol": 0.5}).fun)


def margin(area: float, tolerance: float, losses: Sequence[float] = LOSSES, scan: int = 15) -> float:
    return min(lowest_level(area, loss, tolerance, scan) for loss in losses) - LOWER


def size(tolerance: float) -> float:
    """The area. A surge goes nearly as 1/sqrt(area), so the root is sought in that, which takes few steps."""
    return brentq(lambda x: margin(x**-2, tolerance), 400**-0.5, 20**-0.5, rtol=2e-5) ** -2
