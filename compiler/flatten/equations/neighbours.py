"""Lets a component learn a fixed fact from those that it is connected to, such as the floor of a chamber.

`offers = {{key, value, connector}, ...}` gives a parameter or a number at a connector. `asks = {{key, parameter,
connector, "max" or "min"}, ...}` binds a parameter to the extreme of what others offer at the same junction; with the
connector "*", to that of the whole connected network. "all" is "min", but only if all the others at the junction
offer. "nearest" is "min" at the nearest junctions that have an offer. A component with `passes = {key, ...}` hands
these two questions on to its other junctions.

A parameter keeps its own binding where nothing is offered, and where a modifier has given it a value.
"""

from collections.abc import Iterator
from typing import Any

import sympy

from surgelang.compiler import operators
from surgelang.compiler.flat import Formula
from surgelang.compiler.flatten.draft import Draft
from surgelang.compiler.metadata import ComponentInfo, junctions
from surgelang.compiler.operators import slot
from surgelang.dsl.errors import Invalid

_CHOICES = {"max": operators.Max, "min": operators.Min, "all": operators.Min, "nearest": operators.Min}
_EVERYWHERE = "*"

_Offer = int | float  # a variable by its number, or a literal


def answer_asks(draft: Draft) -> None:
    """Bind each parameter that an `asks` annotation names to what the component's neighbours offer."""
    asks = [(component, entry) for component in draft.components for entry in _entries(component, "asks", 4)]
    if not asks:
        return
    network = _Network(draft)
    answered: dict[tuple[str, int | None, str], int] = {}  # a parameter that nobody can set, which others then equal
    for component, (key, name, connector, choice) in asks:
        if choice not in _CHOICES:
            raise Invalid(f"an entry of asks must end in one of {', '.join(_CHOICES)}, not {choice!r}", component.span)
        variable = draft.variables[number := _parameter(draft, component, name)]
        if variable.is_modified:
            continue
        host, first = network.host_of(component), number
        if connector == _EVERYWHERE:
            group = network.groups.get(host.name)
            found = network.everywhere.get((key, group), [])
            first = answered.get((key, group, choice), number)
            if not variable.declaration.is_open:
                answered[key, group, choice] = first
        else:
            search = {"all": network.from_all, "nearest": network.from_nearest}.get(choice, network.from_any)
            found = search(key, _member(host, connector))
        if found:
            binding = _extreme(choice, found) if first == number else Formula(slot(0), (first,))
            draft.variables[number] = variable._replace(binding=binding)


class _Network:
    """The junctions of a model, and the offers at each connector.

    A sub-model's connector that is also connected inside it is only a way through, and need offer nothing.
    """

    def __init__(self, draft: Draft) -> None:
        joints = [(joint.first.name, joint.second.name) for joint in draft.joints]
        self._components = {each.name: each for each in draft.components}
        self._owners = {_member(each, name): each for each in draft.components for name in each.connectors}
        self._junction_of = junctions(joints)
        self.groups = junctions(joints + [(connector, each.name) for connector, each in self._owners.items()])
        self._ways = {side.name for joint in draft.joints for side in (joint.first, joint.second) if side.outside}
        self._members: dict[int, list[str]] = {}
        for connector, junction in self._junction_of.items():
            self._members.setdefault(junction, []).append(connector)
        self._offers: dict[tuple[str, str], list[_Offer]] = {}  # by key and connector
        self.everywhere: dict[tuple[str, int | None], list[_Offer]] = {}  # by key and group
        for component in draft.components:
            for key, value, connector in _entries(component, "offers", 3):
                offer = _parameter(draft, component, value) if isinstance(value, str) else value
                self._offers.setdefault((key, at := _member(self.host_of(component), connector)), []).append(offer)
                if at in self.groups:
                    self.everywhere.setdefault((key, self.groups[at]), []).append(offer)

    def host_of(self, component: ComponentInfo) -> ComponentInfo:
        """Return the component or, if it has no connectors, the nearest one around it that has."""
        while component.name and not component.connectors:
            component = self._components.get(component.name.rpartition(".")[0], self._components[""])
        return component

    def _others(self, connector: str) -> list[str]:
        return [each for each in self._members.get(self._junction_of.get(connector, -1), ()) if each != connector]

    def from_any(self, key: str, connector: str) -> list[_Offer]:
        return [offer for other in self._others(connector) for offer in self._offers.get((key, other), ())]

    def _beyond(self, key: str, connector: str) -> list[str]:
        """Return the other connectors of the connector's component, if that passes the key on."""
        owner = self._owners.get(connector)
        if owner is None or key not in owner.listed("passes"):
            return []
        return [at for name in owner.connectors if (at := _member(owner, name)) != connector]

    def from_nearest(self, key: str, connector: str) -> list[_Offer]:
        """Return the offers at the first junction that has any, on each way that leads on from a connector."""
        found, pending, seen = [], [connector], {connector}
        while pending:
            others = self._others(at := pending.pop())
            seen.update(others)
            found += (offers := self.from_any(key, at))
            if not offers:
                pending += [each for other in others for each in self._beyond(key, other) if each not in seen]
        return found

    def from_all(self, key: str, connector: str) -> list[_Offer]:
        """Return the offers at all ends of the ways that lead on from a connector; none if an end offers nothing."""
        found, pending, seen = [], [connector], {connector}
        while pending:
            for other in (each for each in self._others(pending.pop()) if each not in seen):
                seen.add(other)
                if (key, other) in self._offers:
                    found += self._offers[key, other]
                elif onward := self._beyond(key, other):
                    pending += [at for at in onward if at not in seen]
                    seen.update(onward)
                elif other not in self._ways:
                    return []
        return found


def _member(component: ComponentInfo, name: str) -> str:
    return f"{component.name}.{name}" if component.name else name


def _entries(component: ComponentInfo, name: str, length: int) -> Iterator[tuple[Any, ...]]:
    for entry in component.listed(name):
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


def _extreme(name: str, offers: list[_Offer]) -> Formula:
    variables = tuple(dict.fromkeys(each for each in offers if type(each) is int))
    literals = sorted({each for each in offers if type(each) is not int})
    operands = [*map(slot, range(len(variables))), *map(sympy.Float, literals)]
    return Formula(_CHOICES[name](*operands) if len(operands) > 1 else operands[0], variables)
