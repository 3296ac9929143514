"""Integrates one window of a run, and keeps as much of it as passes every check."""

from typing import NamedTuple

import numpy as np

from surgelang.compiler.program import HYSTERESIS, Point
from surgelang.compiler.runtime import faults
from surgelang.compiler.runtime.check_points import CheckPoints, Evaluate
from surgelang.compiler.runtime.defects import Estimator
from surgelang.compiler.runtime.engine import Engine
from surgelang.compiler.runtime.events import JUMP
from surgelang.compiler.runtime.grids import Grid, Interpolated, grids
from surgelang.compiler.runtime.integrators import Accuracy
from surgelang.compiler.runtime.solution import Piece, Solution
from surgelang.dsl.errors import Failed

_SECTIONS = np.linspace(0, 1, 33)[1:]
_FINEST = 1e-13  # relative: to which the time of an event is found
_FURTHER = 100  # times the width of a singular place: where its surroundings are looked at
_AT_ONCE = 70_000  # values of the states, so that a large model needs little more memory than its samples
_PEAK = 5  # a defect peaks at a corner, at so many times what the samples beside it show
_POLE = 3  # a value that grows by this factor twice over on the way in has no bound


class Flaw(NamedTuple):
    """Why a window is not kept to its end."""

    end: float  # how far the next window should go, to look at it more closely
    intervals: int  # how many in a row are bad
    refined: float  # the share of the window that needed its finest samples


class Checked(NamedTuple):
    """The sound part of a window. It ends at the window's end, at a flaw, or just past a relation's zero crossing."""

    solution: Solution  # of one piece
    margins: np.ndarray  # [check point, assertion]
    error: float  # the largest near its end, as a share of what is allowed
    flaw: Flaw | None
    relation: int | None
    fault: Failed | None  # a jump or a pole, at which it ends


class _Mesh(NamedTuple):
    """The intervals of a window, end to end."""

    ends: np.ndarray  # as samples
    stencils: np.ndarray
    values: np.ndarray  # of the monitor, at the ends
    errors: np.ndarray
    latest_error: float  # the largest of the last coarse intervals
    refined: float  # the share of the coarse intervals that gave way to fine ones


