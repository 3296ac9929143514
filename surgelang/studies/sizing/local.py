"""Descends from one design to the nearest optimum, for a fixed set of scenarios, with SciPy's SLSQP."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import count
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize, nnls

from surgelang.studies.sizing.evaluation import Evaluation, Evaluator
from surgelang.studies.sizing.facets import Facets, Follower
from surgelang.studies.sizing.scales import Scales

_PENALTY = 30.0  # on a missed limit, in objectives for each unit of scaled margin
_RESTARTS = 4
_MOST_FAILURES = 30  # evaluations that cannot be run, in one call of the solver
_LONG_LINE_SEARCH = 4  # trials
_STATIONARY = 0.02  # of the objective, over the whole range of a parameter
_FEASIBLE = 0.1  # of a limit's tolerance: the shortfall that a search accepts
BINDING = 3  # tolerances: a limit with less margin binds
_NO_SHORTFALL = 1e-6  # scaled
_PENALTY_GROWTH = 30
_PROGRESS = 0.99  # a restart must leave less than this share of the shortfall
_IDLE = 10  # scaled margins above its limit's: the value that stands in for a facet which plays no part
_FAR = 1e6  # the largest scaled margin that the solver is shown
_PRECISION = 2e-6  # of the scaled objective
_ITERATIONS, _ITERATIONS_PER_PARAMETER = 30, 10
_STILL, _STILL_ITERATIONS = 1e-7, 3  # the solver is stuck if its unknowns move less than this in so many
_OBJECTIVE_SIZES = (0.2, 20)  # the least and the greatest, in units of its steepest derivative
_TIED = 2e-4  # of the objective's size: a facet of it that is this near counts too
_ON_BOUND = 1e-6  # of a range
_WEIGHT = 100  # of the condition that the objective's multipliers add up to one


class Candidate(NamedTuple):
    design: np.ndarray
    margins: np.ndarray  # the worst over the scenarios; all -inf if one cannot be run
    miss: float  # the largest shortfall of a limit, in its tolerances

    @property
    def objective(self) -> float:
        return -float(self.margins[0])

    @property
    def feasible(self) -> bool:
        return self.miss <= _FEASIBLE

    @property
    def rank(self) -> tuple[bool, float]:
        return not self.feasible, self.objective if self.feasible else self.miss


class Optimality(NamedTuple):
    """The first-order (KKT) conditions at a design."""

    needed: np.ndarray  # whether each limit has a multiplier
    stationary: bool


class _Unrunnable(Exception):
    """The solver has moved to a design that cannot be run, or keeps running into such designs."""


class _Stuck(Exception):
    """The solver's line searches keep ending where they began, as noise in the runs can make them."""


