"""Rounds a design to the digits that are printed, so that what is built is what was checked."""

import numpy as np

from surgelang.studies.sizing.envelopes import tightened
from surgelang.studies.sizing.scales import scales_at
from surgelang.studies.sizing.search import Search
from surgelang.studies.sizing.space import on_steps

_DIGITS = range(5, 13)
_SHARE = 0.5  # of a limit's tolerance, which rounding may use


def check_tolerances(search: Search, design: np.ndarray) -> np.ndarray:
    """By how much each limit may be missed when the design is checked by itself, with nothing free."""
    evaluation = search.descent().evaluations(design)[0]
    return np.asarray(np.minimum(search.scales.tolerance, scales_at(evaluation, len(design)).tolerance))


def rounded_design(search: Search) -> np.ndarray:
    """Each value gets five digits, or more if a limit would feel the difference."""
    assert search.best
    problem, (design, margins, miss) = search.problem, search.best
    if miss == np.inf or not len(design):
        return design
    asserted = np.array([limit.asserted for limit in problem.limits])
    room = np.maximum(margins, 0) + _SHARE * check_tolerances(search, design) * ~asserted
    room[[0, *(limit for envelope in problem.envelopes for limit in envelope.limits)]] = np.inf
    gradients = np.max([np.abs(each.gradients(range(len(design)))) for each in search.descent().evaluations(design)], 0)
    effects, values = np.nan_to_num(gradients) / problem.free.derivatives(design), problem.free.values(design)
    for axis in np.flatnonzero(problem.chosen).tolist():
        for digits in _DIGITS:
            value = float(f"{values[axis]:.{digits}g}")
            if (effects[:, axis] * abs(value - values[axis]) * len(design) <= room).all():
                break
        values[axis] = values[axis] if axis in problem.allowed else value
    rounded = problem.free.unit(on_steps(values, problem.allowed))
    if (candidate := search.descent(quiet=True).assess(rounded)).miss == np.inf:
        rounded, candidate = design, search.best
    return tightened(problem, rounded, candidate.margins)
