"""Runs a study at one choice of its free and uncertain parameters."""

from collections.abc import Iterable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache, cached_property
from typing import Literal, NamedTuple

import numpy as np

from surgelang.compiler.interpreter import core_count
from surgelang.compiler.metadata import is_given
from surgelang.compiler.runtime.events import reselect_states
from surgelang.compiler.runtime.initialization import initialize
from surgelang.compiler.runtime.linear.modes import least_damping
from surgelang.compiler.runtime.parameters import StructureChanged
from surgelang.compiler.runtime.request import MOST_VALUES
from surgelang.compiler.runtime.trajectory import Location, Peaks, Solver, Trajectory
from surgelang.dsl.errors import SurgeError
from surgelang.studies.sizing.load_cases import refuse_partial_end
from surgelang.studies.sizing.problem import FOLLOWED_PEAKS, Probe, Problem
from surgelang.studies.sizing.space import structure_changed

_BAND = 0.25  # of a signal's range: a peak that is lower by more is not followed
_LEAST_BUDGET = MOST_VALUES // 10
_NO_MARGIN = "It can steer by a constraint, or by assert(a <= b) outside a when, but not by a run that fails"
_STEP, _ONE_SIDED_STEP = 1e-3, 3e-4  # in the unit cube, for differences
_SAME_PEAK = 0.005  # of the run: how far such a step may move a peak
_DAMPING_STEP = 1e-6
_MOST_WORK = 100  # times that of the cheapest run: an evaluation that takes more counts as one that fails
_COSTLY = 20_000  # stored values of a run: about half a millisecond
_REMEMBERED = 64  # evaluations


class Derivatives(NamedTuple):
    """Along the axes of the unit cube."""

    p: np.ndarray  # [parameter, axis]
    peaks: np.ndarray  # [probe, peak, axis]


