"""The result of one run."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from surgelang.compiler.program import Result
from surgelang.compiler.runtime.simulation import MOST_VALUES, History
from surgelang.compiler.runtime.trajectory import Trajectory
from surgelang.dsl.errors import Invalid, Notice, did_you_mean
from surgelang.loading import File
from surgelang.model import Configured

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_OUTPUT_TIMES = 10_000_000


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


class Run:
    """`run.time` and `run["tank.level"]` are NumPy arrays. Iterating gives the names of the variables."""

    def __init__(self, configured: Configured, history: History, interval: float | None = None) -> None:
        self._configured, self._history = configured, history
        self._results = configured.compiled.results
        self._program = configured.compiled.program
        self._p = history.events[0].before.q
        span = history.events[-1].after.time - history.events[0].before.time
        self._interval = self._program.experiment.interval or _round_interval(span) if interval is None else interval
        if not span / MOST_OUTPUT_TIMES <= self._interval < math.inf or self._interval <= 0:
            hint = f"give a positive interval that makes at most {MOST_OUTPUT_TIMES:,} output times"
            raise Invalid(f"cannot write results every {self._interval:g} s for {span:g} s", hint=hint)
        self.name = self._program.name

    def __repr__(self) -> str:
        return f"<Run of {self.name} to t = {self._trajectory.stop:g} s>"

    def __str__(self) -> str:
        from surgelang.output.run_text import run_text

        return run_text(self)

    def _repr_html_(self) -> str:
        from surgelang.output.run_text import run_html

        return run_html(self)

    def __iter__(self) -> Iterator[str]:
        return iter(self._results)

    def __contains__(self, name: object) -> bool:
        return name in self._results or name in self._configured.compiled.parameter_places

    def __getitem__(self, name: str) -> np.ndarray:
        """A variable or parameter at each of `time`. At the instant of a step it is the value before the step."""
        return self._values([name], self.time)[:, 0]

    @cached_property
    def time(self) -> np.ndarray:
        start, stop = self._trajectory.start, self._trajectory.stop
        steps = np.arange(math.ceil((stop - start) / self._interval * (1 - 1e-12)))
        decimals = 9 - math.floor(math.log10(self._interval))  # so that 3*0.1 is 0.3
        return np.append(start + np.round(steps * self._interval, decimals), stop)

    @cached_property
    def warnings(self) -> list[Notice]:
        return [*self._program.warnings, *self._trajectory.warnings()]

    def extremes(self, name: str) -> Extremes:
        """The first, last, highest and lowest value of a variable, wherever they fall between the output times."""
        return self._extremes([name])[name]

    def plot(self, path: File | None = None, *, show: str | Iterable[str] = ()) -> "Figure":
        """The summary's variables over time, or those that `show` names, such as "tank.*". `path` saves the figure."""
        from surgelang.output.drawing.curves import plot

        return plot(self, path, self._matching(show))

    def to_pandas(self, *, show: str | Iterable[str] = ()) -> Any:
        """A DataFrame indexed by time, with a column for each public variable, or for those that `show` names."""
        from surgelang.output.tables import data_frame

        names = self._matching(show) or self._public_names()
        return data_frame(self._values(names, self.time), names).set_axis(self.time).rename_axis("time")

    def report(self, path: File) -> None:
        """Write the report: one HTML file that needs nothing else."""
        from surgelang.output.report import write_report

        write_report(self, path)

    def _matching(self, patterns: str | Iterable[str]) -> list[str]:
        from surgelang.summary import matching_names

        return matching_names([patterns] if isinstance(patterns, str) else patterns, self._results)

    def _public_names(self) -> list[str]:
        return [result.declaration.name for result in self._program.results if not result.declaration.protected]

    @cached_property
    def _trajectory(self) -> Trajectory:
        return Trajectory(self._history)

    def _result(self, name: str) -> Result:
        if name in self._results:
            return self._results[name]
        places = self._configured.compiled.parameter_places
        if name in places:
            raise UnknownName(f"{name} is a parameter, so it keeps one value: {self._p[places[name]]:g}")
        hint = did_you_mean(str(name), [*self._results, *places]) or "list(run) gives the names"
        raise UnknownName(f"{self.name} has no variable {name}", hint=hint)

    def _values(self, names: Sequence[str], times: np.ndarray) -> np.ndarray:
        """[time, name]"""
        if len(names) * len(times) > MOST_VALUES:
            raise Invalid(f"{len(names) * len(times):,} values are too many to write", hint="choose a longer interval")
        places = self._configured.compiled.parameter_places
        table = np.empty((len(times), len(names)))
        varying = {k: self._result(name) for k, name in enumerate(names) if name not in places}
        rows, back = np.unique(np.array([result.row for result in varying.values()], dtype=int), return_inverse=True)
        table[:, list(varying)] = self._trajectory.at(rows, times)[:, back] * [each.sign for each in varying.values()]
        for k, name in enumerate(names):
            if name in places:
                table[:, k] = self._p[places[name]]
        return table + 0.0  # no negative zeros

    def _samples(self, name: str) -> tuple[np.ndarray, np.ndarray]:
        """Times and values to draw: close enough to show every pulse, and with both sides of every step."""
        _, row, sign = self._result(name)
        times, values = self._trajectory.samples(row)
        return times, sign * values

    def _integral(self, name: str) -> float:
        _, row, sign = self._result(name)
        return sign * self._trajectory.integral(row)

    def _extremes(self, names: Sequence[str]) -> dict[str, Extremes]:
        trajectory, results = self._trajectory, [self._result(name) for name in names]
        rows = sorted({result.row for result in results})
        lows, times = trajectory.lowest(np.repeat(np.array(rows, dtype=int), 2), np.tile([1.0, -1.0], len(rows)))
        keys = [(row, sign) for row in rows for sign in (1, -1)]
        least = dict(zip(keys, zip(lows.tolist(), times.tolist(), strict=True), strict=True))
        found = {}
        for name, (declaration, row, sign) in zip(names, results, strict=True):
            (low, t_min), (high, t_max) = least[row, sign], least[row, -sign]
            first, last = (sign * float(each[row]) + 0.0 for each in (trajectory.initial, trajectory.final))
            found[name] = Extremes(declaration.unit, first, last, 0.0 - high, t_max, low + 0.0, t_min)
        return found


def _round_interval(span: float) -> float:
    """1, 2 or 5 times a power of ten, for 500 to 1250 intervals."""
    if span <= 0:
        return 1.0
    power = 10.0 ** math.floor(math.log10(span / 500))
    return max(factor * power for factor in (1, 2, 5) if factor == 1 or factor * power <= span / 500)
