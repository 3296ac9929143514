"""Runs a model through IDAS from its start to its stop, window by window and event by event."""

from contextlib import suppress

import numpy as np

from surgelang.compiler.metadata import is_given
from surgelang.compiler.program import HYSTERESIS, SAME_INSTANT, Point
from surgelang.compiler.runtime import faults
from surgelang.compiler.runtime.assertions import Judge
from surgelang.compiler.runtime.chatter import ChatterWatch
from surgelang.compiler.runtime.engine import Engine
from surgelang.compiler.runtime.events import Event, iterate_event, reselect_states, solve_loops
from surgelang.compiler.runtime.history import History, Trigger, recorded_values
from surgelang.compiler.runtime.idas_trajectory import IdasTrajectory
from surgelang.compiler.runtime.initialization import initialize
from surgelang.compiler.runtime.integrators import Accuracy, Stalled
from surgelang.compiler.runtime.pacing import FEW, Pace
from surgelang.compiler.runtime.parameters import Binding
from surgelang.compiler.runtime.rounding import attainable
from surgelang.compiler.runtime.solution import Piece, instant
from surgelang.compiler.runtime.windows import Checked, Checker, first_instant
from surgelang.dsl.errors import Failed

MOST_EVENTS = 100_000
MOST_VALUES = 250_000_000
_SHARES = np.linspace(0, 1, 33)[1:]
_MOST_LEAPS = 1000  # in a row: windows too short to be looked into


def simulate(
    engine: Engine,
    binding: Binding,
    start: float,
    stop: float,
    lenient: bool = False,
    most_values: int = MOST_VALUES,
) -> History:
    """If `lenient`, the run goes on where an asserted comparison fails: a study counts it as a limit."""
    simulation = _Simulation(engine, binding, (start, stop), lenient, most_values)
    try:
        with np.errstate(all="ignore"):
            return simulation.run()
    except Failed as error:
        if simulation.history.pieces and not lenient:
            error.hint += "".join(
                f"\nwarning: {each.message}" for each in IdasTrajectory(simulation.history).warnings()
            )
        raise