class Checker:
    """For the windows of one run, in their order."""

    def __init__(self, engine: Engine, start: Point) -> None:
        self._engine, self._estimator = engine, Estimator(engine, start)
        rows = engine.program.rows
        self._relations, self._margins = (
            rows.relations.stop - rows.relations.start,
            rows.warnings.stop - rows.relations.start,
        )
        self._total = len(engine.program.monitor.kinds)  # the place of the sum among the monitor's values

    def check(
        self, event: int, held: np.ndarray, samples: np.ndarray, accuracy: Accuracy, resolution: float
    ) -> Checked:
        engine, constants = self._engine, self._engine.constants(held)[0]
        mesh = self._mesh(samples, held, constants, accuracy)
        times = samples[mesh.ends, 0]
        whole = Solution([Piece(event, held, samples, mesh.ends[:-1], mesh.stencils, times)])

        def evaluate(at: np.ndarray) -> np.ndarray:
            return engine.monitor.rows(whole.at(times.searchsorted(at, "right") - 1, at), constants)

        sound, flaw = _first(mesh.errors > 1), None
        if sound < len(mesh.errors):
            run = _first(mesh.errors[sound:] <= 1)
            flaw = Flaw(times[sound + run], run, mesh.refined)
        points = engine.chooser.choose(times[: sound + 1], mesh.values[: sound + 1], evaluate, resolution)
        points, relation = self._up_to_crossing(points, evaluate)
        if hidden := self._hidden_flaw(whole, points, constants, mesh.refined):
            points, relation, flaw = _up_to(points, times[hidden[0]]), None, hidden[1]
        fault = self._singularity(whole, points) if points.singular.size else None
        if fault:
            points, relation = _up_to(points, fault[0]), None
        kept = int(times.searchsorted(points.times[-1], "right"))
        self._estimator.keep(samples[mesh.ends[:kept]], mesh.values[:kept, self._total + 1 :])
        solution = Solution([whole.pieces[0]._replace(times=points.times).compact()])
        margins = points.values[:, self._relations : self._margins]
        return Checked(
            solution, margins, mesh.latest_error, flaw if relation is None else None, relation, fault and fault[1]
        )

    def _mesh(self, samples: np.ndarray, held: np.ndarray, constants: np.ndarray, accuracy: Accuracy) -> _Mesh:
        """The coarse intervals up to the first crossing, with finer ones in place of those whose error is too large."""
        coarse, *finer = grids(len(samples) - 1, self._engine.strides)
        values = self._engine.monitor.rows(samples[:: coarse.stride], constants)
        count, stride = min(_first(self._crossed(values[1:])) + 1, len(coarse.starts)), coarse.stride
        ends, stencils, values = stride * np.arange(count + 1), coarse.stencils[:, :count], values[: count + 1]
        self._estimator.meet(samples[::stride][: count + 1], values[:, self._total + 1 :], accuracy)
        errors = self._errors(coarse, np.arange(count), ends, samples, values, held, constants)
        latest, refined = float(errors[3 * count // 4 :].max()), float((errors > 1).mean())
        for fine in finer:
            if not (bad := errors > 1).any():
                break
            added = (ends[:-1][bad, None] + np.arange(fine.stride, stride, fine.stride)).ravel()
            parents = np.repeat(np.arange(len(bad)), np.where(bad, stride // fine.stride, 1))
            coarser, known, ends, stride = ends, values, np.sort(np.concatenate((ends, added))), fine.stride
            values = np.empty((len(ends), known.shape[1]))
            values[ends.searchsorted(coarser)] = known
            values[ends.searchsorted(added)] = self._engine.monitor.rows(samples.take(added, 0), constants)
            errors, stencils, cut = errors[parents], stencils.take(parents, 1), np.flatnonzero(bad[parents])
            stencils[:, cut] = fine.stencils[:, ends[cut] // stride]
            errors[cut] = self._errors(fine, cut, ends, samples, values, held, constants)
        return _Mesh(ends, stencils, values, errors, latest, refined)

    def _errors(
        self,
        grid: Grid,
        intervals: np.ndarray,
        ends: np.ndarray,
        samples: np.ndarray,
        values: np.ndarray,
        held: np.ndarray,
        constants: np.ndarray,
    ) -> np.ndarray:
        """Of these intervals of a mesh, from their ends and their middles. `values` has the monitor's at `ends`."""
        if len(intervals) > 1 and len(intervals) * samples.shape[1] > _AT_ONCE:
            halves = np.array_split(intervals, 2)
            return np.concatenate([self._errors(grid, half, ends, samples, values, held, constants) for half in halves])
        points, count = grid.interpolate(samples, ends[intervals] // grid.stride), len(intervals)
        left, right = (values[at, self._total + 1 :] for at in (intervals, intervals + 1))
        middles = self._engine.equations.rows(points.values[count : 2 * count], constants)
        equations = np.concatenate((left, middles, right))
        errors = self._estimator.errors(points, equations, held, constants).reshape(3, count).max(axis=0)
        return np.asarray(np.maximum(errors, self._engine.chooser.phase_steps(values, intervals)))

    def _crossed(self, values: np.ndarray) -> np.ndarray:
        return np.asarray((values[:, : self._relations] < -HYSTERESIS).any(axis=1))

    def _up_to_crossing(self, points: CheckPoints, evaluate: Evaluate) -> tuple[CheckPoints, int | None]:
        k = _first(self._crossed(points.values[1:])) + 1
        if k == len(points.times):
            return points, None
        time = first_instant(lambda at: self._crossed(evaluate(at)), points.times[k - 1], points.times[k])
        values = np.concatenate((points.values[:k], evaluate(np.array([time]))))
        before = _up_to(points, points.times[k - 1])
        relation = int(np.nan_to_num(values[-1, : self._relations], nan=0).argmin())
        return CheckPoints(np.append(before.times, time), values, before.singular), relation

    def _hidden_flaw(
        self, whole: Solution, points: CheckPoints, constants: np.ndarray, refined: float
    ) -> tuple[int, Flaw] | None:
        """The first interval that is undefined at a check point, or has a defect at one that is no sample."""
        intervals = np.minimum(whole.times.searchsorted(points.times, "right") - 1, len(whole.times) - 2)
        errors = np.where(np.isfinite(points.values[:, self._total]), 0, np.inf)
        errors[0] = 0
        if (added := np.flatnonzero(points.times != whole.times[intervals])).size:
            checks, at, held = intervals[added], points.times[added], whole.pieces[0].held
            widths, equations = np.diff(whole.times)[checks], points.values[added, self._total + 1 :]
            interpolated = Interpolated(whole.at(checks, at), whole.derivatives(checks, at), widths)
            errors[added] += self._estimator.errors(interpolated, equations, held, constants) / _PEAK
        if (first := _first(errors > 1)) == len(errors):
            return None
        interval = int(whole.times.searchsorted(points.times[first])) - 1
        # The next window ends on the worst place, so that the solver cannot step over it again.
        worst = first + int(errors[first : points.times.searchsorted(whole.times[interval + 1], "right")].argmax())
        return interval, Flaw(points.times[worst], 1, refined)

    def _singularity(self, whole: Solution, points: CheckPoints) -> tuple[float, Failed] | None:
        """The first singular place at which a quantity has a pole, or jumps although it is differentiated."""
        program, times = self._engine.program, whole.times
        tied, count = program.events.tied, len(program.quantities)
        before, after = points.singular.T
        reaches = (after - before) * np.array([[0], [_FURTHER], [_FURTHER**2]])
        at = np.clip([before - reaches, after + reaches], times[0], points.times[-1]).ravel()
        signals = self._engine.signals.rows(whole.at(times.searchsorted(at, "right") - 1, at), whole.pieces[0].held)
        sides = signals[:, :count].reshape(2, 3, len(before), count)  # [side, distance, place, quantity]
        near, middle, far = np.abs(sides).max(axis=0)
        poles = (near > _POLE * middle) & (middle > _POLE * far) & (near > 1)
        step, wider, _ = np.abs(sides[1] - sides[0])[:, :, tied]
        jumps = (step > 0.9 * wider) & (step > JUMP * (1 + near[:, tied]))
        if (k := _first(poles.any(axis=1) | jumps.any(axis=1))) == len(before):
            return None
        if poles[k].any():
            return before[k], faults.unbounded(program, int(poles[k].argmax()), after[k])
        row = tied[jumps[k].argmax()]
        return before[k], faults.jump(program, row, sides[0, 0, k, row], sides[1, 0, k, row], after[k])


def first_instant(test: Evaluate, low: float, high: float) -> float:
    """The earliest time up to `high` at which a test is true. It is false at `low`, and true at `high`."""
    finest = _FINEST * max(abs(high), high - low)
    while high - low > finest:
        times = low + (high - low) * _SECTIONS
        k = min(_first(test(times)), len(times) - 1)
        low, high = times[k - 1] if k else low, times[k] if k < len(times) - 1 else high
    return float(high)


def _first(flags: np.ndarray) -> int:
    """The place of the first that is true; their number if none is."""
    return int(flags.argmax()) if flags.any() else len(flags)


def _up_to(points: CheckPoints, time: float) -> CheckPoints:
    count = points.times.searchsorted(time, "right")
    return CheckPoints(points.times[:count], points.values[:count], points.singular[points.singular[:, 1] <= time])
