"""Solves implicit loops by the damped Newton method that IDAS's runs use, but from one starting point only."""

import numpy as np

from surgelang.compiler.runtime.native.driver.algebra import clear, factor, solve
from surgelang.compiler.runtime.native.driver.support import Record, call, compiled, copy
from surgelang.compiler.runtime.newton import DAMPINGS, ITERATIONS

_DAMPINGS = np.array(DAMPINGS)
_NEARLY_SINGULAR = 1e-10  # a pivot below which the solution may be one of many


@compiled
def solve_loops(w: Record, system: Record, offset: int, must_be_unique: bool) -> bool:
    """The unknowns are the elements of `w.point` from `offset` on."""
    first = 0
    for stage in range(system.stage_count):
        end = system.stage_ends[stage]
        if not _newton(w, system, offset, first, end):
            return False
        if must_be_unique and not (_factor(w, system, first, end) and w.matrix.least_pivot > _NEARLY_SINGULAR):
            return False
        first = end
    return True


@compiled
def _newton(w: Record, system: Record, offset: int, first: int, end: int) -> bool:
    size, place = end - first, offset + first
    call(w, system.function, w.point, w.held, w.output)
    for _ in range(ITERATIONS):
        error = 0.0
        for i in range(first, end):
            error = max(error, abs(w.output[i])) + 0 * w.output[i]
        if error == 0:
            return True
        if not (error < np.inf and _factor(w, system, first, end)):
            return False
        length = _step(w, first, place)
        copy(w.change, w.correction, size)
        if length < 1e-10 and error < 1e-5:
            for i in range(size):
                w.point[place + i] -= w.correction[i]
            return True
        if not _damped_step(w, system, offset, first, length):
            return length < 1e-7 and error < 1e-3  # only rounding errors are left
    return False


@compiled
def _damped_step(w: Record, system: Record, offset: int, first: int, length: float) -> bool:
    """Progress is measured in the unknowns, since the residuals' units differ."""
    place = offset + first
    copy(w.point, w.trial, offset + system.size)
    for k in range(len(_DAMPINGS) if length > 1e-7 else 4):
        for i in range(w.matrix.size):
            w.trial[place + i] = w.point[place + i] - _DAMPINGS[k] * w.correction[i]
        call(w, system.function, w.trial, w.held, w.output)
        if _step(w, first, place) < (1 - _DAMPINGS[k] / 4) * length:
            copy(w.trial, w.point, offset + system.size)
            return True
    return False


@compiled
def _step(w: Record, first: int, place: int) -> float:
    """Puts the Newton step for the latest residuals into `w.change`, and returns its relative length."""
    for i in range(w.matrix.size):
        w.residual[i] = w.output[first + i]
    solve(w.matrix, w.residual, w.change)
    length = 0.0
    for i in range(w.matrix.size):
        length = max(length, abs(w.change[i]) / (1 + abs(w.point[place + i]))) + 0 * w.change[i]
    return length


@compiled
def _factor(w: Record, system: Record, first: int, end: int) -> bool:
    clear(w.matrix, end - first)
    for k in range(system.nonzeros):
        if first <= system.rows[k] < end and first <= system.columns[k] < end:
            w.matrix.entries[system.rows[k] - first, system.columns[k] - first] = w.output[system.size + k]
    return factor(w.matrix)
