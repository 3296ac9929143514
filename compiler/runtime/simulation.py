"""Runs a model from its start to its stop, restarting the integrator at every event."""

from typing import NamedTuple

import numpy as np

from surgelang.compiler.metadata import INFINITY, is_given
from surgelang.compiler.program import HYSTERESIS, Point
from surgelang.compiler.runtime import faults
from surgelang.compiler.runtime.chatter import ChatterWatch
from surgelang.compiler.runtime.crossings import Crossing, Lookout, TooCoarse
from surgelang.compiler.runtime.engine import Engine
from surgelang.compiler.runtime.events import Event, iterate_event, reselect_states, solve_loops
from surgelang.compiler.runtime.initialization import initialize
from surgelang.compiler.runtime.integrators import Solver, Stalled
from surgelang.compiler.runtime.parameters import Binding
from surgelang.compiler.runtime.pieces import FEW, MANY, Sampler, Stretch
from surgelang.dsl.errors import Failed, Notice

SLACK = 1e-8  # by which an assertion may be missed: more than an event overshoots
MOST_EVENTS = 100_000
MOST_VALUES = 250_000_000
_LEAST_ROWS = 50  # that a sample counts for, since it costs time too
_MOST_STALLS = 200  # without real progress in between
_OVERWORK = 20  # stalls that one counts for, if the solver ran out of steps: it is slow, and seldom passes
_SHORTEST_WINDOW = 1e-11  # of the run


class Trigger(NamedTuple):
    """What set the time of an event: a row of the signals, or a place among the instants."""

    row: int | None = None
    instant: int | None = None


class History(NamedTuple):
    """All that a run leaves behind."""

    sampler: Sampler
    start: Point  # in the start's own unknowns
    events: list[Event]  # the first ends initial(), and the last ends the run
    triggers: list[Trigger]
    stretches: list[Stretch]
    notices: list[Notice]


def simulate(
    engine: Engine,
    binding: Binding,
    start: float,
    stop: float,
    solver: Solver,
    lenient: bool = False,
    most_values: int = MOST_VALUES,
) -> History:
    """If `lenient`, the run goes on where an asserted comparison fails: a study counts it as a limit."""
    return _Simulation(engine, binding, (start, stop), solver, lenient, most_values).run()


def recorded_values(stretches: list[Stretch]) -> int:
    pieces = {stretch.piece for stretch in stretches}
    return sum(len(piece.v) * max(piece.signals.shape[1], _LEAST_ROWS) for piece in pieces)


