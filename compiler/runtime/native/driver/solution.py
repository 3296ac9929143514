"""The stored solution: a polynomial for each step, and a step of no length at the start and after each event."""

import numpy as np

from surgelang.compiler.runtime.accuracy import ELEVATION, LEAST_SHARE
from surgelang.compiler.runtime.native.driver.support import Floats, Record, compiled, stored_step
from surgelang.compiler.runtime.native.records import ANCHOR, DIFFERENCES, END, EVENT, MOST_ORDER, ORDER, WIDTH

INVERSES = np.append(0, 1 / np.arange(1, MOST_ORDER + 1))  # a product takes a fraction of the time of a quotient


@compiled
def weight_of(w: Record, place: int, tolerance: float) -> float:
    """Return the inverse of what `Accuracy.tolerances` gives, for the unknown at this place in `w.point`."""
    size, nominal = abs(w.point[place]), w.nominal[place - 1]
    return 1 / (tolerance * (10 * nominal + max(min(size, ELEVATION * max(nominal, 1)), LEAST_SHARE * size)))


@compiled
def begin_row(w: Record, time: float, width: float, order: int) -> Floats:
    """Return the row behind the stored steps, with all but its differences. It counts once the step is accepted."""
    row = stored_step(w, w.step_count)
    row[END], row[ANCHOR], row[WIDTH], row[ORDER], row[EVENT] = time, time, width, order, w.event_count - 1
    return row


@compiled
def store_instant(w: Record) -> None:
    row = begin_row(w, w.point[0], 1.0, 0)
    for i in range(w.unknowns):
        row[DIFFERENCES + i] = w.point[1 + i]
    w.step_count += 1


@compiled
def interpolate(w: Record, time: float, point: Floats) -> None:
    """Fill a point inside the step from `w.point` to `w.trial`, by Newton's backward difference formula."""
    row, n = stored_step(w, w.step_count), w.unknowns
    steps, weight = (time - row[ANCHOR]) / row[WIDTH], 1.0
    for j in range(1 + n, w.width):  # the taps are straight
        point[j] = w.trial[j] + steps * (w.trial[j] - w.point[j])
    point[0] = time
    for i in range(n):
        point[1 + i] = row[DIFFERENCES + i]
    for k in range(1, int(row[ORDER]) + 1):
        weight *= (steps + k - 1) * INVERSES[k]
        for i in range(n):
            point[1 + i] += weight * row[DIFFERENCES + k * n + i]
