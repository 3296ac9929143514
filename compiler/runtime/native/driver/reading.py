"""Reads signals and their extremes off the stored solution, by the rules of `runtime/minima.py`.

A reader is a function of the model that gives signals, or 0 for the unknowns themselves.
"""

import numpy as np

from surgelang.compiler.runtime.check_points import REACH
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
from surgelang.compiler.runtime.native.driver.solution import interpolate
from surgelang.compiler.runtime.native.driver.support import Floats, Record, call, compiled, floats, stored_step
from surgelang.compiler.runtime.native.driver.valleys import descend
from surgelang.compiler.runtime.native.workspace import END, EVENT, HELD


@compiled
def _held(w: Record, step: int) -> Floats:
    return floats(w.event_store + 8 * (int(stored_step(w, step)[EVENT]) * (HELD + w.held_count) + HELD))


@compiled
def _step_at(w: Record, time: float, near: int) -> int:
    """At an event this is the step before it, except at the end of the run."""
    if time >= stored_step(w, w.step_count - 1)[END]:
        return w.step_count - 1
    while near > 0 and stored_step(w, near - 1)[END] >= time:
        near -= 1
    while stored_step(w, near)[END] < time:
        near += 1
    return near


@compiled
def read(
    w: Record, reader: int, columns: Floats, width: int, steps: Floats, times: Floats, count: int, table: Floats
) -> None:
    """Fill the table [column, place]. A place is a step, or -1 if that is to be found, and a time in it."""
    step = 0
    for place in range(count):
        step = int(steps[place]) if steps[place] >= 0 else _step_at(w, times[place], step)
        interpolate(w, step, times[place], w.probe)
        if reader:
            call(w, reader, w.probe, _held(w, step), w.output)
        for k in range(width):
            table[k * count + place] = w.output[int(columns[k])] if reader else w.probe[1 + int(columns[k])]


@compiled
def refine_minima(
    w: Record,
    reader: int,
    column: int,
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
    wanted = min(least, ceiling) + (band + EQUAL) * spread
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
        if here - REACH * rise <= wanted:
            times[k], values[k] = descend(
                w, reader, _held(w, k), column, sign, k, bracket, (left, here, right), accuracy, np.inf
            )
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