class Evaluation:
    """A point of the unit cube, free parameters first. `error` says why it could not be run, if so."""

    def __init__(self, evaluator: "Evaluator", point: np.ndarray, ahead: "Future[Trajectory] | None") -> None:
        self.point, self._evaluator = point, evaluator
        problem = self.problem = evaluator.problem
        self.given = problem.given_at(point)
        self.error: SurgeError | None = None
        self._differenced: set[int] = set()
        try:
            self.trajectory = ahead.result() if ahead else evaluator.run(point)
            evaluator.most_values = min(
                evaluator.most_values, max(_LEAST_BUDGET, _MOST_WORK * self.trajectory.stored_values)
            )
            evaluator.run_size = self.trajectory.stored_values
            self.p, self.peaks = self.trajectory.p, self._peaks()
            self.margins = problem.margins(self.p, self.extremes)
        except StructureChanged as change:
            raise structure_changed(change, problem.compiled) from None
        except SurgeError as error:
            self.error, self.margins = error, np.full(len(problem.limits), -np.inf)
            declarations = problem.compiled.program.parameters.declarations
            if values := ", ".join(f"{declarations[k].name} = {self.given[k]:.6g}" for k in problem.places):
                error.hint += f"\nnote: the search tried {values}. {_NO_MARGIN}"
        else:
            refuse_partial_end(problem.compiled.program, self.trajectory.terminations)

    @property
    def extremes(self) -> np.ndarray:
        return self.peaks.values[:, 0].copy()

    def range_of(self, probe: Probe) -> tuple[float, float]:
        """About the least and the greatest finite value of a probe's signal."""
        values = self.trajectory.samples(probe.row)[1]
        values = values[is_given(values)]
        return (float(values.min()), float(values.max())) if values.size else (0.0, 0.0)

    def _peaks(self) -> Peaks:
        """For each probe the extreme itself, then the lesser peaks that might overtake it."""
        trajectory, (numbers, rows, signs, ceilings) = self.trajectory, self.problem.varying
        values, times, locations = trajectory.troughs(rows, signs, ceilings, _BAND, FOLLOWED_PEAKS)
        peaks = Peaks(values * signs[:, None], times, locations)
        if len(numbers) == len(self.problem.probes):
            return peaks
        values, times = np.full((2, len(self.problem.probes), FOLLOWED_PEAKS), np.nan)
        values[numbers], times[numbers] = peaks.values, peaks.times
        places = dict(zip(numbers, locations, strict=False))
        for k, probe in enumerate(self.problem.probes):
            if probe.kind == "final":
                values[k, 0], times[k, 0] = trajectory.first_and_last(np.array([probe.row]))[1, 0], trajectory.stop
                places[k] = [Location(-1, "after", trajectory.stop)]
            elif probe.kind == "damping":
                values[k, 0], times[k, 0], places[k] = self._damping(probe, self.point), trajectory.start, []
        return Peaks(values, times, [places.get(k, []) for k in range(len(values))])

    @cached_property
    def exact_derivatives(self) -> Derivatives | None:
        """None if there are none. Only IDAS's runs without delays have them."""
        problem, trajectory, located = self.problem, self.trajectory, self.peaks.locations
        if not trajectory.has_derivatives:
            return None
        asked = [(probe.row, each) for probe, row in zip(problem.probes, located, strict=True) for each in row]
        try:
            with np.errstate(all="ignore"):
                dp = problem.parameter_derivatives(self.point)
                found, dp = trajectory.derivatives(problem.parameter_jacobian, dp, asked)
        except SurgeError:
            return None
        peaks = np.zeros((*self.peaks.values.shape, len(self.point)))
        peaks[np.arange(FOLLOWED_PEAKS) < np.array([len(row) for row in located]).reshape(-1, 1)] = found
        for k, probe in enumerate(problem.probes):
            if probe.kind == "damping":
                peaks[k, 0] = [self._damping_derivative(probe, axis) for axis in range(len(self.point))]
        return Derivatives(dp, peaks) if np.isfinite(peaks).all() else None

    def _damping(self, probe: Probe, point: np.ndarray) -> float:
        engine = self.problem.engine
        start = initialize(engine, engine.binder.values(self.problem.given_at(point)), self.problem.time_span[0])[1]
        return least_damping(engine, reselect_states(engine, start), probe.text)

    def _damping_derivative(self, probe: Probe, axis: int) -> float:
        """Eigenvalues carry no error of integration, so a tiny difference is as good as a derivative."""
        step = _DAMPING_STEP if self.point[axis] < 0.5 else -_DAMPING_STEP
        try:
            moved = self._damping(probe, self.point + step * (np.arange(len(self.point)) == axis))
        except SurgeError:
            return np.nan
        return (moved - self.peaks.values[self.problem.probes.index(probe), 0]) / step

    @cached_property
    def _differences(self) -> Derivatives:
        peaks = np.zeros((*self.peaks.values.shape, len(self.point)))
        return Derivatives(self.problem.parameter_derivatives(self.point), peaks)

    def finite_differences(self, axes: Iterable[int]) -> Derivatives:
        """From runs nearby, whose peaks are matched by time. Only these axes are sure to be filled."""
        problem, found = self.problem, self._differences
        groups = problem.groups(tuple(axis for axis in axes if axis not in self._differenced))
        self._differenced.update(*groups)
        others = self._beside(
            [{axis: self._steps(axis)[side] for axis in group} for group in groups for side in (0, 1)]
        )
        for group, low, high in zip(groups, others[::2], others[1::2], strict=True):
            if (low.point == high.point)[
                group
            ].any():  # a design beside this one cannot be run, so each axis must try both sides alone
                for axis in group:
                    self._take_differences([axis], *self.neighbours(axis))
            else:
                self._take_differences(group, low, high)
        return found

    def _take_differences(self, axes: list[int], low: "Evaluation", high: "Evaluation") -> None:
        distances = (high.point - low.point)[axes]
        distances[distances == 0] = np.inf
        change = (self._matching(high) - self._matching(low))[:, :, None]
        self._differences.peaks[:, :, axes] = change * (self.problem.influence[:, None, axes] / distances)
        if self.problem.uses_late_parameters:
            self._differences.p[:, axes] = (high.p - low.p)[:, None] / distances

    def _steps(self, axis: int) -> tuple[float, float]:
        """Where runs are costly, one side will do. A worst case lies where a margin curves, so it needs both."""
        if (
            self._evaluator.needs_both_sides
            or self.trajectory.stored_values < _COSTLY
            or axis >= len(self.problem.free)
        ):
            return -_STEP, _STEP
        return 0, _ONE_SIDED_STEP if self.point[axis] < 0.5 else -_ONE_SIDED_STEP

    def neighbours(self, axis: int, distance: float = _STEP) -> list["Evaluation"]:
        return self._beside([{axis: -distance}, {axis: distance}])

    def _beside(self, moves: list[dict[int, float]]) -> list["Evaluation"]:
        """Each move has steps along axes. It gives this evaluation itself if it leaves the box, or cannot be run."""
        points: dict[int, np.ndarray] = {}
        for k, move in enumerate(moves):
            for axis, step in move.items():
                if step and 0 <= self.point[axis] + step <= 1:
                    points.setdefault(k, self.point.copy())[axis] += step
        found = dict(zip(points, self._evaluator.evaluate_all(list(points.values())), strict=True))
        return [self if found.get(k, self).error else found.get(k, self) for k in range(len(moves))]

    def _matching(self, other: "Evaluation") -> np.ndarray:
        """[probe, peak]: the values of another evaluation's peaks that are nearest in time to this one's."""
        if other is self:
            return self.peaks.values
        times, trajectory = self.peaks.times, other.trajectory
        distances = np.fmin(np.abs(times[:, :, None] - other.peaks.times[:, None, :]), np.inf)
        values = other.peaks.values[np.arange(len(times))[:, None], distances.argmin(axis=2)]
        # A lesser peak may not be among the other's. It is flat in time, so the value at its own instant will do.
        lost = (distances.min(axis=2) > _SAME_PEAK * (trajectory.stop - trajectory.start)) & (times <= trajectory.stop)
        for probe, peak in zip(*lost.nonzero(), strict=True):
            row = self.problem.probes[probe].row
            values[probe, peak] = trajectory.at(np.array([row]), times[probe, peak, None])[0, 0]
        return np.asarray(values)

    def derivatives(self, axes: Iterable[int]) -> Derivatives:
        return (self._evaluator.differentiation == "exact" and self.exact_derivatives) or self.finite_differences(axes)

    def gradients(self, axes: range | None = None) -> np.ndarray:
        """[limit, axis], for these axes or else for all."""
        axes = range(len(self.point)) if axes is None else axes
        dp, peaks = self.derivatives(axes)
        return self.problem.margin_jacobian(self.p, self.extremes, dp, peaks[:, 0])[:, axes.start : axes.stop]


