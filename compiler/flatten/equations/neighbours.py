"""Lets a component learn a fixed fact from those that it is connected to, such as the floor of a chamber.

`offers = {{key, value, connector}, ...}` gives a parameter or a number at a connector. `asks = {{key, parameter,
connector, "max" or "min"}, ...}` binds a parameter to the extreme of what others offer at the same junction; with the
connector "*", anywhere in the connected network. Where nothing is offered, the parameter keeps its own binding.
"""

from collections.abc import Iterator
from typing import Any

import sympy

from surgelang.compiler import operators
from surgelang.compiler.flat import Formula
from surgelang.compiler.flatten.draft import Draft
from surgelang.compiler.metadata import ComponentInfo
from surgelang.compiler.operators import slot
from surgelang.dsl.errors import Invalid

_EXTREMES = {"max": operators.Max, "min": operators.Min}
_EVERYWHERE = "*"


class _Groups:
    """Disjoint sets of names."""

    def __init__(self) -> None:
        self._parents: dict[str, str] = {}

    def find(self, name: str) -> str:
        while (parent := self._parents.get(name, name)) != name:
            self._parents[name] = self._parents.get(parent, parent)
            name = self._parents[name]
        return name

    def join(self, first: str, second: str) -> None:
        self._parents[self.find(first)] = self.find(second)


def answer_asks(draft: Draft) -> None:
    junctions, networks = _Groups(), _Groups()
    for joint in draft.joints:
        junctions.join(joint.first.name, joint.second.name)
        networks.join(joint.first.name, joint.second.name)
    offers: dict[tuple[str, bool, str], list[int | float]] = {}  # variables by their numbers, and literals
    for component in draft.components:
        for connector in component.connectors:
            networks.join(_member(component, connector), component.name)
    for component in draft.components:
        for key, value, connector in _entries(component, "offers", 3):
            offer, at = (
                _parameter(draft, component, value) if isinstance(value, str) else value,
                _member(component, connector),
            )
            offers.setdefault((key, False, junctions.find(at)), []).append(offer)
            offers.setdefault((key, True, networks.find(at)), []).append(offer)
    answered: dict[tuple[object, str], int] = {}  # the first parameter that asked, which the others then equal
    for component in draft.components:
        for key, name, connector, extreme in _entries(component, "asks", 4):
            wide, number = connector == _EVERYWHERE, _parameter(draft, component, name)
            place = key, wide, networks.find(component.name) if wide else junctions.find(_member(component, connector))
            if extreme not in _EXTREMES:
                raise Invalid(f'an entry of asks must end in "max" or "min", not {extreme!r}', component.span)
            if place in offers:
                first = answered.setdefault((place, extreme), number)
                binding = _extreme(extreme, offers[place]) if first == number else Formula(slot(0), (first,))
                draft.variables[number] = draft.variables[number]._replace(binding=binding)


def _member(component: ComponentInfo, name: str) -> str:
    return f"{component.name}.{name}" if component.name else name


def _entries(component: ComponentInfo, name: str, length: int) -> Iterator[tuple[Any, ...]]:
    entries = component.annotations.get(name, ())
    for entry in entries if isinstance(entries, tuple) else (entries,):
        if not isinstance(entry, tuple) or len(entry) != length or isinstance(entry[1], tuple):
            raise Invalid(f"each entry of the annotation {name} must be an array of {length} values", component.span)
        yield entry


def _parameter(draft: Draft, component: ComponentInfo, name: str) -> int:
    number = draft.numbers.get(_member(component, name))
    if number is None or draft.variables[number].declaration.variability != "parameter":
        raise Invalid(
            f"an annotation of {component.class_name} names {name}, which is no scalar parameter", component.span
        )
    return number


def _extreme(name: str, offers: list[int | float]) -> Formula:
    variables = tuple(dict.fromkeys(each for each in offers if type(each) is int))
    literals = sorted({each for each in offers if type(each) is not int})
    operands = [*map(slot, range(len(variables))), *map(sympy.Float, literals)]
    return Formula(_EXTREMES[name](*operands) if len(operands) > 1 else operands[0], variables)