class _Simulation:
    def __init__(self, engine: Engine, binding: Binding, times: tuple[float, float], lenient: bool, most: int) -> None:
        self.engine, self.program, self.lenient, self.most_values = engine, engine.program, lenient, most
        start, self.stop = times
        self.duration = self.stop - start
        solution, point = initialize(engine, binding.p, start)
        self.first = reselect_states(engine, point)
        self.accuracy = engine.accuracy(binding, self.first)
        self.integrator = engine.integrator
        self.history = History(engine, self.accuracy, solution, [], [], [], list(binding.warnings), set())
        self.checker, self.judge = Checker(engine, self.first), Judge(engine, self.accuracy)
        rows = max((len(each.rows) for each in self.program.monitor.tables.values()), default=0)
        self.pace, self.chatter = Pace(self.duration, self.integrator.finest, rows), ChatterWatch(self.duration)
        self.stored = self.leaps = 0
        self.noisy = False
        self.momentary = any(each.momentary for each in self.program.assertions.items)
        self.unbroken = np.ones(self.program.rows.warnings.stop - self.program.rows.errors.start, dtype=bool)

    def run(self) -> History:
        self.keep(instant(-1, self.first))
        self.judge_point(self.first)
        event = self.happen(self.first, Trigger())
        while event.after.time < self.stop and not event.terminations:
            event = self.happen(*self.advance(event))
        for k in dict.fromkeys(event.terminations):
            self.history.notices.append(faults.termination(self.program, k, event.after.time))
        self.keep(instant(len(self.history.events) - 1, event.after))
        return self.history

    def happen(self, point: Point, trigger: Trigger) -> Event:
        history = self.history
        self.keep_within(len(history.events), MOST_EVENTS, "events", point.time)
        only_stops = bool(history.events) and trigger == Trigger()
        history.events.append(Event(point, (), point, np.empty(0), ()) if only_stops else self.iterate(point))
        history.triggers.append(trigger)
        return history.events[-1]

    def iterate(self, point: Point) -> Event:
        event = iterate_event(self.engine, point, lambda each: self.judge_point(each, True) if self.momentary else None)
        self.require_finite(event.after)
        self.judge_point(event.after)
        return event

    def require_finite(self, point: Point) -> None:
        if fault := faults.not_finite_signal(self.program, self.engine.signals(*point)[0], point.time):
            raise fault

    def judge_point(self, point: Point, momentary: bool = False) -> None:
        for number, margin in self.judge.broken_at(point, momentary):
            self.broken(number, margin, point)

    def broken(self, number: int, margin: float, point: Point) -> None:
        """Take note of an assertion that fails at this point, or end the run with it."""
        assertion, time = self.program.assertions.items[number], faults.time_of(self.program, point)
        numbers = self.engine.assertions(*point)[2]
        if self.is_fatal(number, margin):
            raise faults.broken_assertion(assertion, numbers, time)
        if assertion.momentary and number not in self.history.violated:
            self.history.notices.append(faults.momentary_warning(assertion, numbers, time))
        self.history.violated.add(number)
        if assertion.warning and not assertion.momentary:
            self.unbroken[number] = False

    def is_fatal(self, number: int, margin: float) -> bool:
        assertion = self.program.assertions.items[number]
        return not assertion.warning and (assertion.momentary or not (self.lenient and is_given(margin)))

    def keep(self, piece: Piece) -> None:
        self.history.pieces.append(piece)
        self.stored += recorded_values(piece)
        self.keep_within(self.stored, self.most_values, "recorded values", piece.times[-1])

    def keep_within(self, count: int, limit: int, what: str, time: float) -> None:
        """A run that will clearly pass a limit is refused early, once it has used a fiftieth of it."""
        share = 1 - (self.stop - time) / (self.duration or 1)
        if count > limit or (count > limit / 50 and count > 3 * limit * share and len(self.history.pieces) > 50):
            message = f"the run is too long: {count:,} {what} by t = {time:.6g} s, and the limit is {limit:,}"
            raise Failed(
                message, self.program.span, "shorten the run, or leave out what oscillates or switches so often"
            )

    def advance(self, event: Event) -> tuple[Point, Trigger]:
        """Integrate to the next event."""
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
                return self.get_past(point, end)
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
            if stall.overworked or self.pace.is_stuck or not self.pace.is_brief(until - point.time):
                raise
        self.pace.stumbled()
        return self.engine.backward_euler.integrate(start, until, FEW)

    def next_instant(self, event: Event) -> tuple[float, Trigger]:
        """The next time event, or else the stop."""
        ahead = np.where(event.instants > event.after.time, event.instants, np.inf)
        if ahead.size and ahead.min() <= self.stop + SAME_INSTANT * abs(self.stop):
            return min(float(ahead.min()), self.stop), Trigger(instant=int(ahead.argmin()))
        return self.stop, Trigger()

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
                self.keep(piece._replace(times=times[: max(check, 1)]))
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
        self.keep(instant(len(self.history.events) - 1, before))
        if self.crossed_at(after) is None:
            self.require_finite(after)
            self.judge_point(after)
            self.keep(instant(len(self.history.events) - 1, after))
        return after

    def crossed_at(self, point: Point) -> int | None:
        crossed = np.flatnonzero(self.engine.signals(*point)[0][self.program.rows.relations] < -HYSTERESIS)
        return int(crossed[0]) if crossed.size else None

    def cross(self, point: Point, relation: int) -> tuple[Point, Trigger]:
        if relations := self.chatter.chatters(point.time, relation):
            raise faults.chattering([self.program.events.relation_origins[k] for k in sorted(relations)], point.time)
        with suppress(Failed):  # the event may be about to leave a branch that has no solution
            point = solve_loops(self.engine, point)
        return point, Trigger(row=self.program.rows.relations.start + relation)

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

    def get_past(self, point: Point, end: float) -> tuple[Point, Trigger]:
        """The solver cannot go on. Either an event lies just ahead, beyond which the present branch is undefined,
        or the run has failed."""
        signals = later = self.engine.signals(*point)[0]
        fault = None
        for step in self.pace.resolution(point.time) * 10.0 ** np.arange(6):
            nudged = self.extrapolated(point, min(point.time + step, end))
            if (relation := self.crossed_at(nudged)) is not None:
                self.keep(instant(len(self.history.events) - 1, point))
                self.pace.crossed(0)
                return self.cross(nudged, relation)
            later = self.engine.signals(*nudged)[0]
            fault = fault or faults.not_finite_signal(self.program, later, point.time)
            if not fault:
                self.judge_point(nudged)
        if not fault:
            solve_loops(self.engine, nudged)  # fails if a loop is about to lose its solution
        raise fault or faults.stalled(self.program, signals, later, point.time)
