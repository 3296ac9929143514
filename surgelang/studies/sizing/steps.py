"""Finds the best design that can be built, where parameters go in steps or come from a list: branch and bound."""

import heapq
from itertools import count

import numpy as np

from surgelang.studies.sizing.local import Candidate
from surgelang.studies.sizing.search import Search
from surgelang.studies.sizing.space import on_steps

_MOST_NODES = 300
_ON_VALUE = 1e-6  # of a range


def make_buildable(search: Search) -> None:
    """Start from the search's best design, which may lie between the steps, and leave the best one on them."""
    assert search.best
    problem, whole, order = search.problem, search.bounds, count()
    units = {axis: problem.free.unit(values[:, None])[:, axis] for axis, values in problem.allowed.items()}
    waiting = [(search.best.objective, next(order), whole, search.best.design)] if search.best.feasible else []
    best = _checked(search, on_steps(search.best.design, units))
    for _ in range(_MOST_NODES):
        if not waiting or (best.feasible and waiting[0][0] >= best.objective - search.scales.tolerance[0]):
            break
        _, _, bounds, start = heapq.heappop(waiting)
        relaxed = search.best_within(bounds, start)
        if not relaxed.feasible or (best.feasible and relaxed.objective >= best.objective):
            continue
        design = on_steps(relaxed.design, units)
        gaps = np.abs(design - relaxed.design)
        if gaps[axis := int(gaps.argmax())] > _ON_VALUE:
            above = units[axis].searchsorted(relaxed.design[axis])
            for side, value in ((1, units[axis][above - 1]), (0, units[axis][above])):
                branch = bounds.copy()
                branch[side, axis] = value
                heapq.heappush(waiting, (relaxed.objective, next(order), branch, relaxed.design))
            continue
        known = len(search.scenarios)
        checked = _checked(search, design)
        best = min(best, checked, key=lambda each: each.rank)
        if len(search.scenarios) > known and not checked.rank <= (
            False,
            relaxed.objective + search.scales.tolerance[0],
        ):
            heapq.heappush(waiting, (relaxed.objective, next(order), bounds, design))  # with its new worst cases
    else:
        search.exhausted = True
    search.bounds = _fixed(search, best.design)
    search.best = search.descent().assess(best.design)


def _fixed(search: Search, design: np.ndarray) -> np.ndarray:
    bounds, axes = np.array([np.zeros(len(design)), np.ones(len(design))]), list(search.problem.allowed)
    bounds[:, axes] = design[axes]
    return bounds


def _checked(search: Search, design: np.ndarray) -> Candidate:
    """The best design with these stepped values, after a full search for its worst cases."""
    if search.best_within(_fixed(search, design), design).feasible:
        search.make_robust()
    assert search.best
    return search.best
