"""Runs a model through IDAS from its start to its stop, window by window."""

import numpy as np

from surgelang.compiler.program import Critical, Point
from surgelang.compiler.runtime import faults
from surgelang.compiler.runtime.engine import Engine
from surgelang.compiler.runtime.event_loop import MOST_VALUES, EventLoop
from surgelang.compiler.runtime.events import Event, solve_loops
from surgelang.compiler.runtime.history import Trigger, recorded_values
from surgelang.compiler.runtime.idas_trajectory import IdasTrajectory
from surgelang.compiler.runtime.integrators import Accuracy, Stalled
from surgelang.compiler.runtime.pacing import FEW, Pace
from surgelang.compiler.runtime.parameters import Binding
from surgelang.compiler.runtime.rounding import attainable
from surgelang.compiler.runtime.solution import Piece, Solution, instant
from surgelang.compiler.runtime.trajectory import Trajectory
from surgelang.compiler.runtime.windows import Checked, Checker, first_instant
from surgelang.dsl.errors import Failed

_SHARES = np.linspace(0, 1, 33)[1:]
_FOLD, _LEAST_JUMP = 1e4, 0.01  # resolutions, within which a jump of this relative size must happen
_MOST_LEAPS = 1000  # in a row: windows too short to be looked into
_WATCHED, _MANY_CORNERS = 500, 20  # pieces of a run; and different corners that are passed in their later half


class TooManyCorners(Exception):
    """The run cannot follow them one by one."""


def simulate(
    engine: Engine, binding: Binding, start: float, stop: float, lenient: bool = False, most_values: int = MOST_VALUES
) -> Trajectory:
    return _Simulation(engine, binding, (start, stop), lenient, most_values).run()


