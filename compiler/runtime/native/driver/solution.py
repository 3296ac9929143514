"""The stored solution: a polynomial for each step, and a step of no length at the start and after each event."""

import numpy as np

from surgelang.compiler.runtime.native.driver.support import Record, compiled, stored_step
from surgelang.compiler.runtime.native.workspace import ANCHOR, DIFFERENCES, END, EVENT, MOST_ORDER, ORDER, WIDTH

INVERSES = np.append(0, 1 / np.arange(1, MOST_ORDER + 1))  # a product takes a fraction of the time of a quotient


@compiled
def store_instant(w: Record) -> None:
    row = stored_step(w, w.step_count)
    row[END], row[ANCHOR], row[WIDTH], row[ORDER], row[EVENT] = w.point[0], w.point[0], 1, 0, w.event_count - 1
    for i in range(w.unknowns):
        row[DIFFERENCES + i] = w.point[1 + i]
    w.step_count += 1


@compiled
def interpolate(w: Record, number: int, time: float, point: np.ndarray) -> None:
    """Newton's backward difference formula, for the step of this number."""
    row, n = stored_step(w, number), w.unknowns
    point[0] = time
    for i in range(n):
        point[1 + i] = row[DIFFERENCES + i]
    if time != row[ANCHOR]:
        steps, weight = (time - row[ANCHOR]) / row[WIDTH], 1.0
        for k in range(1, int(row[ORDER]) + 1):
            weight *= (steps + k - 1) * INVERSES[k]
            for i in range(n):
                point[1 + i] += weight * row[DIFFERENCES + k * n + i]
