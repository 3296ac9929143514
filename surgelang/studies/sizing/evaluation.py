"""Runs a study at one choice of its free and uncertain parameters."""

from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from surgelang.compiler.metadata import is_given
from surgelang.compiler.runtime.events import reselect_states
from surgelang.compiler.runtime.initialization import initialize
from surgelang.compiler.runtime.linear import least_damping
from surgelang.compiler.runtime.native import NoNativeCode
from surgelang.compiler.runtime.parameters import StructureChanged
from surgelang.compiler.runtime.sensitivities import Sensitivities
from surgelang.compiler.runtime.simulation import MOST_VALUES, recorded_values, simulate
from surgelang.compiler.runtime.trajectory import Location, Trajectory
from surgelang.dsl.errors import SurgeError
from surgelang.studies.sizing.load_cases import refuse_partial_end
from surgelang.studies.sizing.problem import Probe, Problem
from surgelang.studies.sizing.space import structure_changed
from surgelang.studies.solvers import SolverChoice

FOLLOWED_PEAKS = 3  # peaks of one extreme that are followed at once
_BAND = 0.25  # of a signal's range: a peak that is lower by more is not followed
_LEAST_BUDGET = MOST_VALUES // 10
_NO_MARGIN = "It can steer by a constraint, or by assert(a <= b) outside a when, but not by a run that fails"
_STEP = 1e-3  # in the unit cube, for differences
_DAMPING_STEP = 1e-6
_MOST_WORK = 100  # times that of the cheapest run: an evaluation that takes more counts as one that fails
_REMEMBERED = 32  # evaluations


class Peak(NamedTuple):
    value: float
    location: Location


