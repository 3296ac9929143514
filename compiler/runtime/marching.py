"""Runs a model with delays through IDAS, by the method of steps: no window is longer than the shortest delay."""

from contextlib import suppress

import numpy as np

from surgelang.compiler.metadata import is_given
from surgelang.compiler.program import HYSTERESIS, Point
from surgelang.compiler.runtime import faults
from surgelang.compiler.runtime.delays import EVENT_PRECISION, ON_GRID, Grid, Past
from surgelang.compiler.runtime.engine import Engine
from surgelang.compiler.runtime.event_loop import EventLoop
from surgelang.compiler.runtime.events import Event, solve_loops
from surgelang.compiler.runtime.history import Trigger
from surgelang.compiler.runtime.integrators import Stalled
from surgelang.compiler.runtime.parameters import Binding
from surgelang.compiler.runtime.sampled_trajectory import SampledTrajectory
from surgelang.compiler.runtime.trajectory import Outcome

_WINDOWS = (31, 7, 1)  # spacings
_LOOPS_LOOSER = 1000  # than usual: a loop's unknowns have a corner at every time of the grid
_NEWTON_STEPS, _SETTLED = 4, 10  # the last step must be so many times smaller than that tolerance
_EULER_STEPS, _MOST_STUMBLES = 8, 2000


