"""Records the operands of delays at the times of the grid, and keeps the taps up to date, as `Past` does."""

from surgelang.compiler.runtime.delays import ON_GRID
from surgelang.compiler.runtime.native.driver.support import Record, compiled, floats


@compiled
def begin_recording(w: Record) -> None:
    for tap in range(w.tap_count):
        floats(w.recorded)[w.sources[tap]] = w.held[w.held_count - w.tap_count + tap]
    w.recorded_count = 1
    for k in range(w.live_count):
        w.earlier_taps[k] = w.later_taps[k] = floats(w.recorded)[w.sources[w.live[k]]]


@compiled
def next_grid_time(w: Record) -> float:
    return w.start + w.recorded_count * w.spacing


@compiled
def record(w: Record) -> None:
    """From the monitor's values at the end of a step, if that has reached the next time of the grid."""
    if w.point[0] < next_grid_time(w) - ON_GRID * w.spacing:
        return
    past, width = floats(w.recorded), w.operand_count
    for k in range(width):
        past[w.recorded_count * width + k] = w.after[w.total + 1 + w.unknowns + k]
    w.recorded_count += 1
    for k in range(w.live_count):
        lag, source = w.lags[w.live[k]], w.sources[w.live[k]]
        later, share = w.recorded_count - int(lag), lag - int(lag)
        value = here = past[max(later, 0) * width + source]
        if share:
            before = past[max(later - 1, 0) * width + source]
            value += share * (before - here)
            if k < w.feedback_count:
                a = past[max(later + 1, 0) * width + source] - 2 * here + before
                b = here - 2 * before + past[max(later - 2, 0) * width + source]
                value -= share * (1 - share) / 2 * max(min(a, b), min(max(a, b), 0))
        w.earlier_taps[k], w.later_taps[k] = w.later_taps[k], value


@compiled
def set_taps(w: Record, time: float) -> None:
    """At a time in the present spacing. The monitor's constants begin with the taps."""
    share, first = (next_grid_time(w) - time) / w.spacing, w.held_count - w.tap_count
    for k in range(w.live_count):
        value = w.later_taps[k] + share * (w.earlier_taps[k] - w.later_taps[k])
        w.hoisted[w.live[k]] = w.held[first + w.live[k]] = value
