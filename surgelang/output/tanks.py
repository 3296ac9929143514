"""The tanks of a plant over all load cases, and the structures that weirs and ports make of them."""

from collections.abc import Sequence
from typing import NamedTuple

from surgelang.compiler.metadata import DisjointSets
from surgelang.output.cases import LoadCase
from surgelang.output.words import component_words
from surgelang.results.parts import ComponentView
from surgelang.results.run_data import Extremes

_MOST_PARTS = 5


class Outline(NamedTuple):
    name: str
    floor: float | None
    rim: float | None
    levels: tuple[float, ...]
    areas: tuple[float, ...]


class Water(NamedTuple):
    """The water level of a tank in one load case."""

    case: LoadCase
    part: ComponentView
    level: Extremes


class Tank(NamedTuple):
    outline: Outline
    waters: list[Water]

    @property
    def label(self) -> str:
        return component_words(self.waters[0].case, self.waters[0].part.name)

    @property
    def is_closed(self) -> bool:
        return self.waters[0].part.is_closed

    @property
    def highest(self) -> Water:
        return max(self.waters, key=lambda each: each.level.max)

    @property
    def lowest(self) -> Water:
        return min(self.waters, key=lambda each: each.level.min)


def tanks_of(cases: Sequence[LoadCase]) -> list[Tank]:
    """A tank of one name and shape is the same tank in every load case."""
    found: dict[Outline, list[Water]] = {}
    for case in cases:
        extremes = case.run.extremes([part.member("level") for part in case.tanks])
        for part in case.tanks:
            levels, areas = tuple(part.numbers("levels")), tuple(part.numbers("areas"))
            if len(levels) != len(areas):
                levels, areas = (), areas if len(areas) == 1 else ()
            name = case.local(part.name) or case.name
            outline = Outline(name, part.number("floor"), part.number("rim"), levels, areas)
            found.setdefault(outline, []).append(Water(case, part, extremes[part.member("level")]))
    return [Tank(*each) for each in found.items()]


class Link(NamedTuple):
    """A weir or a port between two parts of a structure, or between one and the waterway."""

    part: ComponentView
    ends: tuple[int, ...]  # the places of the tanks that it opens into


class Structure(NamedTuple):
    tanks: list[Tank]
    links: list[Link]


def structures_of(tanks: Sequence[Tank]) -> list[Structure]:
    """Tanks belong together if only weirs and ports lie between them. A lake parts them."""
    joints = {case: _joints(case) for case in {tank.waters[0].case for tank in tanks}}
    groups: dict[object, list[Tank]] = {}
    for tank in tanks:
        case, part, _ = tank.waters[0]
        groups.setdefault((case, joints[case].leader(part.name)), []).append(tank)
    apart = [each for group in groups.values() for each in ([group] if len(group) <= _MOST_PARTS else zip(group))]
    return [Structure(list(group), _links(list(group))) for group in apart]


def _joints(case: LoadCase) -> DisjointSets:
    sets = DisjointSets()
    lakes = {at for part in case.parts if part.symbol == "reservoir" for at in case.junctions_of(part)}
    for part in (each for each in case.parts if each.symbol in ("tank", "port", "weir")):
        for junction in case.junctions_of(part) - lakes:
            sets.join(part.name, junction)
    return sets


def _links(tanks: list[Tank]) -> list[Link]:
    case = tanks[0].waters[0].case
    own = [case.junctions_of(tank.waters[0].part) for tank in tanks]
    links = [
        Link(part, tuple(k for k, each in enumerate(own) if each & case.junctions_of(part)))
        for part in case.parts
        if part.symbol in ("port", "weir")
    ]
    return [link for link in links if link.ends]