class Descent:
    """The solver's unknowns are the design, a bound on the objective, and the largest shortfall of a limit."""

    def __init__(
        self,
        evaluator: Evaluator,
        facets: Facets,
        scenarios: Sequence[np.ndarray],
        scales: Scales,
        bounds: np.ndarray,
        seen: Callable[[Candidate], None],
    ) -> None:
        self._evaluator, self._scenarios, self._scales, self._seen = evaluator, scenarios, scales, seen
        self._bounds = bounds
        self._followers = [Follower(facets) for _ in scenarios]
        self._owners = np.tile(facets.owners, len(scenarios))
        self._size = len(evaluator.problem.free)
        self._best: Candidate | None = None

    def evaluations(self, design: np.ndarray) -> list[Evaluation]:
        return self._evaluator.evaluate_all([np.concatenate((design, scenario)) for scenario in self._scenarios])

    def assess(self, design: np.ndarray) -> Candidate:
        margins = np.min([evaluation.margins for evaluation in self.evaluations(design)], axis=0)
        miss = ((self._scales.reserve - margins) / self._scales.tolerance)[1:].max(initial=0.0)
        candidate = Candidate(design, margins, float(miss) if np.isfinite(margins[0]) else np.inf)
        if self._best is None or candidate.rank < self._best.rank:
            self._best = candidate
            self._seen(candidate)
        return candidate

    def run(self, start: np.ndarray) -> Candidate:
        self._best = None
        best = self.assess(start)
        if best.miss == np.inf or (self._bounds[0] == self._bounds[1]).all():
            return best
        penalty = _PENALTY
        for _ in range(_RESTARTS):
            before, (best, shortfall) = best, self._minimise(best, penalty)
            if not best.feasible:
                best = self._minimise(best, np.inf)[0]
                if not best.feasible and best.miss > _PROGRESS * before.miss:
                    break
            elif self.optimality(best.design).stationary or (best is before and shortfall < _NO_SHORTFALL):
                break
            penalty *= _PENALTY_GROWTH if shortfall >= _NO_SHORTFALL else 1  # it paid to miss a limit
        return best

    def _minimise(self, start: Candidate, penalty: float) -> tuple[Candidate, float]:
        """The best design seen so far, and the shortfall at which the solver ended.

        An infinite penalty leaves the objective out.
        """
        size = self._scales.size.copy()
        size[0] = self._objective_size(start)
        shortfall = ((self._scales.reserve - start.margins) / size)[1:].max(initial=0.0)
        costs = np.array([*np.zeros(self._size), *((0.0, 1.0) if penalty == np.inf else (1.0, penalty))])
        first = np.append(start.design, [start.objective / size[0], shortfall])
        is_limit, failures, trials = self._owners > 0, count(1), 0
        path: list[np.ndarray] = []
        slack = np.column_stack((~is_limit, is_limit)).astype(float)

        def cost(unknowns: np.ndarray) -> float:
            """A design that cannot be run costs more than the start, so that the solver steps back."""
            nonlocal trials
            trials += 1
            if trials > _LONG_LINE_SEARCH:  # a sign that the derivatives are too rough
                self._evaluator.needs_both_sides = True
            if self.assess(np.clip(unknowns[:-2], *self._bounds)).miss < np.inf:
                return float(costs @ unknowns)
            if next(failures) == _MOST_FAILURES:
                raise _Unrunnable
            return float(costs @ first) + 1

        def constraints(unknowns: np.ndarray) -> np.ndarray:
            candidate = self.assess(np.clip(unknowns[:-2], *self._bounds))
            if candidate.miss == np.inf:
                return np.zeros(len(self._owners))
            idle = np.minimum(candidate.margins / size, _FAR)[self._owners] + _IDLE
            return np.asarray(
                np.minimum(self._values(candidate.design) / size[self._owners], idle) + slack @ unknowns[-2:]
            )

        def jacobian(unknowns: np.ndarray) -> np.ndarray:
            nonlocal trials, shortfall
            trials = 0
            path.append(unknowns.copy())
            if len(path) >= _STILL_ITERATIONS and np.ptp(path[-_STILL_ITERATIONS:], axis=0).max() < _STILL:
                shortfall = unknowns[-1]
                raise _Stuck
            return np.hstack((self._jacobian(np.clip(unknowns[:-2], *self._bounds)) / size[self._owners, None], slack))

        with suppress(_Unrunnable, _Stuck):
            shortfall = minimize(
                cost,
                first,
                jac=lambda _: costs,
                method="SLSQP",
                bounds=[*self._bounds.T, (None, None), (0, None)],
                constraints={"type": "ineq", "fun": constraints, "jac": jacobian},
                options={"ftol": _PRECISION, "maxiter": _ITERATIONS + _ITERATIONS_PER_PARAMETER * self._size},
            ).x[-1]
        assert self._best
        return self._best, shortfall

    def _objective_size(self, candidate: Candidate) -> float:
        """Its own size, unless it changes far less or far more than that: a level, or a margin near zero."""
        steepest = max(
            np.abs(evaluation.gradients(range(self._size))[0]).max()
            for evaluation in self.evaluations(candidate.design)
        )
        return float(np.clip(abs(candidate.objective), *np.multiply(steepest, _OBJECTIVE_SIZES))) or float(
            self._scales.size[0]
        )

    def _values(self, design: np.ndarray) -> np.ndarray:
        values = [
            each.values(evaluation) for each, evaluation in zip(self._followers, self.evaluations(design), strict=True)
        ]
        return np.asarray(np.concatenate(values) - self._scales.reserve[self._owners])

    def _jacobian(self, design: np.ndarray) -> np.ndarray:
        evaluations = self.evaluations(design)
        if any(evaluation.error for evaluation in evaluations):
            raise _Unrunnable
        return np.vstack(
            [each.jacobian(evaluation) for each, evaluation in zip(self._followers, evaluations, strict=True)]
        )

    def optimality(self, design: np.ndarray) -> Optimality:
        """Look for Lagrange multipliers with which the binding facets and bounds cancel the objective's gradient."""
        candidate, owners = self.assess(design), self._owners
        size, reach = self._scales.size.copy(), BINDING * self._scales.tolerance
        size[0] = self._objective_size(candidate)
        reach[0] = candidate.margins[0] + _TIED * size[0]
        jacobian = self._jacobian(design) / size[owners, None]
        binding = np.flatnonzero(self._values(design) <= reach[owners])
        bounds = np.eye(self._size)
        gradients = np.vstack(
            (
                jacobian[binding],
                bounds[design < self._bounds[0] + _ON_BOUND],
                -bounds[design > self._bounds[1] - _ON_BOUND],
            )
        )
        shares = np.zeros(len(gradients))  # of the objective, among its facets
        shares[: len(binding)] = owners[binding] == 0
        system, wanted = np.vstack((gradients.T, _WEIGHT * shares)), np.append(np.zeros(self._size), _WEIGHT)
        weights, residual = nnls(system, wanted)
        needed = np.bincount(owners[binding], weights[: len(binding)], len(size)) > 0
        return Optimality(needed, bool(residual < _STATIONARY))
