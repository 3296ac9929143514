"""How large each margin is, and so what counts as a small difference in it."""

from typing import NamedTuple

import numpy as np

from surgelang.compiler.metadata import is_given
from surgelang.studies.sizing.evaluation import Evaluation

NEAR = 0.05  # of a margin's size: a limit with less margin may come to bind
_MILLIMETRE = 1e-3
_TOLERANCE = 1e-4  # of a margin's size
_LEAST_TOLERANCE = 1e-6  # of its size, for a margin so large that a thousandth of its unit is mere rounding
_OBJECTIVE_TOLERANCE = 1e-5  # of the objective
_ZERO = 1e-9
_LEAST_REACH, _OWN_SIZES = 1e-3, 3  # a parameter's reach is this many times its value, and this much of its range
_RELATIVE_GAP, _ABSOLUTE_GAP = 0.05, 0.01  # between a derivative and differences: of these, and of the margin's size


class Scales(NamedTuple):
    """For each limit, the objective first."""

    size: np.ndarray  # about what a margin changes by over the box
    tolerance: np.ndarray  # by how much a final design may miss
    reserve: np.ndarray  # a margin to keep in hand


def scales_at(evaluation: Evaluation, first_axis: int = 0) -> Scales:
    """A limit may be missed by a millimetre, or by less if its margin hardly moves, or by rounding if it is huge.

    The axes before `first_axis` count as fixed.
    """
    problem, margins = evaluation.problem, evaluation.margins
    # On a wide range, what counts is how a margin changes as a parameter changes by its own size.
    values = np.abs([evaluation.given[place] for place in problem.places])
    reach = np.clip(_OWN_SIZES * values / problem.steps_at(evaluation.point), _LEAST_REACH, 1)
    axes = range(first_axis, len(problem.places))
    steepest = np.abs(np.nan_to_num(evaluation.gradients(axes)) * reach[first_axis:]).max(axis=1) if axes else 0
    ranges = np.array([high - low for low, high in map(evaluation.range_of, problem.probes)])
    over_time = np.array([ranges[probes].max(initial=0.0) for probes in problem.margin_probes])
    size = np.maximum(steepest, over_time)
    size = np.where(size > _ZERO, size, np.where((margins != 0) & is_given(margins), np.abs(margins), 1))
    may_be_huge = [limit.unit != "m" and not limit.asserted for limit in problem.limits]
    tolerance = np.clip(_TOLERANCE * size, _ZERO, np.maximum(_MILLIMETRE, _LEAST_TOLERANCE * size * may_be_huge))
    tolerance[0] = _OBJECTIVE_TOLERANCE * max(size[0], abs(margins[0]))
    return Scales(size, tolerance, np.zeros(len(size)))


def derivatives_agree(evaluation: Evaluation, scales: Scales, step: float) -> bool:
    """Whether the exact derivatives of the near margins lie between the forward and the backward differences."""
    relevant = np.append(True, evaluation.margins[1:] < NEAR * scales.size[1:])
    for axis, exact in enumerate(evaluation.gradients().T[: len(evaluation.problem.free)]):
        ends = [each for each in evaluation.neighbours(axis, step) if each is not evaluation]
        differences = [(each.margins - evaluation.margins) / (each.point - evaluation.point)[axis] for each in ends]
        sides = np.array(differences or [exact])
        allowed = _RELATIVE_GAP * np.abs(sides).max(axis=0) + _ABSOLUTE_GAP * scales.size
        if ((exact < sides.min(axis=0) - allowed) | (exact > sides.max(axis=0) + allowed))[relevant].any():
            return False
    return True