class _Simulation(EventLoop):
    def __init__(self, engine: Engine, binding: Binding, times: tuple[float, float], lenient: bool, most: int) -> None:
        super().__init__(engine, binding, times, lenient, most)
        self.integrator, self.checker = engine.integrator, Checker(engine, self.first)
        rows = max((len(each.rows) for each in self.program.monitor.tables.values()), default=0)
        self.pace = Pace(self.duration, self.integrator.finest, rows)
        self.leaps, self.noisy, self.jumped = 0, False, False

    def trajectory(self) -> Trajectory:
        return IdasTrajectory(self.history)

    def close(self) -> None:
        last = Solution(self.history.pieces[-1:])
        point = last.point(len(last.times) - 1, last.times[-1])
        self.history.events.append(Event(point, (), point, np.empty(0), ()))
        self.history.triggers.append(Trigger())

    def keep_point(self, point: Point) -> None:
        self.keep(instant(len(self.history.events) - 1, point))

    def keep(self, piece: Piece) -> None:
        self.history.pieces.append(piece)
        self.count_values(recorded_values(piece), piece.times[-1])
        if self.parts % _WATCHED == 0 and not self.lenient and self.switches_too_often(piece):
            raise TooManyCorners

    def switches_too_often(self, last: Piece) -> bool:
        """Whether the run is far too slow to end, because many corners in its loops keep being passed."""
        if not (self.program.loops.stages and self.program.state_count):
            return False
        if not self.will_pass(self.stored, self.most_values, last.times[-1]):
            return False
        points = np.array([piece.samples[0] for piece in self.history.pieces[-_WATCHED // 2 :]])
        values = self.engine.monitor.rows(points, self.engine.constants(last.held)[0])
        corners = values[:, np.flatnonzero(np.isin(self.program.monitor.kinds, (Critical.CORNER, Critical.SINGULAR)))]
        return bool(((corners > 0).any(axis=0) & (corners < 0).any(axis=0)).sum() >= _MANY_CORNERS)

    def advance(self, event: Event) -> tuple[Point, Trigger]:
        point, pace, number = event.after, self.pace, len(self.history.events) - 1
        end, trigger = self.next_instant(event)
        pace.after_event()
        while point.time < end:
            until, intervals = pace.window(point.time, end)
            length = until - point.time
            if length < pace.shortest(point.time) / 2:  # two events within rounding of each other
                point = self.leap(point, self.extrapolated(point, until))
                continue
            accuracy = self.accuracy_for(point, length)
            try:
                samples = self.integrate(point, accuracy, until, intervals)
            except Stalled as stall:
                if pace.stalled(point.time, length, stall.overworked, self.defined_for(point, length)):
                    continue
                if (beyond := self.other_branch(point, end)) is None:
                    return self.get_past(point, end)
                pace.after_event()
                if (relation := self.crossed_at(point := self.leap(point, beyond))) is not None:
                    return self.cross(point, relation)
                continue
            checked = self.checker.check(number, point.held, samples, accuracy, pace.resolution(until))
            reached = self.accept(checked)
            if checked.relation is not None:
                pace.crossed(reached.time - event.after.time)
                return self.cross(reached, checked.relation)
            if checked.flaw is None:
                pace.passed(length, intervals, checked.error)
            elif length < 1.5 * pace.shortest(point.time):
                reached = self.leap(reached, Point(samples[-1], point.held))
                pace.passed(length, intervals, 0)
                if (relation := self.crossed_at(reached)) is not None:
                    return self.cross(reached, relation)
            else:
                pace.flawed(reached.time, checked.flaw, length / intervals, intervals)
            point = reached
        return solve_loops(self.engine, point), trigger

    def accuracy_for(self, point: Point, length: float) -> Accuracy:
        """Rounding is looked into only once the windows have become brief, and then for as long as it matters."""
        if len(point.continuous) == 1 or not (self.noisy or self.pace.is_brief(length)):
            return self.accuracy
        accuracy = attainable(self.engine, self.accuracy, point, length / FEW)
        self.noisy = accuracy is not self.accuracy
        return accuracy

    def integrate(self, point: Point, accuracy: Accuracy, until: float, intervals: int) -> np.ndarray:
        if not self.program.loops.stages:
            return self.integrator.integrate(point, accuracy, until, intervals)
        solved = self.engine.loops.solve_nearby(*point)
        start = point if solved is None else Point(solved, point.held)
        try:
            return self.integrator.integrate(start, accuracy, until, intervals, solved is not None)
        except Stalled as stall:
            if self.pace.is_stuck or not self.pace.is_brief(until - point.time):
                raise
            self.pace.stumbled(stall.overworked)
        return self.engine.backward_euler.integrate(start, until, FEW)

    def accept(self, checked: Checked) -> Point:
        """Keep the sound part of a window, unless an assertion fails in it. Returns the point at which it ends."""
        solution, times = checked.solution, checked.solution.times
        piece = solution.pieces[0]
        for number, check, margin in sorted(
            self.judge.violations(solution, checked.margins, self.unbroken), key=lambda each: each.check
        ):
            point = solution.point(check, times[check])
            if self.is_fatal(number, margin):
                point = self.first_failure(checked, number, check) if check else point
                self.keep(piece._replace(times=np.unique([*times[:check], point.time])))
            self.broken(number, margin, point)
        if len(times) > 1:
            self.keep(piece)
            self.leaps = 0 if checked.flaw is None else self.leaps
        if checked.fault:
            raise checked.fault
        return solution.point(len(times) - 1, times[-1])

    def first_failure(self, checked: Checked, number: int, check: int) -> Point:
        solution, threshold = checked.solution, self.judge.threshold(number)
        reader = self.engine.readers((self.program.rows.errors.start + number,))

        def fails(times: np.ndarray) -> np.ndarray:
            return np.asarray(reader(solution, np.full(len(times), check - 1), times)[:, 0] <= threshold)

        return solution.point(check - 1, first_instant(fails, solution.times[check - 1], solution.times[check]))

    def leap(self, before: Point, after: Point) -> Point:
        """Pass what is too short to look into, such as a jump that causes no event. Only its ends are kept."""
        self.leaps += 1
        if self.leaps > _MOST_LEAPS:
            signals, later = (self.engine.signals(*point)[0] for point in (before, after))
            raise faults.stalled(self.program, signals, later, after.time)
        self.keep_point(before)
        if self.crossed_at(after) is None:
            self.require_finite(after)
            self.judge_point(after)
            self.keep_point(after)
        return after

    def extrapolated(self, point: Point, time: float) -> Point:
        """By one explicit Euler step."""
        continuous, derivatives = point.continuous.copy(), self.engine.dae(*point)[0]
        continuous[1 : 1 + len(derivatives)] += (time - point.time) * derivatives
        continuous[0] = time
        return Point(continuous, point.held)

    def defined_for(self, point: Point, length: float) -> float | None:
        """About how long the equations keep a value, if they lose it within this length of time."""
        step = self.extrapolated(point, point.time + length).continuous - point.continuous
        values = self.engine.equations.rows(
            point.continuous + _SHARES[:, None] * step, self.engine.constants(point.held)[0]
        )
        undefined = np.flatnonzero(np.isnan(values).any(axis=1))
        return length * _SHARES[max(undefined[0] - 1, 0)] if undefined.size else None

    def other_branch(self, point: Point, end: float) -> Point | None:
        """Where the solution of a loop turns back in time, as in a Schmitt trigger, it must jump to another one."""
        step = _FOLD * self.pace.resolution(point.time)
        if not self.program.loops.stages or self.program.events.tied.size or point.time + step > end:
            return None
        ahead, behind = (self.extrapolated(point, point.time + each) for each in (step, -step))
        try:
            beyond, before = solve_loops(self.engine, ahead), solve_loops(self.engine, behind)
        except Failed:
            return None
        jumps, drifts = (
            np.abs(new.continuous - old.continuous) / (1 + np.abs(point.continuous))
            for new, old in ((beyond, ahead), (before, behind))
        )
        if not jumps.max() > max(_LEAST_JUMP, 10 * drifts.max()) or self.crossed_at(ahead) is not None:
            return None  # a pole changes as much on the way in
        if not self.jumped:
            unknown, self.jumped = int(jumps.argmax()) - 1 - self.program.state_count, True
            self.history.notices.append(faults.branch_jump(self.program, unknown, point.time))
        return beyond

    def get_past(self, point: Point, end: float) -> tuple[Point, Trigger]:
        """The solver cannot go on. Either an event lies just ahead, beyond which the present branch is undefined,
        or the run has failed."""
        signals = later = self.engine.signals(*point)[0]
        fault = None
        for step in self.pace.resolution(point.time) * 10.0 ** np.arange(6):
            nudged = self.extrapolated(point, min(point.time + step, end))
            if (relation := self.crossed_at(nudged)) is not None:
                self.keep_point(point)
                self.pace.crossed(0)
                return self.cross(nudged, relation)
            later = self.engine.signals(*nudged)[0]
            fault = fault or faults.not_finite_signal(self.program, later, point.time)
            if not fault:
                self.judge_point(nudged)
        if not fault:
            solve_loops(self.engine, nudged)  # fails if a loop is about to lose its solution
        raise fault or faults.stalled(self.program, signals, later, point.time)
