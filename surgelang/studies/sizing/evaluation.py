"""Runs a study at one choice of its free and uncertain parameters."""

from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from surgelang.compiler.runtime.events import rechart
from surgelang.compiler.runtime.initialization import solve_start
from surgelang.compiler.runtime.integrators import Solver, Stalled
from surgelang.compiler.runtime.linear import least_damping
from surgelang.compiler.runtime.native import NoNativeCode
from surgelang.compiler.runtime.parameters import Reshaped
from surgelang.compiler.runtime.sensitivities import Sensitivities
from surgelang.compiler.runtime.simulation import MOST_VALUES, recorded_values, simulate
from surgelang.compiler.runtime.trajectory import Location, Trajectory
from surgelang.dsl.errors import SurgeError
from surgelang.studies.sizing.problem import Probe, Problem
from surgelang.studies.sizing.space import reshaped

RIVALS = 3  # peaks of one extreme that are followed at once
_BAND = 0.25  # of a signal's range: a lesser peak is no rival
_LEAST_BUDGET = MOST_VALUES // 10
_NO_MARGIN = "It can steer by a constraint, or by assert(a <= b) outside a when, but not by a run that fails"
_STEP = 1e-3  # in the unit cube, for differences


class Peak(NamedTuple):
    value: float
    location: Location


