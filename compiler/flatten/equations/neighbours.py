"""Lets a component learn a fixed fact from those that it is connected to, such as the floor of a chamber.

`offers = {{key, value, connector}, ...}` gives a parameter or a number at a connector. `asks = {{key, parameter,
connector, "max" or "min"}, ...}` binds a parameter to the extreme of what others offer at the same junction; with the
connector "*", anywhere in the connected network. "all" is "min", but only if all the others at the junction offer.
Where nothing is offered, the parameter keeps its own binding.
"""

from collections import Counter
from collections.abc import Iterator
from typing import Any

import sympy

from surgelang.compiler import operators
from surgelang.compiler.flat import Formula
from surgelang.compiler.flatten.draft import Draft
from surgelang.compiler.metadata import ComponentInfo, junctions
from surgelang.compiler.operators import slot
from surgelang.dsl.errors import Invalid

_CHOICES = {"max": operators.Max, "min": operators.Min, "all": operators.Min}
_EVERYWHERE = "*"


def answer_asks(draft: Draft) -> None:
    asks = [(component, entry) for component in draft.components for entry in _entries(component, "asks", 4)]
    if not asks:
        return
    joints = [(joint.first.name, joint.second.name) for joint in draft.joints]
    owners = [(_member(each, connector), each.name) for each in draft.components for connector in each.connectors]
    junction_of, network_of = junctions(joints), junctions(joints + owners)
    sizes = Counter(junction_of.values())
    offers: dict[tuple[str, bool, int | None], list[int | float]] = {}  # variables by their numbers, and literals
    for component in draft.components:
        for key, value, connector in _entries(component, "offers", 3):
            offer = _parameter(draft, component, value) if isinstance(value, str) else value
            for wide, groups in enumerate((junction_of, network_of)):
                if (at := _member(component, connector)) in groups:
                    offers.setdefault((key, bool(wide), groups[at]), []).append(offer)
    answered: dict[tuple[object, str], int] = {}  # the first parameter that asked, which the others then equal
    for component, (key, name, connector, choice) in asks:
        if choice not in _CHOICES:
            raise Invalid(f'an entry of asks must end in "max", "min" or "all", not {choice!r}', component.span)
        wide, number = connector == _EVERYWHERE, _parameter(draft, component, name)
        group = network_of.get(component.name) if wide else junction_of.get(_member(component, connector))
        found = offers.get(place := (key, wide, group), [])
        if found and (choice != "all" or group is not None and len(found) >= sizes[group] - 1):
            first = answered.setdefault((place, choice), number)
            binding = _extreme(choice, found) if first == number else Formula(slot(0), (first,))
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
    return Formula(_CHOICES[name](*operands) if len(operands) > 1 else operands[0], variables)
