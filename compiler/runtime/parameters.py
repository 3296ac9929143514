"""Works out the parameters' values, and checks them before anything is solved."""

from collections.abc import Container, Mapping
from typing import NamedTuple

import numpy as np

from surgelang.compiler.metadata import Origin
from surgelang.compiler.program import CERTAIN, ParameterSet
from surgelang.compiler.runtime.faults import assertion_text, broken_parameter_assertion
from surgelang.compiler.runtime.kernel import Kernel
from surgelang.dsl.errors import Invalid, Notice, Span

_TINY = 1e-30  # a min this small means "above zero"


class Reshaped(Exception):
    """These values need another flat model: a size or a branch differs."""

    def __init__(self, causes: set[int], origin: Origin) -> None:
        self.causes, self.origin = causes, origin


class Binding(NamedTuple):
    p: np.ndarray
    minima: np.ndarray
    maxima: np.ndarray
    nominal: np.ndarray
    warnings: tuple[Notice, ...] = ()


class Binder:
    def __init__(self, parameters: ParameterSet) -> None:
        self._parameters = parameters
        self._bind, self._facts = Kernel(parameters.bind), Kernel(parameters.facts)
        self.checks = Kernel(parameters.checks.function)
        self._order = np.array(parameters.order, dtype=int)
        self._assumed = np.array([assumption.value for assumption in parameters.assumptions])
        self._shaping = self._sources({place for each in parameters.assumptions for place in each.places}, ())

    def vector(self, given: Mapping[int, float]) -> np.ndarray:
        vector = np.full(len(self._parameters.declarations), np.nan)
        vector[list(given)] = list(given.values())
        return vector

    def values(self, given: Mapping[int, float]) -> np.ndarray:
        """p, where `given` replaces the bindings at these places."""
        return self._bind(self.vector(given))[0]

    def bounds(self, p: np.ndarray) -> list[np.ndarray]:
        """Each parameter's min and max."""
        return self._facts(p)[:2]

    def evaluate(self, given: Mapping[int, float]) -> Binding:
        """Only the model's shape is checked."""
        p = self.values(given)
        minima, maxima, assumed, nominal = self._facts(p)
        if (changed := np.flatnonzero((assumed != self._assumed) & ~np.isnan(assumed))).size:
            broken = [self._parameters.assumptions[k] for k in changed]
            sources = self._sources({place for each in broken for place in each.places}, given)
            if causes := sources & given.keys():  # or else two ways of rounding differ on the values as written
                raise Reshaped(causes, broken[0].origin)
        return Binding(p, minima, maxima, np.where(np.isfinite(nominal) & (nominal != 0), np.abs(nominal), 1.0))

    def bind(self, given: Mapping[int, float], lenient: bool = False) -> Binding:
        """As `evaluate`, with every check. If `lenient`, a comparison may fail: a study counts it as a limit."""
        binding = self.evaluate(given)
        self._check_values(binding, given)
        warnings = [self._started(place) for place in self._parameters.started if place not in given]
        holds, margins, numbers = self.checks(binding.p)
        for k in np.flatnonzero(holds == 0):
            rule = self._parameters.checks.rules[k]
            if rule.warning:
                warnings.append(Notice(assertion_text(rule, numbers), rule.origin.span))
            elif not (lenient and margins[k] > -CERTAIN):
                raise broken_parameter_assertion(rule, numbers)
        return binding._replace(warnings=tuple(warnings))

    def check_shape(self, given: Mapping[int, float]) -> None:
        """Raises Reshaped, as `evaluate` does, but costs nothing where these parameters have no say."""
        if not self._shaping.isdisjoint(given):
            self.evaluate(given)

    def _sources(self, places: set[int], given: Container[int]) -> set[int]:
        """These parameters and all that they depend on, as far as the given ones."""
        for place in reversed(self._parameters.order):
            if place in places and place not in given:
                places.update(self._parameters.needs[place])
        return places

    def _check_values(self, binding: Binding, given: Mapping[int, float]) -> None:
        parameters, (p, minima, maxima, *_) = self._parameters, binding
        for place in parameters.missing:
            if place not in given:
                declaration = parameters.declarations[place]
                example = declaration.name.rsplit(".", 1)[-1].split("[")[0]
                about = ", ".join(filter(None, (declaration.description, declaration.unit)))
                hint = f"give it one, as in ({example} = ...)" + (f": {about}" if about else "")
                raise Invalid(f"parameter {declaration.name} has no value", declaration.origin.span, hint)
        faulty = (~np.isfinite(p) | (p < minima) | (p > maxima))[self._order]
        if faulty.any():
            place = int(self._order[faulty.argmax()])
            raise self._out_of_range(place, p[place], minima[place], maxima[place], given)

    def _out_of_range(self, place: int, value: float, low: float, high: float, given: Mapping[int, float]) -> Invalid:
        declaration = self._parameters.declarations[place]
        span: Span | None = self._parameters.value_spans[place]
        source = "the value was set from outside the model" if place in given else "change the value"
        if not np.isfinite(value):
            hint = "look for a division by zero, or the root or logarithm of a negative number"
            return Invalid(f"parameter {declaration.name} is not a finite number", span, hint)
        demand = f"at most {high:g}" if value > high else "above 0" if 0 < low < _TINY else f"at least {low:g}"
        return Invalid(f"{declaration.name} is {value:.10g}, but must be {demand}", span, source)

    def _started(self, place: int) -> Notice:
        declaration = self._parameters.declarations[place]
        return Notice(f"parameter {declaration.name} has no value, so its start value is used", declaration.origin.span)