class Trial:
    """A point of the unit cube, free parameters first. `error` says why it could not be run, if so."""

    def __init__(self, bench: "Bench", point: np.ndarray) -> None:
        self.point, self._bench = point, bench
        problem = self.problem = bench.problem
        self.given = problem.given_at(point)
        self.error: SurgeError | None = None
        self.margins = np.full(len(problem.limits), -np.inf)
        try:
            binding = problem.engine.binder.bind(self.given, lenient=True)
            self.history = simulate(problem.engine, binding, *problem.time_span, bench.solver, True, bench.most_values)
            bench.most_values = min(
                bench.most_values, max(_LEAST_BUDGET, 100 * recorded_values(self.history.stretches))
            )
            self.trajectory = Trajectory(self.history)
            self.peaks = self._peaks()
            self.p = self.history.events[0].before.q[: len(binding.p)]
            self.margins = problem.margins(self.p, self.extremes)
        except Reshaped as change:
            raise reshaped(change, problem.compiled) from None
        except NoNativeCode:
            raise
        except SurgeError as error:
            self.error = error
            declarations = problem.compiled.program.parameters.declarations
            if values := ", ".join(f"{declarations[k].name} = {self.given[k]:.6g}" for k in problem.places):
                error.hint += f"\nnote: the search tried {values}. {_NO_MARGIN}"

    @property
    def extremes(self) -> np.ndarray:
        return np.array([peaks[0].value for peaks in self.peaks])

    def _peaks(self) -> list[list[Peak]]:
        """For each probe the extreme itself, then the lesser peaks that might overtake it."""
        trajectory, probes = self.trajectory, self.problem.probes
        swinging = [probe for probe in probes if probe.kind in ("highest", "lowest")]
        signs = np.array([-1.0 if probe.kind == "highest" else 1.0 for probe in swinging])
        ceilings = np.array([np.inf if probe.text else 0.0 for probe in swinging])  # an assertion matters near zero
        troughs = trajectory.troughs(np.array([probe.row for probe in swinging]), signs, ceilings, _BAND, RIVALS)
        peaks = {
            probe: [Peak(float(sign * value), where) for value, where in found]
            for probe, sign, found in zip(swinging, signs, troughs, strict=True)
        }
        for probe in probes:
            if probe.kind == "final":
                peaks[probe] = [Peak(float(trajectory.final[probe.row]), trajectory.end)]
            elif probe.kind == "damping":
                peaks[probe] = [Peak(self._damping(probe, self.point), Location(0, "before", trajectory.start))]
        return [peaks[probe] for probe in probes]

    @cached_property
    def exact_slopes(self) -> tuple[np.ndarray, list[np.ndarray]] | None:
        """The derivatives, along the unit cube, of p and of each probe's peaks. None if there are none."""
        problem, sensitivities = self.problem, self._bench.sensitivities
        asked = [
            (probe.row, peak.location)
            for probe, peaks in zip(problem.probes, self.peaks, strict=True)
            for peak in peaks
        ]
        try:
            with np.errstate(all="ignore"):
                dp = sensitivities.of_parameters(self.given, problem.steps_at(self.point))
                slopes, dp = sensitivities.of_signals(self.history, dp, asked)
        except NoNativeCode:
            raise
        except (Stalled, SurgeError):
            return None
        by_probe = np.split(slopes, np.cumsum([len(peaks) for peaks in self.peaks]))
        for probe, slope in zip(problem.probes, by_probe, strict=False):
            if probe.kind == "damping":
                slope[0] = [self._damping_slope(probe, axis) for axis in range(len(self.point))]
        return (dp, by_probe) if np.isfinite(slopes).all() else None

    def _damping(self, probe: Probe, point: np.ndarray) -> float:
        engine = self.problem.engine
        start = solve_start(engine, engine.binder.values(self.problem.given_at(point)), self.problem.time_span[0])[1]
        return least_damping(engine, rechart(engine, start), probe.text)

    def _damping_slope(self, probe: Probe, axis: int) -> float:
        """Eigenvalues carry no error of integration, so a tiny difference is as good as a derivative."""
        step = 1e-6 if self.point[axis] < 0.5 else -1e-6
        try:
            moved = self._damping(probe, self.point + step * (np.arange(len(self.point)) == axis))
        except SurgeError:
            return np.nan
        return (moved - self._damping(probe, self.point)) / step

    @cached_property
    def differenced_slopes(self) -> tuple[np.ndarray, list[np.ndarray]]:
        """The same from neighbouring runs, in which each peak is known by its time."""
        dp = np.zeros((len(self.p), len(self.point)))
        slopes = [np.zeros((len(peaks), len(self.point))) for peaks in self.peaks]
        for axis in range(len(self.point)):
            low, high = self.neighbours(axis)
            distance = high.point[axis] - low.point[axis] or np.inf
            dp[:, axis] = (high.p - low.p) / distance
            for k, peaks in enumerate(self.peaks):
                slopes[k][:, axis] = [(high._like(k, peak) - low._like(k, peak)) / distance for peak in peaks]
        return dp, slopes

    def neighbours(self, axis: int, distance: float = _STEP) -> list["Trial"]:
        """A small step to either side; this trial itself where that leaves the box, or cannot be run."""
        step = distance * (np.arange(len(self.point)) == axis)
        points = [self.point + side * step for side in (-1, 1)]
        found = [self._bench.trial(point) if 0 <= point[axis] <= 1 else self for point in points]
        return [self if each.error else each for each in found]

    def _like(self, probe: int, peak: Peak) -> float:
        return min(self.peaks[probe], key=lambda each: abs(each.location.time - peak.location.time)).value

    @property
    def slopes(self) -> tuple[np.ndarray, list[np.ndarray]]:
        return (self._bench.derivatives == "exact" and self.exact_slopes) or self.differenced_slopes

    def gradients(self) -> np.ndarray:
        """[limit, axis]"""
        dp, by_probe = self.slopes
        leading = np.array([each[0] for each in by_probe[: len(self.peaks)]]).reshape(len(self.peaks), len(self.point))
        return self.problem.margin_slopes(self.p, self.extremes, dp, leading)


class Bench:
    """Runs trials with one solver, and remembers the latest."""

    def __init__(self, problem: Problem, solver: Solver) -> None:
        self.problem, self.solver = problem, solver
        self.derivatives: Literal["exact", "differences"] = "exact"
        self.runs = 0
        self.most_values = MOST_VALUES  # a trial that takes far more work than another counts as one that fails
        self._latest: dict[bytes, Trial] = {}

    @cached_property
    def sensitivities(self) -> Sensitivities:
        return Sensitivities(self.problem.engine, self.problem.places, self.solver)

    def trial(self, point: np.ndarray) -> Trial:
        key = point.tobytes()
        if key in self._latest:
            trial = self._latest.pop(key)
        else:
            self.runs, trial = self.runs + 1, Trial(self, point.copy())
        self._latest[key] = trial
        if len(self._latest) > 32:
            del self._latest[next(iter(self._latest))]
        return trial