class Evaluator:
    """Evaluates designs with one solver, and remembers the latest evaluations.

    With delays, all runs keep to the grid that the first one needed, so that their differences are smooth.
    """

    def __init__(self, problem: Problem, solver: Solver, grid_level: int | None = None) -> None:
        self.problem, self.solver, self.grid_level = problem, solver, grid_level
        self.differentiation: Literal["exact", "differences"] = "exact"
        self.needs_both_sides = solver == "idas"  # of its differences
        self.runs = self.run_size = 0
        self.most_values, self.fallback = MOST_VALUES, ""  # the latter is that of the latest run
        self._latest: dict[bytes, Evaluation] = {}

    def run(self, point: np.ndarray) -> Trajectory:
        request = self.problem.request_at(point)._replace(most_values=self.most_values, grid_level=self.grid_level)
        trajectory = self.problem.compiled.runner.run(request, self.solver)
        self.grid_level, self.fallback = trajectory.grid_level, trajectory.fallback
        return trajectory

    def evaluate(self, point: np.ndarray, ahead: "Future[Trajectory] | None" = None) -> Evaluation:
        key = point.tobytes()
        if key in self._latest:
            evaluation = self._latest.pop(key)
        else:
            self.runs, evaluation = self.runs + 1, Evaluation(self, point.copy(), ahead)
        self._latest[key] = evaluation
        if len(self._latest) > _REMEMBERED:
            del self._latest[next(iter(self._latest))]
        return evaluation

    def evaluate_all(self, points: Sequence[np.ndarray]) -> list[Evaluation]:
        """Native runs go side by side, if they are long enough to repay the handover."""
        ahead = {}
        if self.solver == "native" and self.run_size > _COSTLY and len(points) > 1:
            new = {key: point for point in points if (key := point.tobytes()) not in self._latest}
            ahead = {key: _threads().submit(self.run, point) for key, point in new.items()}
        try:
            return [self.evaluate(point, ahead.pop(point.tobytes(), None)) for point in points]
        finally:
            for each in ahead.values():
                each.cancel()


class Verifier(Evaluator):
    """Evaluates designs for the verdict on a search: through IDAS if it can, and on a grid that is refined afresh."""

    def __init__(self, searcher: Evaluator) -> None:
        super().__init__(searcher.problem, "idas")
        self.differentiation, self._searcher = searcher.differentiation, searcher

    def run(self, point: np.ndarray) -> Trajectory:
        least = self._searcher.grid_level or 0
        request = self.problem.request_at(point)._replace(most_values=self.most_values, least_grid_level=least)
        return self.problem.compiled.runner.verified(request, self._searcher.solver)


@cache
def _threads() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(core_count())
