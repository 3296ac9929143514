"""The main line of a waterway, and the heads along it over all load cases."""

import heapq
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from surgelang.output.cases import LoadCase
from surgelang.output.tanks import Structure
from surgelang.output.words import component_words
from surgelang.results.parts import ComponentView
from surgelang.results.run_data import Extremes
from surgelang.summary import junction_heads

_MOST_STARTS = 20
_SHORT = 1e-6  # metres: a valve or a machine has no length, but the line should pass through it
_ENDS = ("reservoir", "outflow", "inflow")


class Step(NamedTuple):
    """A component on the line, from one junction to the next."""

    part: ComponentView
    start: int
    end: int
    length: float


class Station(NamedTuple):
    """A place along the line, with its head in each load case."""

    name: str  # of the head
    chainage: float
    is_junction: bool
    heads: list[Extremes]

    @property
    def highest(self) -> float:
        return max(each.max for each in self.heads)

    @property
    def lowest(self) -> float:
        return min(each.min for each in self.heads)


class Line(NamedTuple):
    cases: list[LoadCase]
    steps: list[Step]  # as in the first load case
    stations: list[Station]

    def placed(self) -> Iterator[tuple[Step, float]]:
        """Each step, with the chainage at which it starts."""
        return zip(self.steps, np.cumsum([0, *(each.length for each in self.steps)]).tolist(), strict=False)

    @property
    def left_out(self) -> list[str]:
        """The conduits that are not on it."""
        case, passed = self.cases[0], {step.part.name for step in self.steps}
        return [component_words(case, x.name) for x in case.parts if x.number("length") and x.name not in passed]


def main_lines(cases: Sequence[LoadCase]) -> list[Line]:
    """One for each different waterway."""
    groups: dict[object, list[LoadCase]] = {}
    for case in cases:
        conduits = tuple((case.local(part.name), part.number("length")) for part in case.parts if part.symbol)
        groups.setdefault(conduits, []).append(case)
    lines = [_line(group, route) for group in groups.values() if (route := _route(group))]
    return [line for line in lines if line.stations]


def side_lines(main: Line) -> list[Line]:
    """One for each conduit beside the main line that has a floor, and so a water line of its own, as a gallery has."""
    case, passed = main.cases[0], {step.part.name for step in main.steps}
    lines = []
    for part in (x for x in case.parts if x.name not in passed and x.number("inletInvert") is not None):
        ports = case.ports.get(part.name, {})
        if len(ends := [ports[name] for name in part.component.connectors if name in ports]) > 1:
            lines.append(_line(main.cases, [Step(part, ends[0], ends[1], part.number("length") or _SHORT)]))
    return [line for line in lines if line.stations]


def walls(line: Line) -> Iterator[tuple[str, np.ndarray, list[float]]]:
    """Yield each "crown" and "floor" that is given, with its chainages and its elevations."""
    for (part, _, _, length), start in line.placed():
        for kind, first, last in (("crown", "inletCrown", "outletCrown"), ("floor", "inletInvert", "outletInvert")):
            ends = {x: z for x, z in ((0.0, part.number(first)), (length, part.number(last))) if z is not None}
            places, levels = list(ends), list(ends.values())
            if kind == "crown" and part.numbers("chainages"):
                places, levels = part.numbers("chainages"), part.numbers("elevations")
            if places and len(places) == len(levels):
                yield kind, start + np.array(places), levels


def tank_places(line: Line, structures: Sequence[Structure]) -> Iterator[tuple[Structure, float]]:
    """Yield each structure whose tank or port meets the line, with the chainage there."""
    case, chainages = line.cases[0], {step.start: start for step, start in line.placed()}
    chainages |= {step.end: start + step.length for step, start in line.placed()}
    for structure in (each for each in structures if each.tanks[0].waters[0].case is case):
        parts = [tank.waters[0].part for tank in structure.tanks]
        parts += [link.part for link in structure.links if link.part.symbol == "port"]
        if places := [chainages[at] for part in parts for at in case.junctions_of(part) if at in chainages]:
            yield structure, places[0]