class _Simulation:
    def __init__(
        self, engine: Engine, binding: Binding, times: tuple[float, float], solver: Solver, lenient: bool, most: int
    ) -> None:
        self.engine, self.program, self.lenient, self.most_values = engine, engine.program, lenient, most
        start, stop = times
        self.stop, self.span = stop, stop - start
        solution, point = initialize(engine, binding.p, start)
        self.first = reselect_states(engine, point)
        # A value that starts far below its nominal size, and not just as rounding, may well stay there.
        sizes = 100 * np.abs(self.first.v[1:])
        nominal = np.where(sizes > 1e-6 * binding.nominal, np.minimum(sizes, binding.nominal), binding.nominal)
        self.sampler = Sampler(engine, solver, nominal)
        self.history = History(self.sampler, solution, [], [], [], list(binding.warnings))
        rows = self.program.rows
        thresholds = np.full(rows.errors.stop - rows.relations.start, -INFINITY / 10 if lenient else -SLACK)
        thresholds[: rows.relations.stop - rows.relations.start] = -HYSTERESIS
        self.lookout = Lookout(self.sampler, slice(rows.relations.start, rows.errors.stop), thresholds)
        self.chatter = ChatterWatch(self.span)
        self.finest = self.sampler.integrator.finest
        self.window, self.spacing, self.stored = self.span, self.span / self.finest, 0
        self.momentary = any(assertion.momentary for assertion in self.program.assertions.items)
        self.warned: set[int] = set()

    def run(self) -> History:
        self.check(self.first)
        event = self.happen(self.first, Trigger())
        while event.after.time < self.stop and not event.terminations:
            event = self.happen(*self.advance(event))
        for k in dict.fromkeys(event.terminations):
            message, origin = self.program.events.terminations[k]
            self.history.notices.append(
                Notice(f"the model ended the run {faults.moment(event.after.time)}: {message}", origin.span)
            )
        self.keep([self.sampler.instant(event.after, len(self.history.events))])
        return self.history

    def happen(self, point: Point, trigger: Trigger) -> Event:
        history = self.history
        self.keep_within(len(history.events), MOST_EVENTS, "events", point.time)
        self.keep([self.sampler.instant(point, len(history.events))])
        only_stops = bool(history.events) and trigger == Trigger()
        history.events.append(Event(point, (), point, np.empty(0), ()) if only_stops else self.iterate_event(point))
        history.triggers.append(trigger)
        return history.events[-1]

    def iterate_event(self, point: Point) -> Event:
        event = iterate_event(
            self.engine, point, lambda each: self.check(each, momentary=True) if self.momentary else None
        )
        self.check(event.after)
        if fault := faults.not_finite(self.program.quantities, self.engine.signals(*event.after)[0], point.time):
            raise fault
        return event

    def check(self, point: Point, momentary: bool = False) -> None:
        holds, margins, numbers = self.engine.assertions(*point)
        time = None if point.q[self.program.events.initial] else point.time
        for k in np.flatnonzero(holds == 0).tolist():
            assertion = self.program.assertions.items[k]
            if assertion.momentary != momentary or -SLACK <= margins[k] < 0:
                continue
            if assertion.warning:
                if momentary and k not in self.warned:
                    self.warned.add(k)
                    text = f"{faults.assertion_text(assertion, numbers)}, {faults.moment(time)}"
                    self.history.notices.append(Notice(text, assertion.origin.span))
            elif momentary or not (self.lenient and is_given(margins[k])):
                raise faults.broken_assertion(assertion, numbers, time)

    def keep(self, stretches: list[Stretch]) -> None:
        self.history.stretches.extend(stretches)
        self.stored += recorded_values(stretches)
        self.keep_within(self.stored, self.most_values, "recorded values", stretches[-1].piece.v[-1, 0])

    def keep_within(self, count: int, limit: int, what: str, time: float) -> None:
        """A run that is set to pass a limit several times over is refused without waiting for that."""
        share = 1 - (self.stop - time) / (self.span or 1)
        if count > limit or (count > limit / 50 and count > 3 * limit * share and len(self.history.stretches) > 50):
            message = f"the run is too long: {count:,} {what} by t = {time:.6g} s, and the limit is {limit:,}"
            raise Failed(message, self.program.span, "shorten the run, or leave out what swings or switches so often")

    def advance(self, event: Event) -> tuple[Point, Trigger]:
        """Integrate to the next event, in windows that shrink where the solver stalls."""
        point, stalls = event.after, 0
        ahead = np.where(event.instants > point.time, event.instants, np.inf)
        timed = bool(ahead.size) and ahead.min() <= self.stop
        end, trigger = (ahead.min(), Trigger(instant=int(ahead.argmin()))) if timed else (self.stop, Trigger())
        while point.time < end:
            self.window = min(self.window, self.finest * self.spacing)
            until = end if end - point.time < 1.2 * self.window else point.time + self.window
            length = until - point.time
            intervals = next((count for count in (FEW, MANY) if length < count * self.spacing), self.finest)
            try:
                piece = self.sampler.piece(point, until, intervals, len(self.history.events) - 1)
                stretches, crossing = self.lookout.search(piece)
            except TooCoarse:
                self.spacing = length / intervals / 5
                if self.spacing < self.span * _SHORTEST_WINDOW:
                    return self.get_past(point, end)
                continue
            except Stalled as stall:
                stalls, self.window = stalls + (_OVERWORK if stall.overworked else 1), length / 4
                hopeless = stalls > _MOST_STALLS and length < self.span / 200
                if hopeless or length < max(self.span * _SHORTEST_WINDOW, 1e-13 * abs(until)):
                    return self.get_past(point, end)
                continue
            stalls = stalls if length < self.span / 50 else 0
            self.keep(stretches)
            if crossing:
                self.window = max(2 * (crossing.point.time - event.after.time), self.span / MANY)
                return self.cross(crossing)
            point, self.window = Point(piece.v[-1], point.q), self.window * (1.5 if stalls else 4)
            self.spacing = min(1.2 * self.spacing, self.span / self.finest)
        return solve_loops(self.engine, point), trigger

    def cross(self, crossing: Crossing) -> tuple[Point, Trigger]:
        rows, point = self.program.rows, crossing.point
        if crossing.row >= rows.errors.start:
            assertion = self.program.assertions.items[crossing.row - rows.errors.start]
            raise faults.broken_assertion(assertion, self.engine.assertions(*point)[2], point.time)
        if relations := self.chatter.chatters(point.time, crossing.row - rows.relations.start):
            raise faults.chattering([self.program.events.relation_origins[k] for k in sorted(relations)], point.time)
        return solve_loops(self.engine, point), Trigger(row=crossing.row)

    def get_past(self, point: Point, end: float) -> tuple[Point, Trigger]:
        """The solver cannot go on. Either an event lies just ahead, beyond which the present branch is undefined,
        or the run has failed."""
        engine, rows = self.engine, self.program.rows
        rates = np.concatenate(([1.0], engine.dae(*point)[0]))
        signals = later = engine.signals(*point)[0]
        fault = None
        for step in np.minimum(self.span * 10.0 ** np.arange(-12, -6), end - point.time):
            nudged = Point(point.v.copy(), point.q)
            nudged.v[: len(rates)] += step * rates
            later = engine.signals(*nudged)[0]
            if (crossed := np.flatnonzero(later[rows.relations] < -HYSTERESIS)).size:
                self.window = self.span / MANY
                row = self.cross(Crossing(point, rows.relations.start + int(crossed[0])))[1].row
                return nudged, Trigger(row=row)
            self.check(nudged)
            fault = fault or faults.not_finite(self.program.quantities, later, point.time)
        if not fault:
            solve_loops(engine, nudged)  # fails if a loop is about to lose its solution
        raise fault or faults.stalled(self.program, signals, later, point.time)
