"""Descends from one design to the nearest optimum, for a fixed set of scenarios, with SciPy's SLSQP."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import count
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize, nnls

from surgelang.studies.sizing.evaluation import Bench, Trial
from surgelang.studies.sizing.facets import Facets
from surgelang.studies.sizing.scales import Scales

_PENALTY = 30.0  # on a missed limit, in objectives for each unit of scaled margin
_RESTARTS = 4
_MOST_FAILURES = 30  # trials that cannot be run, in one call of the solver
_STATIONARY = 0.02  # of the objective, over the whole range of a parameter


class Candidate(NamedTuple):
    design: np.ndarray
    margins: np.ndarray  # the worst over the scenarios; all -inf if one cannot be run
    miss: float  # the largest shortfall of a limit, in its tolerances

    @property
    def objective(self) -> float:
        return -float(self.margins[0])

    @property
    def feasible(self) -> bool:
        return self.miss <= 0.1

    @property
    def rank(self) -> tuple[bool, float]:
        return not self.feasible, self.objective if self.feasible else self.miss


class Balance(NamedTuple):
    """The first-order conditions at a design."""

    prices: np.ndarray  # of each limit: the objective saved for each unit of margin given up
    stationary: bool


class _Lost(Exception):
    """The solver has moved to a design that cannot be run, or keeps running into such designs."""


class Descent:
    """The solver's unknowns are the design, a bound on the objective, and the largest shortfall of a limit."""

    def __init__(
        self, bench: Bench, scenarios: Sequence[np.ndarray], scales: Scales, seen: Callable[[Candidate], None]
    ) -> None:
        self._bench, self._scenarios, self._scales, self._seen = bench, scenarios, scales, seen
        self._facets = [Facets(bench.problem) for _ in scenarios]
        self._owners = np.concatenate([facets.owners for facets in self._facets])
        self._size = len(bench.problem.free)
        self._best: Candidate | None = None

    def trials(self, design: np.ndarray) -> list[Trial]:
        return [self._bench.trial(np.append(design, scenario)) for scenario in self._scenarios]

    def assess(self, design: np.ndarray) -> Candidate:
        margins = np.min([trial.margins for trial in self.trials(design)], axis=0)
        miss = ((self._scales.reserve - margins) / self._scales.tolerance)[1:].max(initial=0.0)
        candidate = Candidate(design, margins, float(miss) if np.isfinite(margins[0]) else np.inf)
        if self._best is None or candidate.rank < self._best.rank:
            self._best = candidate
            self._seen(candidate)
        return candidate

    def run(self, start: np.ndarray) -> Candidate:
        self._best = None
        best = self.assess(start)
        if best.miss == np.inf or not self._size:
            return best
        penalty = _PENALTY
        for _ in range(_RESTARTS):
            before, (best, shortfall) = best, self._minimise(best, penalty)
            if not best.feasible:
                best = self._minimise(best, np.inf)[0]
                if not best.feasible and best.miss > 0.99 * before.miss:
                    break
            elif self.balance(best.design).stationary or (best is before and shortfall < 1e-6):
                break
            penalty *= 30 if shortfall >= 1e-6 else 1  # it paid to miss a limit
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
        is_limit, failures = self._owners > 0, count(1)
        slack = np.column_stack((~is_limit, is_limit)).astype(float)

        def cost(unknowns: np.ndarray) -> float:
            """A design that cannot be run costs more than the start, so that the solver steps back."""
            if self.assess(np.clip(unknowns[:-2], 0, 1)).miss < np.inf:
                return float(costs @ unknowns)
            if next(failures) == _MOST_FAILURES:
                raise _Lost
            return float(costs @ first) + 1

        def constraints(unknowns: np.ndarray) -> np.ndarray:
            candidate = self.assess(np.clip(unknowns[:-2], 0, 1))
            if candidate.miss == np.inf:
                return np.zeros(len(self._owners))
            idle = (candidate.margins / size)[self._owners] + 10
            return np.asarray(
                np.minimum(self._values(candidate.design) / size[self._owners], idle) + slack @ unknowns[-2:]
            )

        def jacobian(unknowns: np.ndarray) -> np.ndarray:
            return np.hstack((self._slopes(np.clip(unknowns[:-2], 0, 1)) / size[self._owners, None], slack))

        with suppress(_Lost):
            shortfall = minimize(
                cost,
                first,
                jac=lambda _: costs,
                method="SLSQP",
                bounds=[*[(0, 1)] * self._size, (None, None), (0, None)],
                constraints={"type": "ineq", "fun": constraints, "jac": jacobian},
                options={"ftol": 2e-6, "maxiter": 30 + 10 * self._size},
            ).x[-1]
        assert self._best
        return self._best, shortfall

    def _objective_size(self, candidate: Candidate) -> float:
        """Its own size, unless it changes far less or far more than that: a level, or a margin near zero."""
        steepest = max(np.abs(trial.gradients()[0, : self._size]).max() for trial in self.trials(candidate.design))
        return float(np.clip(abs(candidate.objective), steepest / 5, 20 * steepest)) or float(self._scales.size[0])

    def _values(self, design: np.ndarray) -> np.ndarray:
        values = [facets.values(trial) for facets, trial in zip(self._facets, self.trials(design), strict=True)]
        return np.asarray(np.concatenate(values) - self._scales.reserve[self._owners])

    def _slopes(self, design: np.ndarray) -> np.ndarray:
        trials = self.trials(design)
        if any(trial.error for trial in trials):
            raise _Lost
        return np.vstack([facets.slopes(trial) for facets, trial in zip(self._facets, trials, strict=True)])[
            :, : self._size
        ]

    def balance(self, design: np.ndarray) -> Balance:
        """Look for prices at which the binding facets and bounds cancel the objective's slope."""
        candidate, owners = self.assess(design), self._owners
        size, reach = self._scales.size.copy(), 3 * self._scales.tolerance
        size[0] = self._objective_size(candidate)
        reach[0] = candidate.margins[0] + 2e-4 * size[0]
        slopes = self._slopes(design) / size[owners, None]
        binding = np.flatnonzero(self._values(design) <= reach[owners])
        walls = np.eye(self._size)
        forces = np.vstack((slopes[binding], walls[design < 1e-6], -walls[design > 1 - 1e-6]))
        shares = np.zeros(len(forces))  # of the objective, among its facets
        shares[: len(binding)] = owners[binding] == 0
        system, wanted = np.vstack((forces.T, 100 * shares)), np.append(np.zeros(self._size), 100)
        weights, residual = nnls(system, wanted)
        prices = np.bincount(owners[binding], weights[: len(binding)], len(size)) * size[0] / size
        for limit in np.flatnonzero(prices[1:]) + 1:  # it saves nothing if the others hold the design as well
            others = np.append(owners[binding] != limit, np.ones(len(forces) - len(binding), dtype=bool))
            prices[limit] *= nnls(system[:, others], wanted)[1] > residual + 1e-4
        return Balance(prices, bool(residual < _STATIONARY))