def _route(cases: Sequence[LoadCase]) -> list[Step]:
    """The longest way between two ends of the plant. Of parallel branches it takes that with the highest head."""
    case, leaving = cases[0], dict[int, list[Step]]()
    for part in (each for each in case.parts if each.symbol not in ("", "tank", "weir")):
        ports = case.ports.get(part.name, {})
        if len(ends := [ports[name] for name in part.component.connectors[:3] if name in ports]) > 1:
            length = part.number("length") or _SHORT * (part.symbol != "port")
            for start, end in [ends[:2], ends[1::-1]][: 1 + (part.symbol == "port")]:
                leaving.setdefault(start, []).append(Step(part, start, end, length))
    ends_of_plant = {at for part in case.parts if part.symbol in _ENDS for at in case.junctions_of(part)}
    reached = {step.end for steps in leaving.values() for step in steps if step.length}
    starts = [at for at in leaving if at not in reached or at in ends_of_plant][:_MOST_STARTS]

    def rank(way: list[Step]) -> tuple[int, float]:
        """A way that joins ends of the plant ranks above one into a tank's shaft."""
        return (sum(at in ends_of_plant for at in (way[0].start, way[-1].end)), _length(way)) if way else (0, 0.0)

    route = max((way for start in starts for way in _ways(start, leaving).values()), key=rank, default=[])
    if not any(step.length > _SHORT for step in route):
        return []
    ways = _ways(route[0].start, leaving)
    for peak in _by_highest_head(cases, ways):
        if any(peak == step.end for step in route):
            break
        detour = ways[peak] + max(_ways(peak, leaving).values(), key=lambda way: rank(ways[peak] + way))
        if rank(detour)[0] >= rank(route)[0] and len({step.end for step in detour}) == len(detour):
            return detour
    return route


def _length(way: Sequence[Step]) -> float:
    return sum(step.length for step in way)


def _ways(start: int, leaving: dict[int, list[Step]]) -> dict[int, list[Step]]:
    """The shortest way to each junction that can be reached, by Dijkstra's method."""
    ways, distances, waiting = {start: list[Step]()}, {start: 0.0}, [(0.0, start)]
    while waiting:
        distance, at = heapq.heappop(waiting)
        for step in leaving.get(at, ()):
            if distance + step.length < distances.get(step.end, np.inf):
                distances[step.end], ways[step.end] = distance + step.length, [*ways[at], step]
                heapq.heappush(waiting, (distance + step.length, step.end))
    return ways


def _by_highest_head(cases: Sequence[LoadCase], ways: dict[int, list[Step]]) -> list[int]:
    """The junctions at the ends of these ways, that with the highest head of any load case first."""
    first, heads = cases[0], junction_heads(cases[0].run.program)
    junctions = {first.local(heads[at][0][1]): at for at, way in ways.items() if way and at in heads}
    highest: dict[int, float] = {}
    for case in cases:
        for name, found in case.run.extremes([x for x in map(case.full, junctions) if x in case.run.variables]).items():
            at = junctions[case.local(name)]
            highest[at] = max(found.max, highest.get(at, -np.inf))
    return sorted(highest, key=lambda at: -round(highest[at], 3))


def _line(cases: list[LoadCase], steps: list[Step]) -> Line:
    first, line = cases[0], Line(cases, steps, [])
    best = {name: members[0][1] for members in junction_heads(first.run.program).values() for _, name in members}
    places: list[tuple[str, float, bool]] = []
    for step, chainage in line.placed():
        ports = {at: name for name, at in first.ports[step.part.name].items()}
        ends = [step.part.heads_at(ports[at])[:1] for at in (step.start, step.end)]
        inner = step.part.variables("heads")
        positions = step.part.numbers("positions") or np.linspace(0, step.length, len(inner)).tolist()
        places += [(best.get(name, name), chainage, True) for name in ends[0] if not places]
        places += [(name, chainage + at, False) for name, at in zip(inner, positions, strict=False)]
        places += [(best.get(name, name), chainage + step.length, True) for name in ends[1]]
    names = [[case.full(first.local(name)) for name, *_ in places] for case in cases]
    if not all(name in case.run.variables for case, own in zip(cases, names, strict=True) for name in own):
        return line
    found = [list(map(case.run.extremes(own).get, own)) for case, own in zip(cases, names, strict=True)]
    stations = [
        Station(first.local(name), chainage, is_junction, [each for each in heads if each])
        for (name, chainage, is_junction), *heads in zip(places, *found, strict=True)
    ]
    return line._replace(stations=stations)