class Marching(EventLoop):
    def __init__(
        self, engine: Engine, binding: Binding, times: tuple[float, float], grid: Grid, lenient: bool, most: int
    ) -> None:
        super().__init__(engine, binding, times, lenient, most)
        assert self.program.delays
        self.delays, self.grid, self.past = self.program.delays, grid, Past(self.program.delays, grid)
        self.first_tap, self.total = len(self.first.held) - len(grid.lags), len(self.program.monitor.kinds)
        self.relations = self.total - len(self.unbroken)
        self.past.values[0, self.delays.sources], self.past.count = self.first.held[self.first_tap :], 1
        # Interpolation looks one sample further than a tap's own place.
        self.reach = np.append(grid.lags[self.delays.feedback] - 1, np.inf).min()
        looser = np.where(np.arange(len(self.accuracy.nominal)) < self.program.state_count, 1, _LOOPS_LOOSER)
        self.loose = self.accuracy._replace(nominal=self.accuracy.nominal * looser)
        self.kept: list[tuple[np.ndarray, int]] = []  # samples, and the number of events before them
        self.stumbles = 0

    def trajectory(self) -> SampledTrajectory:
        history, (points, counts) = self.history, zip(*self.kept, strict=True)
        held = np.array([self.first.held, *(event.after.held for event in history.events)])
        terminations = history.events[-1].terminations if history.events else ()
        outcome = Outcome(self.accuracy, terminations, history.timed_instants(), history.notices, history.violated)
        events = np.repeat(counts, list(map(len, points)))
        return SampledTrajectory(self.engine, np.concatenate(points), events, held, self.past, outcome)

    def keep_point(self, point: Point) -> None:
        self.keep(point.continuous[None])

    def keep(self, samples: np.ndarray) -> None:
        self.kept.append((samples, len(self.history.events)))
        self.count_values(samples.size, samples[-1, 0])

    def advance(self, event: Event) -> tuple[Point, Trigger]:
        point, (end, trigger) = event.after, self.next_instant(event)
        self.constants, self.margins = self.engine.constants(point.held)[0], np.full(len(self.unbroken), np.nan)
        self.keep_point(point)
        while point.time < end:
            samples = self.window(point, end)
            values = self.monitored(samples)
            crossed = np.flatnonzero((values[:, : self.relations] < -HYSTERESIS).any(axis=1))
            if not crossed.size:
                point = self.accept(samples, values, point.held)
                continue
            if k := int(crossed[0]):
                point = self.accept(samples[:k], values[:k], point.held)
            sample, value = self.crossing(point, samples[k], values[k])
            return self.cross(
                self.accept(sample[None], value[None], point.held), int(np.nanargmin(value[: self.relations]))
            )
        return solve_loops(self.engine, point), trigger

    def window(self, point: Point, end: float) -> np.ndarray:
        """The samples after this point: at the next times of the grid, or at `end`."""
        grid, number = self.grid, self.past.count - 1
        spacings = (end - grid.start) / grid.spacing - number
        is_on_grid = point.time - grid.start < (number + ON_GRID) * grid.spacing
        for count in _WINDOWS[:-1] if is_on_grid else ():
            if count <= min(self.reach, spacings - 2 * ON_GRID):
                with suppress(Stalled):
                    return self.integrate(point, grid.start + (number + count) * grid.spacing, count)
        return self.step(point, end if spacings < 1 + ON_GRID else grid.start + (number + 1) * grid.spacing)[None]

    def integrate(self, point: Point, until: float, count: int) -> np.ndarray:
        times = point.time + (until - point.time) / count * np.arange(count + 1)
        rises = np.diff(self.past.at(self.delays.feedback, times), axis=0)
        solved = self.engine.loops.solve_nearby(*point) if self.program.loops.stages else None
        start = Point(point.continuous if solved is None else solved, np.append(point.held, rises))
        samples = self.engine.even_integrator(count).integrate(start, self.loose, until, count, solved is not None)[1:]
        return self.polished(samples, point.held) if self.program.loops.stages else samples

    def polished(self, samples: np.ndarray, held: np.ndarray) -> np.ndarray:
        """With the loops solved at each sample. IDAS only interpolates them, and the waves would add its errors up."""
        count, size = self.program.state_count, samples.shape[1]
        rows = np.hstack((samples, self.past.at(self.delays.live, samples[:, 0])))
        allowed = self.loose.tolerances(samples[:, 1:])[:, count:] / _SETTLED
        for _ in range(_NEWTON_STEPS):
            steps = self.engine.tapped[1].rows(rows, self.constants)
            rows[:, 1 + count : size] -= steps
            if (settled := (np.abs(steps) < allowed).all(axis=1)).all():
                break
        for k in np.flatnonzero(~settled).tolist():
            if (solved := self.engine.loops.solve_nearby(*self.point_at(samples[k], held))) is None:
                raise Stalled
            rows[k, :size] = solved
        return rows[:, :size]

    def step(self, point: Point, until: float) -> np.ndarray:
        """To a time within the present spacing. Where IDAS stalls at a corner, the backward Euler method takes over."""
        with suppress(Stalled):
            return np.asarray(self.integrate(point, until, 1)[0])
        self.stumbles += 1
        continuous = point.continuous
        for time in np.linspace(point.time, until, _EULER_STEPS + 1)[1:]:
            later = self.point_at(np.append(time, continuous[1:]), point.held)
            try:
                if self.stumbles > _MOST_STUMBLES:
                    raise Stalled
                continuous = self.engine.backward_euler.step(continuous, later.held, time)
            except Stalled:
                self.require_finite(later := solve_loops(self.engine, later))
                raise faults.stalled(
                    self.program, self.engine.signals(*point)[0], self.engine.signals(*later)[0], time
                ) from None
        return continuous

    def point_at(self, continuous: np.ndarray, held: np.ndarray) -> Point:
        held = held.copy()
        held[self.first_tap + self.delays.live] = self.past.at(self.delays.live, continuous[:1])[0]
        return Point(continuous, held)

    def monitored(self, samples: np.ndarray) -> np.ndarray:
        """[sample, value of the monitor]. A tap that only assertions need may reach into the window itself."""
        past, live, count = self.past, self.delays.live, self.past.count
        values = self.engine.tapped[0].rows(np.hstack((samples, past.at(live, samples[:, 0]))), self.constants)
        if len(samples) > 1 and len(live) > len(self.delays.feedback):
            past.record(values[:, -past.values.shape[1] :])
            values = self.engine.tapped[0].rows(np.hstack((samples, past.at(live, samples[:, 0]))), self.constants)
            past.count = count
        return values

    def crossing(self, point: Point, sample: np.ndarray, value: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The first sample past a relation's zero, and its values, by false position and bisection in turn."""
        low, left, width = point.time, self.monitored(point.continuous[None])[0], EVENT_PRECISION * self.grid.spacing
        for trial in range(100):
            if sample[0] - low <= width:
                break
            crossed = np.flatnonzero(value[: self.relations] < -HYSTERESIS)
            share = np.nan_to_num(left[crossed] / (left - value)[crossed], nan=0.5).min() if trial % 4 < 3 else 0.5
            other = self.step(
                point, float(np.clip(low + share * (sample[0] - low), low + width / 2, sample[0] - width / 2))
            )
            found = self.monitored(other[None])[0]
            if (found[: self.relations] < -HYSTERESIS).any():
                sample, value = other, found
            else:
                low, left = other[0], found
        return sample, value

    def accept(self, samples: np.ndarray, values: np.ndarray, held: np.ndarray) -> Point:
        """Keep the samples, unless something fails at one. Returns the last."""
        grid, past, margins = self.grid, self.past, values[:, self.relations : self.total]
        if samples[-1, 0] - grid.start > (past.count - ON_GRID) * grid.spacing:
            past.record(values[:, -past.values.shape[1] :])
        self.keep(samples)
        failing = (margins <= 0) & (margins != np.vstack((self.margins, margins[:-1])))
        self.margins = margins[-1]
        for k in np.flatnonzero(failing.any(axis=1) | ~np.isfinite(values[:, self.total])).tolist():
            numbers = np.flatnonzero(failing[k])
            is_news = not self.history.violated.issuperset(numbers.tolist()) or not is_given(margins[k, numbers]).all()
            if is_news or not np.isfinite(values[k, self.total]):
                self.require_finite(point := self.point_at(samples[k], held))
                self.judge_point(point)
        return self.point_at(samples[-1], held)
