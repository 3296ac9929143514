"""Runs the load cases of a study: each with its own solver, side by side, and only if its parameters have changed."""

from collections.abc import Sequence
from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from surgelang.compiler.runtime.request import MOST_VALUES, RunRequest
from surgelang.compiler.runtime.trajectory import Solver, Trajectory
from surgelang.dsl.errors import Failed, Notice, SurgeError
from surgelang.studies.sizing.evaluation import Evaluation
from surgelang.studies.sizing.load_cases import Case, CaseRun, refuse_partial_end
from surgelang.studies.sizing.problem import Problem
from surgelang.studies.sizing.tuning import Runs, Verdicts
from surgelang.studies.threads import COSTLY, side_by_side

_Key = tuple[int, bytes]  # a load case, and its own coordinates of a point


class Evaluator:
    """Evaluates a study at points of the unit cube, and caches the runs.

    With delays, all runs of a load case keep to one grid, so that their differences are smooth. That is its level in
    `levels`, or else the coarsest on which its first run has the promised accuracy.

    That is its level in `levels`, or else the coarsest on which its first run has the promised accuracy.
    """

    def __init__(self, problem: Problem, solvers: Sequence[Solver], levels: Sequence[int | None] = ()) -> None:
        self.problem, self.solvers = problem, solvers
        self.levels = list(levels) or [None] * len(solvers)
        self.differentiation: Literal["exact", "differences"] = "exact"
        self.needs_both_sides = "idas" in solvers  # of its differences
        self.runs, self.fallback = 0, ""  # why IDAS took the native solver's place, if it did in any run
        self._costs = [0] * len(solvers)  # of each load case's latest run
        self._allowances = [MOST_VALUES] * len(solvers)
        self._latest: dict[bytes, Evaluation] = {}
        self._case_runs: dict[_Key, CaseRun | SurgeError] = {}
        self._memory = 0

    @property
    def is_costly(self) -> bool:
        return max(self._costs) > COSTLY

    @property
    def budget(self) -> int:
        """How many points a sample of a box may have."""
        return int(np.clip(Runs.work // (max(self._costs) or 1), Runs.fewest, Runs.most))

    def evaluate(self, point: np.ndarray) -> Evaluation:
        return self.evaluate_all([point])[0]

    def evaluate_all(self, points: Sequence[np.ndarray], by_period: Sequence[int] = ()) -> list[Evaluation]:
        """Evaluate each point. The probes in `by_period` also get their extremes between the uncertain load changes."""
        found = {key: self._latest.pop(key, None) for key in (point.tobytes() for point in points)}
        new = {key: x.copy() for x in points if not (known := found[key := x.tobytes()]) or by_period and known}
        bound = {key: self.problem.bind(point) for key, point in new.items()}
        cases = list(enumerate(self.problem.cases))
        keys = {key: [(k, point[case.axes].tobytes()) for k, case in cases] for key, point in new.items()}
        wanted = {each: p for key, p in bound.items() if isinstance(p, np.ndarray) for each in keys[key]}
        runs = self._case_runs_for(wanted, by_period)
        for key, point in new.items():
            found[key] = Evaluation(self, point, bound[key], [runs[each] for each in keys[key] if each in runs])
        evaluations = {key: each for key, each in found.items() if each}
        self._latest |= evaluations
        while len(self._latest) > Runs.remembered_points:
            del self._latest[next(iter(self._latest))]
        return [evaluations[point.tobytes()] for point in points]

    def _case_runs_for(
        self, wanted: dict[_Key, np.ndarray], by_period: Sequence[int]
    ) -> dict[_Key, CaseRun | SurgeError]:
        found = {key: self._forget(key) for key in wanted if key in self._case_runs}
        lacking = {key for key, run in found.items() if by_period and isinstance(run, CaseRun) and run.periods is None}
        missing = [key for key in wanted if key not in found or key in lacking]
        # The first run of a load case chooses the grid of the others.
        firsts = {key[0]: key for key in reversed(missing) if self._is_first(key[0])}.values()
        for keys in ([*firsts], [key for key in missing if key not in firsts]):
            jobs = {key: partial(self._run, key[0], wanted[key], by_period) for key in keys}
            found |= side_by_side(jobs, [key for key in keys if self._is_worth_a_thread(key[0])])
        self.runs += len(missing)
        self._case_runs |= found
        self._memory += sum(map(_memory, found.values()))
        while self._memory > Runs.memory:
            self._forget(next(iter(self._case_runs)))
        return found

    def _forget(self, key: _Key) -> CaseRun | SurgeError:
        self._memory -= _memory(run := self._case_runs.pop(key))
        return run

    def _is_first(self, number: int) -> bool:
        return bool(self.problem.cases[number].compiled.program.delays) and self.levels[number] is None

    def _is_worth_a_thread(self, number: int) -> bool:
        is_long = self._costs[number] > COSTLY or self.problem.cases[number].has_waves
        return self.solvers[number] == "native" and is_long

    def _run(self, number: int, p: np.ndarray, by_period: Sequence[int]) -> CaseRun | SurgeError:
        case = self.problem.cases[number]
        request = case.request(p)._replace(most_values=self._allowances[number])
        try:
            trajectory = self._solve(number, request)
            again = request._replace(grid_level=trajectory.grid_level, most_values=MOST_VALUES)
            repeat = partial(case.compiled.runner.run, again, trajectory.solver)
            run = CaseRun(case, again, trajectory, repeat, self._keeps(trajectory))
            self._inspect(run, trajectory)
        except SurgeError as error:
            if isinstance(error, Failed):
                error.run = None  # which may be large
            return error.with_traceback(None)
        refuse_partial_end(case.compiled.program, run.terminations)
        if by_period:
            run.find_periods(trajectory, by_period)
        self._allowances[number] = min(request.most_values, max(Runs.least_allowance, Runs.runaway * run.cost))
        self._costs[number], self.fallback = run.cost, self.fallback or trajectory.fallback
        return run

    def _solve(self, number: int, request: RunRequest) -> Trajectory:
        case, solver = self.problem.cases[number], self.solvers[number]
        if self._is_first(number):
            first = case.compiled.runner.run(request._replace(watched=case.watched(aim=1) or None), solver)
            self.levels[number] = (first.grid_level or 1) - 1  # the coarser of the two that agree
        return case.compiled.runner.run(request._replace(grid_level=self.levels[number]), solver)

    def _keeps(self, trajectory: Trajectory) -> bool:
        return trajectory.has_derivatives

    def _inspect(self, run: CaseRun, trajectory: Trajectory) -> None:
        """Let a subclass take more from a run, before its trajectory is dropped."""


class Findings(NamedTuple):
    """What a verdict needs of a run, beside its extremes."""

    warnings: list[Notice]
    violated: set[int]
    errors: np.ndarray  # of each probe


class Verifier(Evaluator):
    """Runs for the verdict on a search: through IDAS if it can, and on a grid that is refined afresh."""

    def __init__(self, searcher: Evaluator) -> None:
        super().__init__(searcher.problem, searcher.solvers, searcher.levels)
        self.differentiation, self.needs_both_sides = searcher.differentiation, True
        self.finest = list(searcher.levels)  # that each load case has needed
        self.findings: dict[CaseRun, Findings] = {}
        self._count = 1  # of the runs with waves in one verdict

    def evaluate_all(self, points: Sequence[np.ndarray], by_period: Sequence[int] = ()) -> list[Evaluation]:
        cases = [case for case in self.problem.cases if case.has_waves]
        self._count = sum(len({point[case.axes].tobytes() for point in points}) for case in cases)
        return super().evaluate_all(points, by_period)

    def _is_worth_a_thread(self, number: int) -> bool:
        return self.problem.cases[number].has_waves and super()._is_worth_a_thread(number)

    def _solve(self, number: int, request: RunRequest) -> Trajectory:
        case = self.problem.cases[number]
        request = request._replace(most_values=MOST_VALUES if case.has_waves else request.most_values)
        if case.compiled.program.delays:
            watched = [*case.compiled.runner.watched, *case.watched(Verdicts.aim)]
            request = request._replace(watched=watched, least_grid_level=1 + (self.levels[number] or 0))
        trajectory = case.compiled.runner.verified(request, self.solvers[number], self._count)
        if trajectory.grid_level is not None:
            self.finest[number] = max(self.finest[number] or 0, trajectory.grid_level)
        return trajectory

    def _keeps(self, trajectory: Trajectory) -> bool:
        return trajectory.solver == "idas" or trajectory.stored_values < Runs.largest_kept

    def _inspect(self, run: CaseRun, trajectory: Trajectory) -> None:
        warnings = run.case.run_data(run.request, trajectory).warnings
        self.findings[run] = Findings(warnings, trajectory.violated, _errors(run.case, trajectory))


def _errors(case: Case, trajectory: Trajectory) -> np.ndarray:
    errors = trajectory.errors
    return np.array([errors[x.row][int(x.kind == "highest")] if x.sign and x.row in errors else 0 for x in case.probes])


def _memory(run: CaseRun | SurgeError) -> int:
    return run.memory if isinstance(run, CaseRun) else Runs.least_entry
