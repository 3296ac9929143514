"""Splits each margin into smooth facets, whose least is the margin.

A margin has a kink where two peaks trade places, or where a min or max changes sides, and the optimum often lies on
one. Each choice of a side and of a peak is a facet, and the solver gets them all as constraints of their own.
"""

from itertools import product

import numpy as np
from scipy.optimize import linear_sum_assignment

from surgelang.studies.sizing.evaluation import RIVALS, Trial
from surgelang.studies.sizing.problem import Problem

_MOST_CHOICES = 27  # of peaks, for one branch


class Facets:
    """Follows the peaks from one trial to the next, so that each facet keeps its number."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._times = np.full((len(problem.probes), RIVALS), np.nan)
        # For each choice of a seat for some probes, the facets that it gives and their branches.
        self._choices: dict[tuple[tuple[int, int], ...], list[tuple[int, int]]] = {}
        branches: list[int] = []
        for branch, probes in enumerate(problem.branch_probes):
            followed = probes if RIVALS ** len(probes) <= _MOST_CHOICES else []
            for seats in product(range(RIVALS), repeat=len(followed)):
                self._choices.setdefault(tuple(zip(followed, seats, strict=True)), []).append((len(branches), branch))
                branches.append(branch)
        self.owners = problem.owners[branches]

    def values(self, trial: Trial) -> np.ndarray:
        """Infinite for a facet that plays no part here."""
        return self._evaluate(trial, with_slopes=False)[0]

    def slopes(self, trial: Trial) -> np.ndarray:
        """[facet, axis]. The trial becomes the one in which peaks are recognised."""
        slopes = self._evaluate(trial, with_slopes=True)[1]
        self._times = np.array(
            [
                [peaks[k].location.time if k >= 0 else np.nan for k in row]
                for row, peaks in zip(self._seating(trial), trial.peaks, strict=True)
            ]
        ).reshape(self._times.shape)
        return slopes

    def _seating(self, trial: Trial) -> np.ndarray:
        """[probe, seat]: the peak that is nearest in time to the one last seated there, or -1."""
        seating = np.full(self._times.shape, -1)
        span = trial.trajectory.stop - trial.trajectory.start
        for probe, peaks in enumerate(trial.peaks):
            distances = np.abs(self._times[probe, :, None] - [peak.location.time for peak in peaks])
            seats, chosen = linear_sum_assignment(np.sqrt(np.nan_to_num(distances, nan=span)))
            seating[probe, seats] = chosen
        return seating

    def _evaluate(self, trial: Trial, with_slopes: bool) -> tuple[np.ndarray, np.ndarray]:
        problem, seating = self._problem, self._seating(trial)
        values, slopes = np.full(len(self.owners), np.inf), np.zeros((len(self.owners), len(trial.point)))
        for choice, members in self._choices.items():
            picks = [0] * len(trial.peaks)
            for probe, seat in choice:
                picks[probe] = seating[probe, seat]
            if -1 in picks:
                continue
            facets, branches = map(list, zip(*members, strict=True))
            extremes = np.array([peaks[pick].value for peaks, pick in zip(trial.peaks, picks, strict=True)])
            values[facets] = problem.branches(trial.p, extremes)[branches]
            if with_slopes:
                dp, by_probe = trial.slopes
                chosen = np.array([each[pick] for each, pick in zip(by_probe, picks, strict=False)])
                slopes[facets] = problem.branch_slopes(trial.p, extremes, dp, chosen)[branches]
        # A facet below its margin belongs to a kink that bends the other way, and restrains nothing.
        idle = ~(values >= trial.margins[self.owners] - 1e-12 * np.abs(trial.margins[self.owners])) | (
            values > 1e8 + trial.margins[self.owners]
        )
        values[idle], slopes[idle] = np.inf, 0
        return values, np.nan_to_num(slopes, posinf=0, neginf=0)