class Evaluation:
    """A point of the unit cube, free parameters first. `error` says why it could not be run, if so."""

    def __init__(self, evaluator: "Evaluator", point: np.ndarray) -> None:
        self.point, self._evaluator = point, evaluator
        problem = self.problem = evaluator.problem
        self.given = problem.given_at(point)
        self.error: SurgeError | None = None
        self.margins = np.full(len(problem.limits), -np.inf)
        try:
            binding = problem.engine.binder.bind(self.given, lenient=True)
            limit = evaluator.most_values
            self.history = evaluator.solver.run(
                lambda name: simulate(problem.engine, binding, *problem.time_span, name, True, limit)
            )
            evaluator.most_values = min(
                limit, max(_LEAST_BUDGET, _MOST_WORK * sum(map(recorded_values, self.history.pieces)))
            )
            self.trajectory = Trajectory(self.history)
            self.peaks = self._peaks()
            self.p = self.history.events[0].before.held[: len(binding.p)]
            self.margins = problem.margins(self.p, self.extremes)
        except StructureChanged as change:
            raise structure_changed(change, problem.compiled) from None
        except NoNativeCode:
            raise
        except SurgeError as error:
            self.error = error
            declarations = problem.compiled.program.parameters.declarations
            if values := ", ".join(f"{declarations[k].name} = {self.given[k]:.6g}" for k in problem.places):
                error.hint += f"\nnote: the search tried {values}. {_NO_MARGIN}"

        else:
            refuse_partial_end(problem.compiled.program, self.history)

    @property
    def extremes(self) -> np.ndarray:
        return np.array([peaks[0].value for peaks in self.peaks])

    def range_of(self, probe: Probe) -> tuple[float, float]:
        """About the least and the greatest finite value of a probe's signal."""
        values = self.trajectory.samples(probe.row)[1]
        values = values[is_given(values)]
        return (float(values.min()), float(values.max())) if values.size else (0.0, 0.0)

    def _peaks(self) -> list[list[Peak]]:
        """For each probe the extreme itself, then the lesser peaks that might overtake it."""
        trajectory, probes = self.trajectory, self.problem.probes
        varying = [probe for probe in probes if probe.kind in ("highest", "lowest")]
        signs = np.array([-1.0 if probe.kind == "highest" else 1.0 for probe in varying])
        ceilings = np.array([np.inf if probe.text else 0.0 for probe in varying])  # an assertion matters near zero
        troughs = trajectory.troughs(np.array([probe.row for probe in varying]), signs, ceilings, _BAND, FOLLOWED_PEAKS)
        peaks = {
            probe: [Peak(float(sign * value), where) for value, where in found]
            for probe, sign, found in zip(varying, signs, troughs, strict=True)
        }
        for probe in probes:
            if probe.kind == "final":
                peaks[probe] = [Peak(float(trajectory.final[probe.row]), trajectory.end)]
            elif probe.kind == "damping":
                peaks[probe] = [Peak(self._damping(probe, self.point), Location(0, "before", trajectory.start))]
        return [peaks[probe] for probe in probes]

    @cached_property
    def exact_derivatives(self) -> tuple[np.ndarray, list[np.ndarray]] | None:
        """The derivatives, along the unit cube, of p and of each probe's peaks. None if there are none."""
        problem, sensitivities = self.problem, self._evaluator.sensitivities
        asked = [
            (probe.row, peak.location)
            for probe, peaks in zip(problem.probes, self.peaks, strict=True)
            for peak in peaks
        ]
        try:
            with np.errstate(all="ignore"):
                dp = sensitivities.of_parameters(self.given, problem.steps_at(self.point))
                derivatives, dp = sensitivities.of_signals(self.trajectory, dp, asked)
        except SurgeError:
            return None
        by_probe = np.split(derivatives, np.cumsum([len(peaks) for peaks in self.peaks]))
        for probe, derivative in zip(problem.probes, by_probe, strict=False):
            if probe.kind == "damping":
                derivative[0] = [self._damping_derivative(probe, axis) for axis in range(len(self.point))]
        return (dp, by_probe) if np.isfinite(derivatives).all() else None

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
        return (moved - self._damping(probe, self.point)) / step

    @cached_property
    def finite_differences(self) -> tuple[np.ndarray, list[np.ndarray]]:
        """As `exact_derivatives`, from runs to either side. Their peaks are matched by time."""
        dp = np.zeros((len(self.p), len(self.point)))
        derivatives = [np.zeros((len(peaks), len(self.point))) for peaks in self.peaks]
        for axis in range(len(self.point)):
            low, high = self.neighbours(axis)
            distance = high.point[axis] - low.point[axis] or np.inf
            dp[:, axis] = (high.p - low.p) / distance
            for k, peaks in enumerate(self.peaks):
                derivatives[k][:, axis] = [
                    (high.value_near(k, peak) - low.value_near(k, peak)) / distance for peak in peaks
                ]
        return dp, derivatives

    def neighbours(self, axis: int, distance: float = _STEP) -> list["Evaluation"]:
        """A small step to either side; this evaluation itself where that leaves the box, or cannot be run."""
        step = distance * (np.arange(len(self.point)) == axis)
        points = [self.point + side * step for side in (-1, 1)]
        found = [self._evaluator.evaluate(point) if 0 <= point[axis] <= 1 else self for point in points]
        return [self if each.error else each for each in found]

    def value_near(self, probe: int, peak: Peak) -> float:
        """The value of this evaluation's peak that is nearest in time to another's."""
        return min(self.peaks[probe], key=lambda each: abs(each.location.time - peak.location.time)).value

    @property
    def derivatives(self) -> tuple[np.ndarray, list[np.ndarray]]:
        return (self._evaluator.differentiation == "exact" and self.exact_derivatives) or self.finite_differences

    def gradients(self) -> np.ndarray:
        """[limit, axis]"""
        dp, by_probe = self.derivatives
        leading = np.array([each[0] for each in by_probe[: len(self.peaks)]]).reshape(len(self.peaks), len(self.point))
        return self.problem.margin_jacobian(self.p, self.extremes, dp, leading)


class Evaluator:
    """Evaluates designs with one solver, and remembers the latest evaluations."""

    def __init__(self, problem: Problem, solver: SolverChoice) -> None:
        self.problem, self.solver = problem, solver
        self.differentiation: Literal["exact", "differences"] = "exact"
        self.runs = 0
        self.most_values = MOST_VALUES
        self._latest: dict[bytes, Evaluation] = {}

    @cached_property
    def sensitivities(self) -> Sensitivities:
        return Sensitivities(self.problem.engine, self.problem.places)

    def evaluate(self, point: np.ndarray) -> Evaluation:
        key = point.tobytes()
        if key in self._latest:
            evaluation = self._latest.pop(key)
        else:
            self.runs, evaluation = self.runs + 1, Evaluation(self, point.copy())
        self._latest[key] = evaluation
        if len(self._latest) > _REMEMBERED:
            del self._latest[next(iter(self._latest))]
        return evaluation
