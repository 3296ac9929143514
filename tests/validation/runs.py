"""Rows that compare a run of an example with a reference solution of the same plant."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from validation.examples import simulate
from validation.row import Row

WORDS = {"initial": "first", "final": "last", "max": "highest", "min": "lowest"}
UNITS = {"Q": "m³/s", "volume": "m³"}  # By the variable's last name; anything else is a level.


@dataclass(frozen=True)
class Case:
    name: str
    example: str
    reference: Callable  # Returns a references.motion.Motion whose states have the example's names.
    parameters: dict | None = None
    lake: float = 0  # Levels are shown as heights above it, so that a difference in % means something.

    def run(self):
        return simulate(self.example, parameters=self.parameters)

    def row(self, statistic, variable, source=None, reason="", tolerance=2e-3, read_back=False):
        unit = UNITS.get(variable.rpartition(".")[2], "m")

        def figure(solution):
            return getattr(solution.extremes(variable), statistic) - (self.lake if unit == "m" else 0)

        return Row(
            self.name,
            f"{WORDS[statistic]} `{variable}`, {unit}",
            source=source,
            ours=lambda: figure(self.run()),
            reference=lambda: figure(self.reference()),
            tolerance=tolerance,
            reason=reason,
            read_back=read_back,
        )


def crossings(run, variable, about=0):
    """The instants at which a variable passes a value."""
    x, t = run[variable] - about, run.time
    i = np.flatnonzero((x[:-1] < 0) != (x[1:] < 0))
    return t[i] - x[i] * (t[i + 1] - t[i]) / (x[i + 1] - x[i])


def period(run, variable, about=0):
    """From a crossing to the next in the same direction."""
    first, _, third, *_ = crossings(run, variable, about)
    return third - first


def turning_points(run, variable):
    """The values at which a variable turns, in order, each from the parabola through three even samples."""
    x = run[variable][np.diff(run.time, prepend=-1) > 0]
    i = np.flatnonzero(np.diff(x)[:-1] * np.diff(x)[1:] < 0) + 1
    return x[i] - (x[i + 1] - x[i - 1]) ** 2 / (8 * (x[i + 1] - 2 * x[i] + x[i - 1]))
