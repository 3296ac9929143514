"""What every run through IDAS does: it starts, and then goes from event to event, judging its assertions."""

from abc import ABC, abstractmethod
from contextlib import suppress

import numpy as np

from surgelang.compiler.metadata import is_given
from surgelang.compiler.program import HYSTERESIS, SAME_INSTANT, Point
from surgelang.compiler.runtime import faults
from surgelang.compiler.runtime.assertions import Judge
from surgelang.compiler.runtime.chatter import ChatterWatch
from surgelang.compiler.runtime.engine import Engine
from surgelang.compiler.runtime.events import Event, iterate_event, reselect_states, solve_loops
from surgelang.compiler.runtime.history import History, Trigger
from surgelang.compiler.runtime.initialization import initialize
from surgelang.compiler.runtime.parameters import Binding
from surgelang.compiler.runtime.tolerances import choose_accuracy
from surgelang.compiler.runtime.trajectory import Trajectory
from surgelang.dsl.errors import Failed

MOST_EVENTS = 100_000
MOST_VALUES = 250_000_000


class EventLoop(ABC):
    """If `lenient`, the run goes on where an asserted comparison fails: a study counts it as a limit."""

    def __init__(self, engine: Engine, binding: Binding, times: tuple[float, float], lenient: bool, most: int) -> None:
        self.engine, self.program, self.lenient, self.most_values = engine, engine.program, lenient, most
        start, self.stop = times
        self.duration = self.stop - start
        solution, point = initialize(engine, binding.p, start)
        self.first = reselect_states(engine, point)
        self.accuracy = choose_accuracy(engine, binding, self.first)
        self.history = History(engine, self.accuracy, solution, [], [], [], list(binding.warnings), set())
        self.judge, self.chatter = Judge(engine, self.accuracy), ChatterWatch(self.duration)
        self.stored = self.parts = 0
        self.momentary = any(each.momentary for each in self.program.assertions.items)
        self.unbroken = np.ones(self.program.rows.warnings.stop - self.program.rows.errors.start, dtype=bool)

    @abstractmethod
    def advance(self, event: Event) -> tuple[Point, Trigger]:
        """Integrate to the next event."""

    @abstractmethod
    def keep_point(self, point: Point) -> None:
        """Store a point that has no length of time to itself."""

    @abstractmethod
    def trajectory(self) -> Trajectory:
        """Of all that has been kept."""

    def close(self) -> None:  # noqa: B027
        """Make what has been kept a whole trajectory, though the run has failed."""

    def run(self) -> Trajectory:
        try:
            with np.errstate(all="ignore"):
                self.go_through()
        except Failed as error:
            if not self.lenient:
                self.close()
                error.run = self.trajectory()
                error.hint += "".join(f"\nwarning: {each.message}" for each in error.run.warnings())
            raise
        return self.trajectory()

    def go_through(self) -> None:
        self.keep_point(self.first)
        self.judge_point(self.first)
        event = self.happen(self.first, Trigger())
        while event.after.time < self.stop and not event.terminations:
            event = self.happen(*self.advance(event))
        for k in dict.fromkeys(event.terminations):
            self.history.notices.append(faults.termination(self.program, k, event.after.time))
        self.keep_point(event.after)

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

    def count_values(self, count: int, time: float) -> None:
        self.stored, self.parts = self.stored + count, self.parts + 1
        self.keep_within(self.stored, self.most_values, "recorded values", time)

    def keep_within(self, count: int, limit: int, what: str, time: float) -> None:
        """A run that will clearly pass a limit is refused early, once it has used a fiftieth of it."""
        if count > limit or (count > limit / 50 and self.will_pass(count, limit, time) and self.parts > 50):
            message = f"the run is too long: {count:,} {what} by t = {time:.6g} s, and the limit is {limit:,}"
            raise Failed(
                message, self.program.span, "shorten the run, or leave out what oscillates or switches so often"
            )

    def will_pass(self, count: int, limit: int, time: float) -> bool:
        """Whether a count will end far above its limit, at its pace so far."""
        return count > 3 * limit * (1 - (self.stop - time) / (self.duration or 1))

    def next_instant(self, event: Event) -> tuple[float, Trigger]:
        """The next time event, or else the stop."""
        ahead = np.where(event.instants > event.after.time, event.instants, np.inf)
        if ahead.size and ahead.min() <= self.stop + SAME_INSTANT * abs(self.stop):
            return min(float(ahead.min()), self.stop), Trigger(instant=int(ahead.argmin()))
        return self.stop, Trigger()

    def crossed_at(self, point: Point) -> int | None:
        crossed = np.flatnonzero(self.engine.signals(*point)[0][self.program.rows.relations] < -HYSTERESIS)
        return int(crossed[0]) if crossed.size else None

    def cross(self, point: Point, relation: int) -> tuple[Point, Trigger]:
        if relations := self.chatter.chatters(point.time, relation):
            raise faults.chattering([self.program.events.relation_origins[k] for k in sorted(relations)], point.time)
        with suppress(Failed):  # the event may be about to leave a branch that has no solution
            point = solve_loops(self.engine, point)
        return point, Trigger(row=self.program.rows.relations.start + relation)
