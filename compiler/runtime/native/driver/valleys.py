"""Closes in on the minimum of a signal on the stored solution."""

import numpy as np

from surgelang.compiler.runtime.critical import REACH
from surgelang.compiler.runtime.native.driver.reading import run_lanes
from surgelang.compiler.runtime.native.driver.solution import interpolate
from surgelang.compiler.runtime.native.driver.support import Record, call, compiled, reading_at, stored_step
from surgelang.compiler.runtime.native.records import END

_MOST_TRIALS = 80
_GOLDEN, _LEAST_SHARE = 0.382, 0.02  # of the longer side of a bracket

MONITOR = 0  # in place of the address of a reading

Three = tuple[float, float, float]


@compiled
def signal_at(w: Record, reading: int, source: int, step: int, time: float) -> float:
    """Return the output of the tape `source` of a reading; or else that value of the `MONITOR`, in the latest step."""
    if reading == MONITOR:
        interpolate(w, time, w.probe)
        call(w, w.monitor, w.probe, w.probed)
        return w.probed[source]
    w.lane_count, w.lane_steps[0], w.lane_times[0] = 1, step, time
    run_lanes(w, reading_at(reading), source, w.output, 1)
    return w.output[0]


@compiled
def vertex(times: Three, values: Three) -> tuple[float, float]:
    """The time and the value at the bottom of the parabola through three points. NaN if it opens downward."""
    (a, b, c), (at_a, at_b, at_c) = times, values
    slope = (at_c - at_b) / (c - b)
    curvature = (slope - (at_b - at_a) / (b - a)) / (c - a)
    time = (b + c - slope / curvature) / 2 if curvature > 0 else np.nan
    return time, at_b + (time - b) * (slope + curvature * (time - c))


@compiled
def descend(
    w: Record,
    reading: int,
    source: int,
    sign: float,
    step: int,
    times: Three,
    values: Three,
    accuracy: float,
    ceiling: float,
) -> tuple[float, float]:
    """The time and the value of the least of a signal times its sign, by parabolas and golden sections.

    The middle of the three times has the least of the three values, and may coincide with an end. The bracket lies in
    this step and the next. The search ends early once the minimum is sure to stay above the ceiling.
    """
    (a, b, c), (at_a, at_b, at_c), joint = times, values, stored_step(w, step)[END]
    for trial in range(_MOST_TRIALS):
        rise, side = max(at_a, at_c) - at_b, c - b if c - b > b - a else a - b
        if not rise > accuracy or at_b - REACH * rise > ceiling:
            break
        time = vertex((a, b, c), (at_a, at_b, at_c))[0]
        if trial % 4 == 3:
            time = b + _GOLDEN * side
        elif not (a < time < c and abs(time - b) > _LEAST_SHARE * abs(side)):
            time = b + _LEAST_SHARE * side
        if time == b:
            break
        value = sign * signal_at(w, reading, source, step + (time > joint), time)
        if value < at_b and time > b:
            a, at_a, b, at_b = b, at_b, time, value
        elif value < at_b:
            c, at_c, b, at_b = b, at_b, time, value
        elif time > b:
            c, at_c = time, value
        else:
            a, at_a = time, value
    return b, at_b
