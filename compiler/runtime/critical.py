"""The rules by which both solvers follow the critical values, so that nothing hides between their samples."""

from typing import Any

REACH = 3  # times its rise to a neighbour: how far below a sampled minimum the true one is taken to lie at most
FLAT = 1e-10  # a smaller change is taken for none
LIVE_EXPONENT = 4  # beyond it a bell or a step has all but levelled out
LARGEST_PHASE_STEP = 1.0  # radians from one sample to the next

# A value is compared at three distances from a singular zero, in widths of the place at which that was located.
POLE_DISTANCES = (10.0, 1e3, 1e5)


def is_pole(near: Any, middle: Any, far: Any) -> Any:
    """Whether a value has no bound, from its size at these distances. It takes numbers or arrays.

    Toward a cusp a value gains less and less. Toward even the weakest pole, a logarithm's, it gains as much again.
    """
    return (near - middle > 0.9 * (middle - far)) & (middle - far > 1e-3 * (1 + far))
