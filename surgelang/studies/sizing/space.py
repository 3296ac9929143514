"""The box in which a study's free and uncertain parameters lie, mapped onto the unit cube."""

from collections.abc import Mapping, Sequence

import numpy as np

from surgelang.compiler.runtime.parameters import Reshaped
from surgelang.dsl.errors import Invalid, Unsupported
from surgelang.model import Compiled


class Box:
    """A range over more than a factor of four is mapped by its logarithm, if `logarithmic` allows."""

    def __init__(self, places: Sequence[int], low: np.ndarray, high: np.ndarray, logarithmic: bool) -> None:
        self.places, self.low, self.high = list(places), low, high
        self._log = logarithmic & (low > 0) & (high > 4 * low) & (high < 1e8 * low)
        self._ratio = np.log(np.divide(high, low, out=np.full(len(low), np.e), where=self._log))

    def __len__(self) -> int:
        return len(self.places)

    def values(self, unit: np.ndarray) -> np.ndarray:
        mapped = np.where(self._log, self.low * np.exp(unit * self._ratio), self.low + unit * (self.high - self.low))
        return np.where(unit >= 1, self.high, np.clip(mapped, self.low, self.high))

    def slopes(self, unit: np.ndarray) -> np.ndarray:
        return np.where(self._log, self.values(unit) * self._ratio, self.high - self.low)

    def unit(self, values: np.ndarray) -> np.ndarray:
        values = np.clip(values, self.low, self.high)
        factor = np.divide(values, self.low, out=np.ones(len(values)), where=self._log)
        return np.where(self._log, np.log(factor) / self._ratio, (values - self.low) / (self.high - self.low))


def boxes(compiled: Compiled, given: Mapping[int, float]) -> tuple[Box, Box, dict[int, float]]:
    """The free and the uncertain parameters' boxes, and a first guess for all of them.

    One that was given a value from outside, or whose min equals its max, is simply fixed.
    """
    goals, declarations = compiled.program.goals, compiled.program.parameters.declarations
    assert goals
    varied = [place for place in (*goals.free, *goals.uncertain) if place not in given]
    p, low, high, *_ = compiled.engine.binder.evaluate(given)
    for place in varied:
        name, span = declarations[place].name, declarations[place].origin.span
        if not -np.inf < low[place] <= high[place] < np.inf:
            hint = "give it a min and a max in order, which depend on no free or uncertain parameter"
            raise Invalid(f"{name} has no range to vary in: {low[place]:g} to {high[place]:g}", span, hint)
    middle = {place: float(low[place] + high[place]) / 2 for place in varied}
    guess = {k: middle[k] if np.isnan(p[k]) else float(np.clip(p[k], low[k], high[k])) for k in varied}
    free, uncertain = (
        [k for k in group if k in varied and low[k] < high[k]] for group in (goals.free, goals.uncertain)
    )
    return Box(free, low[free], high[free], True), Box(uncertain, low[uncertain], high[uncertain], False), guess


def reshaped(change: Reshaped, compiled: Compiled) -> Unsupported:
    names = ", ".join(compiled.program.parameters.declarations[place].name for place in sorted(change.causes))
    hint = "keep it fixed, or narrow its range so that this size or branch stays the same"
    return Unsupported(f"varying {names} would change the model's shape", change.origin.span, hint)
