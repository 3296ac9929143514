"""All that is known of one run. The studies and the output read this; `Run` shows a part of it to users."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from surgelang.compiler.metadata import is_given
from surgelang.compiler.program import CompiledAssertion, ResultVariable
from surgelang.compiler.runtime.request import MOST_VALUES
from surgelang.compiler.runtime.trajectory import Method, Trajectory
from surgelang.dsl.errors import Invalid, Message, Name, Notice, SurgeError, did_you_mean
from surgelang.model import Configured, Options, Provenance
from surgelang.summary import matching_names

MOST_OUTPUT_TIMES = 10_000_000
_NOISE = 1e-6  # relative: a value that changes by less has not moved


class UnknownName(Invalid, KeyError):
    """A name that the model does not have."""

    __str__ = Invalid.__str__


class Extremes(NamedTuple):
    """`initial` is the value before any step at the start; the extremes cover both sides of every step."""

    unit: str
    initial: float
    final: float
    max: float
    t_max: float
    min: float
    t_min: float


class AssertedLimit(NamedTuple):
    """How near a run came to breaking an assertion."""

    assertion: CompiledAssertion
    met: bool
    margin: float
    time: float
    bound: float | None  # the value of its fixed side, if it has one


class RunData:
    def __init__(
        self,
        configured: Configured,
        trajectory: Trajectory,
        interval: float | None = None,
        failure: SurgeError | None = None,
    ) -> None:
        self.trajectory = trajectory
        self._describe(configured, trajectory.p, trajectory.start, trajectory.stop, interval, failure)

    def _describe(
        self,
        configured: Configured,
        p: np.ndarray,
        start: float,
        stop: float,
        interval: float | None = None,
        failure: SurgeError | None = None,
    ) -> None:
        self.configured, self._p, self.failure = configured, p, failure
        self.compiled, self.program = configured.compiled, configured.compiled.program
        self.name, self.variables = self.program.name, self.compiled.results
        self.start, self.stop = start, stop
        self.duration = span = self.stop - self.start
        self._interval = self.program.experiment.interval or _round_interval(span) if interval is None else interval
        if not span / MOST_OUTPUT_TIMES <= self._interval < math.inf or self._interval <= 0:
            hint = f"give a positive interval that makes at most {MOST_OUTPUT_TIMES:,} output times"
            raise Invalid(f"cannot write results every {self._interval:g} s for {span:g} s", hint=hint)

    @property
    def provenance(self) -> Provenance:
        return self.configured.provenance

    @property
    def options(self) -> Options:
        usual, stop = self.compiled.time_span(None)[1], self.stop
        if not self.program.goals and self.trajectory.terminations or self.failure:  # any later stop gives the same run
            stop = max(usual, math.floor(stop) + 1)
        return [*[("stop", str(stop).removesuffix(".0"))] * (stop != usual), ("solver", self.methods[0].solver)]

    @property
    def solver(self) -> dict[str, str]:
        """Which solver made the run, what checked it, and why it was not the one that was tried first, if so."""
        first = max(self.methods, key=lambda each: each.solver)  # of a study's load cases, the least independent
        return {"name": first.solver, "check": first.check, "fallback": first.fallback}

    @property
    def methods(self) -> list[Method]:
        return [self.trajectory.made_by]

    def stop_of(self, instance: str) -> float:
        """When the run of a component ends, which in a study may be before the others do."""
        return self.stop

    def part_with(self, instance: str) -> "RunData":
        """Return the run that holds a component, which in a study is that of its load case."""
        return self

    @cached_property
    def parameter_values(self) -> np.ndarray:
        return self.compiled.with_data(self._p)

    @cached_property
    def time(self) -> np.ndarray:
        """The output times."""
        return _output_times(self.start, self.stop, self._interval).copy()

    @cached_property
    def warnings(self) -> list[Notice]:
        return self.model_warnings()

    def model_warnings(self) -> list[Notice]:
        return [*self.program.warnings, *self.trajectory.warnings(), *self._missed_tables(), *self._left_undone()]

    def _missed_tables(self) -> Iterator[Notice]:
        """A table that lies wholly before or after the run acts as a constant."""
        for component, times in self.compiled.time_tables:
            first, last = times if isinstance(times, tuple) else self.trajectory.p[times].tolist()
            if self.duration and not self.failure and (first >= self.stop or last < self.start):
                owner = component.name.rpartition(".")[0] or component.name
                message = Message(
                    f"the run from {self.start:g} to {self.stop:g} s lies wholly outside the table of ",
                    Name(owner),
                    f", which goes from {first:.12g} to {last:.12g} s",
                )
                hint = "check the stop time and the unit of the times; dates and Unix times must not be headed [s]"
                yield Notice(message, component.span, hint)

    def _left_undone(self) -> Iterator[Notice]:
        """Warn where a variable that is annotated `unfinished = {variable, text}` is not zero at the end."""
        entries = {f"{x.name}.{entry[0]}".lstrip("."): (x, entry[-1]) for x, entry in self.compiled.unfinished}
        names = [name for name in entries if name in self.variables and self.duration and not self.failure]
        for name, extremes in self.extremes(names).items() if names else ():
            if extremes.final:
                component, text = entries[name]
                message = Message(
                    Name(component.name.rpartition(".")[0] or component.name), f": {text} {extremes.final:g}"
                )
                yield Notice(message, component.span, "give a longer run, or look at what it waits for")

    def matching(self, patterns: str | Iterable[str]) -> list[str]:
        """The variables that patterns such as `tank.*` select."""
        return matching_names([patterns] if isinstance(patterns, str) else patterns, self.variables)

    def public_names(self) -> list[str]:
        return [result.declaration.name for result in self.program.results if not result.declaration.protected]

    def parameter(self, name: str) -> float | None:
        """None if there is no such parameter, or it is optional and not given."""
        place = self.compiled.parameter_places.get(name)
        if place is None or not is_given(self.parameter_values[place]):
            return None
        return float(self.parameter_values[place]) + 0.0

    def asserted_limits(self) -> list[AssertedLimit]:
        """The assertions that compare numbers throughout the run, but for those whose bound is not given."""
        bounds = self.compiled.engine.binder.assertion_bounds(self.trajectory.p)
        assertions = self.program.assertions.items
        chosen = [k for k, each in enumerate(assertions) if each.has_margin and not each.momentary and bounds.given[k]]
        rows = np.array(chosen, dtype=int) + self.program.rows.errors.start
        margins, times = self.trajectory.lowest(rows, np.ones(len(rows)))
        return [
            AssertedLimit(
                assertions[k],
                k not in self.trajectory.violated,
                margin,
                time,
                float(bounds.values[k]) + 0.0 if assertions[k].sides else None,
            )
            for k, margin, time in zip(chosen, margins.tolist(), times.tolist(), strict=True)
            if is_given(margin)
        ]

    def variable(self, name: str) -> ResultVariable:
        if name in self.variables:
            return self.variables[name]
        places = self.compiled.parameter_places
        if name in places:
            raise UnknownName(f"{name} is a parameter, so it keeps one value: {self.parameter_values[places[name]]:g}")
        hint = did_you_mean(str(name), [*self.variables, *places]) or "list(run) gives the names"
        raise UnknownName(f"{self.name} has no variable {name}", hint=hint)

    def values(self, names: Sequence[str], times: np.ndarray) -> np.ndarray:
        """[time, name]"""
        if len(names) * len(times) > MOST_VALUES:
            raise Invalid(f"{len(names) * len(times):,} values are too many to write", hint="choose a longer interval")
        places = {} if self.variables.keys() >= set(names) else self.compiled.parameter_places
        signals, table = self._signals([x for x in names if x not in places], times), np.empty((len(names), len(times)))
        for k, name in enumerate(names):
            table[k] = signals[name] if name in signals else self.parameter_values[places[name]]
        table += 0.0  # no negative zeros
        return table.T

    def _signals(self, names: Sequence[str], times: np.ndarray) -> dict[str, np.ndarray]:
        varying = {name: self.variable(name) for name in names}
        columns = {row: k for k, row in enumerate(dict.fromkeys(each.row for each in varying.values()))}
        table = self.trajectory.at(np.array(list(columns), dtype=int), times).T
        return {
            name: table[columns[row]] if sign > 0 else -table[columns[row]] for name, (_, row, sign) in varying.items()
        }

    def samples(self, name: str) -> tuple[np.ndarray, np.ndarray]:
        """Times and values to draw: close enough to show every pulse, and with both sides of every step."""
        _, row, sign = self.variable(name)
        times, values = self.trajectory.samples(row)
        return times, sign * values

    def integral(self, name: str) -> float:
        _, row, sign = self.variable(name)
        return sign * self.trajectory.integral(row)

    def extremes(self, names: Sequence[str]) -> dict[str, Extremes]:
        results = [self.variable(name) for name in names]
        rows = sorted({result.row for result in results})
        both, signs = np.array([row for row in rows for _ in (1, -1)], dtype=int), np.array([1.0, -1.0] * len(rows))
        lows, times = (each.tolist() for each in self.trajectory.lowest(both, signs))
        firsts, lasts = self.trajectory.first_and_last(both[::2]).tolist()
        found, places = {}, {row: 2 * k for k, row in enumerate(rows)}
        for name, (declaration, row, sign) in zip(names, results, strict=True):
            low, high = places[row] + (sign < 0), places[row] + (sign > 0)
            first, last = sign * firsts[low // 2] + 0.0, sign * lasts[low // 2] + 0.0
            found[name] = Extremes(
                declaration.unit, first, last, 0.0 - lows[high], times[high], lows[low] + 0.0, times[low]
            )
        return found

    def is_cut_short(self, extremes: Extremes) -> bool:
        """Whether a variable's highest or lowest value falls at the end of the run."""
        span = (self.start, self.stop)
        return any(falls_at_end(time, span, extremes.min, extremes.max) for time in (extremes.t_max, extremes.t_min))


def falls_at_end(time: float, span: tuple[float, float], low: float, high: float) -> bool:
    """Whether an extreme at `time` might be passed in a longer run. Its signal ranges from `low` to `high`."""
    start, stop = span
    return time >= stop > start and high - low > _NOISE * max(1, abs(low))


@lru_cache(maxsize=1)  # a program that loops over runs asks for the same in each
def _output_times(start: float, stop: float, interval: float) -> np.ndarray:
    steps = np.arange(math.ceil((stop - start) / interval * (1 - 1e-12)))
    decimals = 9 - math.floor(math.log10(interval))  # so that 3*0.1 is 0.3
    return np.append(start + np.round(steps * interval, decimals), stop)


def _round_interval(span: float) -> float:
    """1, 2 or 5 times a power of ten, for 500 to 1250 intervals."""
    if span <= 0:
        return 1.0
    power = 10.0 ** math.floor(math.log10(span / 500))
    return max(factor * power for factor in (1, 2, 5) if factor == 1 or factor * power <= span / 500)
