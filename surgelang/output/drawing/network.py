"""What a schematic shows: the components of a load case, with their captions and the junctions that join them."""

import re
from collections import Counter
from itertools import groupby
from typing import NamedTuple

from surgelang.compiler.metadata import Connection, junctions
from surgelang.output.cases import LoadCase
from surgelang.output.numbers import area_range, shortened, significant, spelled_out, with_unit
from surgelang.output.words import component_words
from surgelang.results.parts import ComponentView, enclosing

_CROWDED = 30  # components; beyond this, the middle of each long array is drawn as one box
_LONG_ARRAY = 6
_INDEX = re.compile(r"(.*?)\[(\d+)")


class Port(NamedTuple):
    junction: int
    first: bool  # the first connector that the class declares: an inlet, or a tank's base


class Item(NamedTuple):
    name: str
    symbol: str
    notes: tuple[str, ...]
    ports: tuple[Port, ...]
    closed: bool = False  # a tank with a roof


def network(case: LoadCase, in_words: bool = False) -> tuple[Item, ...]:
    """Equal for load cases that would be drawn alike. The items have the model's names, unless `in_words`."""
    numbers: dict[int, int] = {}
    dimensions, items = _dimensions(case), []
    for part in _drawn(case):
        order = {name: k for k, name in enumerate(part.component.connectors)}
        places = [(order.get(re.split(r"[.\[]", name)[0], 0), at) for name, at in case.ports.get(part.name, {}).items()]
        ports = tuple(Port(numbers.setdefault(at, len(numbers)), k == 0) for k, at in sorted(places))
        name = case.local(part.name) if part.name != case.instance else case.name
        notes = _notes(part) or tuple(dimensions.get(part.name, ())[:2])
        items.append(Item(name, part.symbol, notes, ports, part.is_closed))
    items = _abridged(items) if len(items) > _CROWDED else items
    names = {case.local(name): name for name in case.components} if in_words else {}
    return tuple(x._replace(name=component_words(case, names[x.name])) if x.name in names else x for x in items)


def _drawn(case: LoadCase) -> list[ComponentView]:
    """A sub-model is drawn by the components inside it, unless it has a symbol of its own."""
    names = {part.name for part in case.parts}
    whole = {part.name for part in case.parts if part.symbol}
    opened = {outer for name in case.ports for outer in enclosing(name, names)}
    return [
        part
        for part in case.parts
        if (part.symbol or (part.name in case.ports and part.name not in opened))
        and not any(enclosing(part.name, whole))
    ]


def _notes(part: ComponentView) -> tuple[str, ...]:
    """The figures that the annotation points out."""
    notes = []
    if areas := part.numbers("areas"):
        notes.append(area_range(areas))
    for entry in ("level", "crest"):
        if (value := part.number(entry)) is not None:
            notes.append(f"{entry} {significant(round(value, 2), 6)} m")
    return tuple(notes)


def _dimensions(case: LoadCase) -> dict[str, list[str]]:
    """By component, the lengths and areas that the user gave it."""
    found: dict[str, list[str]] = {}
    for each in case.run.program.parameters.declarations:
        if each.unit in ("m", "m2") and each.is_open and not (each.name in case.defaults or each.name.endswith("]")):
            owner, _, name = each.name.rpartition(".")
            if (value := case.run.parameter(each.name)) is not None:
                found.setdefault(owner, []).append(
                    with_unit(f"{shortened(spelled_out(name), 16)} {significant(value, 4)}", each.unit)
                )
    return found


def _abridged(items: list[Item]) -> list[Item]:
    """Keeps the first two elements and the last of each long array. Each connected group of the rest becomes a box."""
    indices = {item.name: (match[1], int(match[2])) for item in items if (match := _INDEX.match(item.name))}
    sizes = dict(sorted(indices.values()))
    hidden = {name for name, (array, k) in indices.items() if sizes[array] > _LONG_ARRAY and 2 < k < sizes[array]}
    kept, rest = ([item for item in items if (item.name in hidden) == side] for side in (False, True))
    groups = junctions([Connection(item.name, f" {port.junction}") for item in rest for port in item.ports])
    outside = {port.junction for item in kept for port in item.ports}

    def group_of(item: Item) -> int:
        return groups.get(item.name, -1)

    for _, members in groupby(sorted(rest, key=group_of), group_of):
        group = list(members)
        ends = dict.fromkeys(port.junction for item in group for port in item.ports if port.junction in outside)
        arrays = Counter(indices[item.name][0] for item in group)
        numbers = {
            array: [indices[each.name][1] for each in group if indices[each.name][0] == array] for array in arrays
        }
        notes = tuple(f"{array}[{min(each)}:{max(each)}]" for array, each in numbers.items())
        kept.append(Item(f"{len(group)} more", "", notes[:2], tuple(Port(at, k == 0) for k, at in enumerate(ends))))
    return kept
