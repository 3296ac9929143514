"""What the SciPy scripts share: the lake and tunnel of examples/basics/Headrace.mo, and the call of the solver."""

from collections.abc import Callable, Sequence
from typing import Any

from scipy.integrate import solve_ivp

G = 9.80665
LAKE = 100.0
LOSS = 5.74  # m, at full flow
FULL_FLOW = 20.0
ACCELERATION = G * 8 / 4000  # of the tunnel's flow, for each metre of head
REFERENCE_TOLERANCE = 1e-10


def lsoda(rates: Callable[..., Any], span: Sequence[float], start: Any, tolerance: float, **options: Any) -> Any:
    solution = solve_ivp(rates, span, start, method="LSODA", rtol=tolerance, atol=tolerance, **options)
    if not solution.success:
        raise RuntimeError(solution.message)
    return solution
