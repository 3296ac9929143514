"""Finds the minima of a signal on the stored solution, by the rules of `runtime/minima.py`."""

import numpy as np

from surgelang.compiler.runtime.critical import REACH
from surgelang.compiler.runtime.minima import (
    ACCURACY,
    EQUAL,
    LARGEST_RANGE,
    NOISE,
    OF_RANGE,
    OF_VALUE,
    RIPPLE,
    ROUNDING,
    SPIKE,
)
from surgelang.compiler.runtime.native.driver.reading import slice_for
from surgelang.compiler.runtime.native.driver.support import Floats, Record, compiled, reading_at
from surgelang.compiler.runtime.native.driver.valleys import descend


@compiled
def refine_minima(
    w: Record,
    reading: int,
    signal: int,
    sign: float,
    band: float,
    ceiling: float,
    ends: Floats,
    samples: Floats,
    values: Floats,
    times: Floats,
) -> float:
    """From a signal's samples at the `ends` of the steps, fill `values` and `times`, and return the signal's range.

    The values are the samples times the sign, with each minimum that matters replaced by the true one beside it.
    """
    count, least, low, high = w.step_count, np.inf, np.inf, -np.inf
    for k in range(count):
        value = sign * samples[k] if samples[k] == samples[k] else np.inf
        values[k], times[k], least = value, ends[k], value if value < least else least
        low = value if -np.inf < value < low else low
        high = value if high < value < np.inf else high
    spread = max(high - low, 0)
    wanted, tape = min(least, ceiling) + (band + EQUAL) * spread, 0
    for k in range(count):
        before = k - 1 if k and ends[k - 1] < ends[k] else k
        after = k + 1 if k + 1 < count and ends[k] < ends[k + 1] else k
        left, here, right = sign * samples[before], sign * samples[k], sign * samples[after]
        if not (here <= left and here <= right):
            continue
        accuracy = ACCURACY + OF_VALUE * abs(here) + OF_RANGE * min(spread, LARGEST_RANGE)
        bracket = ends[before], ends[k], ends[after]
        # Steps differ in length, and between two nearly equal samples a minimum shows only in the slope beside them.
        rise = max(left, right) - here
        if before < k < after:
            ratio = (bracket[2] - bracket[1]) / (bracket[1] - bracket[0])
            rise = max(rise, (left - here) * ratio, (right - here) / ratio)
        if here - REACH * rise <= wanted and max(left, right) - here > accuracy:
            tape = tape or slice_for(reading_at(reading), signal)
            times[k], values[k] = descend(w, reading, tape, sign, k, bracket, (left, here, right), accuracy, np.inf)
    return spread


@compiled
def first_lowest(w: Record, ends: Floats, values: Floats, spread: float) -> tuple[float, int]:
    """The least value, and the first step with a minimum that is as low."""
    count, least, usual = w.step_count, values[0], 0.0
    for k in range(1, count):
        least = values[k] if values[k] < least else least
        usual += (ends[k] - ends[k - 1]) * abs(values[k] - values[0])
    usual /= (ends[count - 1] - ends[0]) or 1
    equal = least + ROUNDING + EQUAL * np.fmin(spread, SPIKE * usual)
    for k in range(count - 1):
        if values[k] <= equal:
            ahead = k + 1  # an event repeats a value, which is no minimum unless the value stops falling there
            while ahead + 1 < count and ends[ahead] == ends[k] and values[ahead] >= values[k] - ROUNDING:
                ahead += 1
            if values[k] <= values[ahead] + ROUNDING:
                return least, k
    return least, count - 1


@compiled
def distinct_minima(w: Record, values: Floats, spread: float, band: float, most: int) -> int:
    """Fill `w.minima` with the steps of the lowest minima that a real rise parts from each other, and count them."""
    count, best, ripple = w.step_count, 0, NOISE + RIPPLE * spread
    for k in range(count):
        best = k if values[k] < values[best] else best
    w.minima[0], ceiling = best, values[best] + band * spread
    for number in range(1, most):
        best = -1
        for k in range(count):
            if not (values[k] <= ceiling and (best < 0 or values[k] < values[best])):
                continue
            if (k == 0 or values[k] < values[k - 1]) and (k == count - 1 or values[k] <= values[k + 1]):
                is_apart = True
                for other in range(number):
                    is_apart = is_apart and _rises_between(values, k, w.minima[other], values[k] + ripple)
                best = k if is_apart else best
        if best < 0:
            return number
        w.minima[number] = best
    return most


@compiled
def _rises_between(values: Floats, start: int, end: int, level: float) -> bool:
    for k in range(start, end, 1 if end > start else -1):  # noqa: SIM110, since numba has no generators
        if values[k] > level:
            return True
    return False
