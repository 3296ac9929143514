"""Has a search's design run afresh, and lets the search go on where those runs differ from its own."""

import numpy as np

from surgelang.studies.sizing.evaluator import Evaluator, Verifier
from surgelang.studies.sizing.search import Search
from surgelang.studies.sizing.tuning import Tolerances, Verdicts
from surgelang.studies.sizing.verdict import Verdict


def confirmed(search: Search) -> Verdict:
    """Return the verdict on the search's last design, or on an earlier one if only that meets the limits."""
    problem, verifier = search.problem, Verifier(search.evaluator)
    verdict = Verdict(search.result(), search.evaluator, verifier)
    if problem.has_waves and len(problem.uncertain) and _was_too_coarse(verdict):
        # On its coarse grid, the search may have taken the wrong one of two nearly equal worst cases.
        levels = [level and level - 1 for level in verifier.finest]
        if levels != search.evaluator.levels:
            search.look_again(Evaluator(problem, search.evaluator.solvers, levels))
            verdict = Verdict(search.result(), search.evaluator, verifier)
    for _ in range(Verdicts.polishes if len(problem.free) else 0):
        if (reserve := _reserve(verdict)) is None:
            break
        search.polish(search.evaluator if problem.has_waves else verifier, reserve)
        if not (search.best.feasible or verdict.missed.any()):  # a limit that leaves no room for a reserve
            break
        if not (later := Verdict(search.result(), verdict.searcher, verifier)).missed.any() or verdict.missed.any():
            verdict = later
    return verdict


def _was_too_coarse(verdict: Verdict) -> bool:
    """Whether the search's runs differ from the verdict's by more than their noise, on a limit that matters."""
    scales, own = verdict.result.scales, verdict.searcher.evaluate_all([each.point for each in verdict.evaluations])
    gaps = np.abs([a.margins - b.margins for a, b in zip(own, verdict.evaluations, strict=True)]).max(axis=0)
    matters = verdict.problem.uncertain_axes.any(axis=1) & (verdict.margins < Tolerances.near * scales.size)
    return bool((gaps > scales.tolerance)[matters & verdict.problem.on_waves].any())


def _reserve(verdict: Verdict) -> np.ndarray | None:
    """Return the margins that another descent should keep, if one is needed.

    On a rigid plant that descent runs through IDAS, like the verdict. With waves it keeps to its coarse grid, so it
    must also keep what that grid overstates a margin by, and the error of the verdict's own runs.
    """
    (size, tolerance, allowed, reserve), best = verdict.result.scales, verdict.result.best
    doubtful = verdict.doubtful | (verdict.margins < verdict.errors) & (verdict.errors > allowed)
    doubtful[0] = False
    if not verdict.problem.has_waves:
        return reserve + Verdicts.reserve * tolerance * doubtful if doubtful.any() and best.feasible else None
    wanted = Verdicts.errors_in_hand * verdict.errors + Verdicts.reserve * tolerance
    matters = verdict.problem.on_waves & (np.minimum(verdict.margins, best.margins) < Tolerances.near * size)
    matters &= verdict.margins != 0  # a value that rests on its limit has nothing to give
    matters[0] = False
    binds = matters & (best.margins - reserve < Tolerances.binding * tolerance)
    is_wasteful = (binds & (verdict.margins > wanted + Verdicts.needless * (verdict.errors + tolerance))).any()
    is_hopeless = not best.feasible and (verdict.margins < -Tolerances.near * size)[1:].any()
    if is_hopeless or not (doubtful.any() or is_wasteful):
        return None
    rigid = reserve + Verdicts.reserve * tolerance * doubtful
    return np.where(matters, best.margins - verdict.margins + wanted, rigid)
