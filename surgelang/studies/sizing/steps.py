"""Finds the best design that can be built, where parameters go in steps or come from a list: branch and bound."""

import heapq
from itertools import count

import numpy as np

from surgelang.studies.sizing.local import Candidate
from surgelang.studies.sizing.search import Search
from surgelang.studies.sizing.space import on_steps
from surgelang.studies.sizing.tuning import Designs


def make_buildable(search: Search) -> None:
    """Start from the search's best design, which may lie between the steps, and leave the best one on them."""
    problem, whole, order = search.problem, search.bounds, count()
    units = {axis: problem.free.unit(values[:, None])[:, axis] for axis, values in problem.allowed.items()}
    waiting = [(search.best.objective, next(order), whole, search.best.design)] if search.best.feasible else []
    best = _checked(search, on_steps(search.best.design, units))
    for _ in range(Designs.most_nodes):
        if not waiting or (best.feasible and waiting[0][0] >= best.objective - search.scales.tolerance[0]):
            break
        _, _, bounds, start = heapq.heappop(waiting)
        relaxed = search.best_within(bounds, start)
        if not relaxed.feasible or (best.feasible and relaxed.objective >= best.objective):
            continue
        design = on_steps(relaxed.design, units)
        gaps = np.abs(design - relaxed.design)
        if gaps[axis := int(gaps.argmax())] > Designs.on_step:
            above = units[axis].searchsorted(relaxed.design[axis])
            for side, value in ((1, units[axis][above - 1]), (0, units[axis][above])):
                branch = bounds.copy()
                branch[side, axis] = value
                heapq.heappush(waiting, (relaxed.objective, next(order), branch, relaxed.design))
            continue
        known = len(search.scenarios)
        checked = _checked(search, design)
        best = min(best, checked, key=lambda each: each.rank)
        has_lost = not checked.feasible or checked.objective > relaxed.objective + search.scales.tolerance[0]
        if len(search.scenarios) > known and has_lost:
            heapq.heappush(waiting, (relaxed.objective, next(order), bounds, design))  # with its new worst cases
    else:
        search.has_untried_steps = True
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
    return search.best
