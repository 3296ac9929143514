"""Splits each margin into smooth facets, whose least is the margin.

A margin has a kink where two peaks trade places, or where a min or max changes sides, and the optimum often lies on
one. Each choice of a side and of a peak is a facet, and the solver gets them all as constraints of their own.
"""

from itertools import product

import numpy as np
from scipy.optimize import linear_sum_assignment

from surgelang.compiler.metadata import is_given
from surgelang.studies.sizing.evaluation import FOLLOWED_PEAKS, Evaluation
from surgelang.studies.sizing.problem import Problem

_MOST_CHOICES = 27  # of peaks, for one branch
_ROUNDING = 1e-12


class Facets:
    """Follows the peaks from one evaluation to the next, so that each facet keeps its number."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._times = np.full((len(problem.probes), FOLLOWED_PEAKS), np.nan)
        # For each choice of a track for some probes, the facets that it gives and their branches.
        self._choices: dict[tuple[tuple[int, int], ...], list[tuple[int, int]]] = {}
        branches: list[int] = []
        for branch, probes in enumerate(problem.branch_probes):
            followed = probes if FOLLOWED_PEAKS ** len(probes) <= _MOST_CHOICES else []
            for tracks in product(range(FOLLOWED_PEAKS), repeat=len(followed)):
                self._choices.setdefault(tuple(zip(followed, tracks, strict=True)), []).append((len(branches), branch))
                branches.append(branch)
        self.owners = problem.owners[branches]

    def values(self, evaluation: Evaluation) -> np.ndarray:
        """Infinite for a facet that plays no part here."""
        return self._evaluate(evaluation, with_jacobian=False)[0]

    def jacobian(self, evaluation: Evaluation) -> np.ndarray:
        """[facet, axis]. The evaluation becomes the one in which peaks are recognised."""
        jacobian = self._evaluate(evaluation, with_jacobian=True)[1]
        self._times = np.array(
            [
                [peaks[k].location.time if k >= 0 else np.nan for k in row]
                for row, peaks in zip(self._matched_peaks(evaluation), evaluation.peaks, strict=True)
            ]
        ).reshape(self._times.shape)
        return jacobian

    def _matched_peaks(self, evaluation: Evaluation) -> np.ndarray:
        """[probe, track]: the peak that is nearest in time to the one that the track last followed, or -1."""
        matched = np.full(self._times.shape, -1)
        span = evaluation.trajectory.stop - evaluation.trajectory.start
        for probe, peaks in enumerate(evaluation.peaks):
            distances = np.abs(self._times[probe, :, None] - [peak.location.time for peak in peaks])
            tracks, chosen = linear_sum_assignment(np.sqrt(np.nan_to_num(distances, nan=span)))
            matched[probe, tracks] = chosen
        return matched

    def _evaluate(self, evaluation: Evaluation, with_jacobian: bool) -> tuple[np.ndarray, np.ndarray]:
        problem, matched = self._problem, self._matched_peaks(evaluation)
        values, jacobian = np.full(len(self.owners), np.inf), np.zeros((len(self.owners), len(evaluation.point)))
        for choice, members in self._choices.items():
            picks = [0] * len(evaluation.peaks)
            for probe, track in choice:
                picks[probe] = matched[probe, track]
            if -1 in picks:
                continue
            facets, branches = map(list, zip(*members, strict=True))
            extremes = np.array([peaks[pick].value for peaks, pick in zip(evaluation.peaks, picks, strict=True)])
            values[facets] = problem.branches(evaluation.p, extremes)[branches]
            if with_jacobian:
                dp, by_probe = evaluation.derivatives
                chosen = np.array([each[pick] for each, pick in zip(by_probe, picks, strict=False)])
                jacobian[facets] = problem.branch_jacobian(evaluation.p, extremes, dp, chosen)[branches]
        # A facet below its margin is the losing side of a max, so it is no constraint.
        margins = evaluation.margins[self.owners]
        idle = ~(values >= margins - _ROUNDING * np.abs(margins)) | ~is_given(values)
        values[idle], jacobian[idle] = np.inf, 0
        return values, np.nan_to_num(jacobian, posinf=0, neginf=0)
