"""How large each margin is, and so what counts as a small difference in it."""

from typing import NamedTuple

import numpy as np

from surgelang.studies.sizing.evaluation import Trial

_MILLIMETRE = 1e-3


class Scales(NamedTuple):
    """For each limit, the objective first."""

    size: np.ndarray  # about what a margin changes by over the box
    tolerance: np.ndarray  # by how much a final design may miss
    reserve: np.ndarray  # a margin to keep in hand


def scales_at(trial: Trial) -> Scales:
    """A limit may be missed by a millimetre, or by less if its margin hardly moves, or by rounding if it is huge."""
    problem = trial.problem
    # On a wide range, what counts is how a margin changes as a parameter changes by its own size.
    values = np.abs([trial.given[place] for place in problem.places])
    reach = np.clip(3 * values / problem.steps_at(trial.point), 1e-3, 1)
    steepest = np.abs(np.nan_to_num(trial.gradients()) * reach).max(axis=1, initial=0) if problem.places else 0
    ranges = np.array([np.ptp(trial.trajectory.samples(probe.row)[1]) for probe in problem.probes])
    swings = np.array([ranges[probes].max(initial=0.0) for probes in problem.margin_probes])
    size = np.maximum(steepest, np.where(swings < 1e8, swings, 0))
    size = np.where(size > 1e-9, size, np.where((trial.margins != 0) & (trial.margins < 1e8), np.abs(trial.margins), 1))
    may_be_huge = [limit.unit != "m" and not limit.asserted for limit in problem.limits]
    tolerance = np.clip(1e-4 * size, 1e-9, np.maximum(_MILLIMETRE, 1e-6 * size * may_be_huge))
    tolerance[0] = 1e-5 * max(size[0], abs(trial.margins[0]))
    return Scales(size, tolerance, np.zeros(len(size)))


def slopes_agree(trial: Trial, scales: Scales, step: float) -> bool:
    """Whether the exact slopes of the margins that matter lie between those to either side, as at a kink they do."""
    relevant = np.append(True, trial.margins[1:] < 0.05 * scales.size[1:])
    for axis, exact in enumerate(trial.gradients().T[: len(trial.problem.free)]):
        ends = [each for each in trial.neighbours(axis, step) if each is not trial]
        sides = np.array(
            [(each.margins - trial.margins) / (each.point - trial.point)[axis] for each in ends] or [exact]
        )
        allowed = 0.05 * np.abs(sides).max(axis=0) + 0.01 * scales.size
        if ((exact < sides.min(axis=0) - allowed) | (exact > sides.max(axis=0) + allowed))[relevant].any():
            return False
    return True
