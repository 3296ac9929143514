"""The components of a run as their `__surgelang` annotations describe them, and the junctions between them."""

from collections.abc import Collection, Iterator
from itertools import count, takewhile
from typing import NamedTuple

from surgelang.compiler.metadata import ComponentInfo
from surgelang.dsl.errors import Message, Name, Notice
from surgelang.results.run_data import RunData

_PEAK, _PASSED = 0.01, 1e-3  # metres


class ComponentView(NamedTuple):
    """A component in a run. An entry of its annotation that names no variable or parameter counts as absent."""

    run: RunData
    component: ComponentInfo

    @property
    def name(self) -> str:
        return self.component.name

    @property
    def symbol(self) -> str:
        return str(self.component.annotations.get("symbol", ""))

    @property
    def is_closed(self) -> bool:
        """Whether it is a tank whose rim is a roof, with air under it."""
        return self.component.annotations.get("closed") is True

    def member(self, entry: str) -> str:
        """The full name that an entry stands for."""
        return joined(self.name, str(self.component.annotations.get(entry, "")))

    def variable(self, entry: str) -> str | None:
        return self.member(entry) if self.member(entry) in self.run.variables else None

    def variables(self, entry: str) -> list[str]:
        """The elements of the array of variables that an entry names."""
        return list(takewhile(self.run.variables.__contains__, (f"{self.member(entry)}[{k}]" for k in count(1))))

    def applying(self, entry: str) -> list[str]:
        """The texts of an entry. One written as {text, parameter} counts only if that parameter is given or true."""
        texts = []
        for each in self.component.listed(entry):
            text, *conditions = each if isinstance(each, tuple) and each else (each,)
            if all(self._holds(joined(self.name, str(name))) for name in conditions):
                texts.append(str(text))
        return texts

    def _holds(self, name: str) -> bool:
        value, compiled = self.run.parameter(name), self.run.compiled
        return value is not None and bool(
            value or compiled.declarations[compiled.parameter_places[name]].type == "Real"
        )

    def heads_at(self, connector: str) -> list[str]:
        prefix, variables = f"{joined(self.name, connector)}.", self.run.variables
        return [name for name, each in variables.items() if name.startswith(prefix) and each.declaration.unit == "m"]

    def numbers(self, entry: str) -> list[float]:
        """The elements of the parameter that an entry names, if they are all given."""
        places, name = self.run.compiled.parameter_places, self.member(entry)
        names = [name] if name in places else takewhile(places.__contains__, (f"{name}[{k}]" for k in count(1)))
        values = [self.run.parameter(each) for each in names]
        return [] if None in values else [value for value in values if value is not None]

    def number(self, entry: str) -> float | None:
        values = self.numbers(entry)
        return values[0] if len(values) == 1 else None


def joined(instance: str, name: str) -> str:
    return f"{instance}.{name}" if instance else name


def is_within(name: str, instance: str) -> bool:
    return not instance or name == instance or name.startswith(f"{instance}.")


def enclosing(name: str, components: Collection[str]) -> Iterator[str]:
    """Those of the components that hold a name, the innermost first."""
    while name := name.rpartition(".")[0]:
        if name in components:
            yield name


def inner_peaks(run: RunData, instance: str = "") -> list[str]:
    """For each conduit, the points along it whose heads go beyond those at both of its ends."""
    names = []
    for part in (ComponentView(run, each) for each in run.program.components if "heads" in each.annotations):
        ends = [name for end in part.component.connectors for name in part.heads_at(end)]
        if (inner := part.variables("heads")) and ends and is_within(part.name, instance):
            found = run.extremes([*ends, *inner])
            for reach in (lambda each: each.max, lambda each: -each.min):
                reaches = {name: reach(each) for name, each in found.items()}
                best = max(inner, key=reaches.__getitem__)
                names += [best] * (reaches[best] > max(map(reaches.__getitem__, ends)) + _PEAK)
    return list(dict.fromkeys(names))


def passed_outlines(run: RunData) -> Iterator[Notice]:
    """Warn where the water passes a floor or rim that a user's own tank names, but does not assert."""
    for part in (ComponentView(run, each) for each in run.program.components if "level" in each.annotations):
        if not (name := part.variable("level")) or run.variables[name].declaration.origin.built_in:
            continue
        for entry, side, where in (("floor", -1, "below its floor"), ("rim", 1, "over its rim")):
            if (bound := part.number(entry)) is None:
                continue
            level = run.extremes([name])[name]
            excess = level.max - bound if side > 0 else bound - level.min
            if excess > _PASSED and not any(x.bound == bound and not x.met for x in run.asserted_limits()):
                message = Message("the water of ", Name(part.name or run.name), f" goes {excess:.3f} m {where}")
                yield Notice(message, part.component.span, "assert it, to make it a limit")
