"""The tables of a report's first page: what is to be built, and the load cases against the extremes."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from surgelang.output.cases import LoadCase
from surgelang.output.design_tables import margin_text
from surgelang.output.limits import LimitRow, constraint_limit, tightest_of_each
from surgelang.output.numbers import pretty_unit, real_areas, significant, with_unit
from surgelang.output.tables import TextTable
from surgelang.output.tanks import Tank
from surgelang.output.text import figure
from surgelang.output.words import component_words, limit_in_words, variable_label
from surgelang.results.design_data import DesignData
from surgelang.results.parts import joined

_CASES_ACROSS, _MOST_EXTREMES, _MOST_PORTS, _MOST_OTHERS = 8, 24, 8, 4
_NOTE = "A diameter is that of a round section. The working volume lies between the lowest and the highest water."
_VESSEL = " For a closed tank without a floor, the whole volume ends at the lowest water: add a reserve."


def dimensions_table(tanks: Sequence[Tank], cases: Sequence[LoadCase]) -> TextTable:
    names = [tank.label for tank in tanks]
    rows = [_tank_row(tank, names.count(tank.label) > 1) for tank in tanks]
    rows += _gallery_rows(cases)
    ports = {
        (component_words(case, part.name), area): None
        for case in cases
        for part in case.parts
        if part.symbol == "port" and (area := part.number("section"))
    }
    rows += [[name, *_sections([area]), "", "", "", ""] for name, area in list(ports)[:_MOST_PORTS]]
    header = [
        "to build",
        "section (m²)",
        "diameter (m)",
        "floor (m)",
        "top (m)",
        "working volume (m³)",
        "whole volume (m³)",
    ]
    has_vessel = any(tank.is_closed and tank.outline.floor is None for tank in tanks)
    return TextTable(header, rows, "<>>>>>>", _NOTE + _VESSEL * has_vessel).without()


def _gallery_rows(cases: Sequence[LoadCase]) -> list[list[str]]:
    """The conduits that have a water line of their own, and so store water as a tank does."""
    volumes: dict[tuple[str, float, float, float, float], list[float]] = {}
    for case, part in ((each, own) for each in cases for own in each.parts if own.variable("volume")):
        floors, crowns = ([*part.numbers(f"inlet{x}"), *part.numbers(f"outlet{x}")] for x in ("Invert", "Crown"))
        if floors and crowns and (area := part.number("section")) and (length := part.number("length")):
            [found] = case.run.extremes([part.member("volume")]).values()
            shape = (component_words(case, part.name), area, min(floors), max(crowns), length)
            volumes.setdefault(shape, []).extend([found.min, found.max])
    return [
        [
            name,
            *_sections([area]),
            f"{floor:z.2f}",
            f"{top:z.2f}",
            significant(np.ptp(held), 4),
            significant(area * length, 4),
        ]
        for (name, area, floor, top, length), held in list(volumes.items())[:_MOST_PORTS]
    ]


def _sections(areas: Sequence[float]) -> list[str]:
    """The areas from the bottom up, and the diameters of circles of those areas."""
    areas = [area for area, _ in groupby(real_areas(areas))]
    areas, joint = (areas, "; ") if len(areas) <= 4 else ([min(areas), max(areas)], " to ")
    return [
        joint.join(significant(x, 4) for x in each) for each in (areas, [math.sqrt(4 * a / math.pi) for a in areas])
    ]


def _tank_row(tank: Tank, has_namesake: bool) -> list[str]:
    _, floor, rim, _, areas = tank.outline
    low, high = tank.lowest.level.min, tank.highest.level.max
    bottom = low if floor is None and tank.is_closed else floor
    whole = "" if bottom is None or rim is None else "at least " * (floor is None) + _volume(tank, bottom, rim)
    label = tank.label + f", in case {', '.join(x.case.number for x in tank.waters)}" * has_namesake
    ends = ["" if each is None else f"{each:z.2f}" for each in (floor, rim)]
    return [label, *_sections(areas), *ends, _volume(tank, low, high), whole if areas else ""]


def _volume(tank: Tank, low: float, high: float) -> str:
    """Between two levels, from the tank's outline."""
    *_, levels, areas = tank.outline
    if not areas:
        return ""
    cuts = np.unique(np.clip([low, high, *levels], low, high))
    middles = np.interp((cuts[1:] + cuts[:-1]) / 2, levels, areas) if levels else areas[0]
    return significant(float(np.sum(middles * np.diff(cuts))), 4)


def case_names(cases: Sequence[LoadCase]) -> list[str]:
    names = {
        case.instance: f"{_column(case)}. {case.name}" + " (steady state only)" * (not case.has_run) for case in cases
    }
    return list(names.values())


def _column(case: LoadCase) -> str:
    """The worst cases of one plant share a column."""
    return case.plant_number or "value"


class _Extreme(NamedTuple):
    variable: str  # as seen from inside a load case
    upper: bool


def extremes_tables(cases: Sequence[LoadCase], design: DesignData) -> list[TextTable]:
    """A row for each limited value and each tank's level, and a column for each load case. A star marks the worst."""
    wanted = list(dict.fromkeys(each for case in cases for each in _wanted(case)))
    taken = {(joined(x.case, x.variable), x.kind == "highest"): x.value for x in design.extremes}
    columns = list(dict.fromkeys(map(_column, cases)))
    rows = [_row(each, cases, columns, taken) for each in wanted[:_MOST_EXTREMES]]
    tables = []
    for first in range(0, len(columns), _CASES_ACROSS):
        part = slice(first, first + _CASES_ACROSS)
        header = ["", "unit", *(f"case {x}" if x.isdigit() else x for x in columns[part]), "limit", ""]
        cells = [[*row[:2], *row[2:-2][part], *row[-2:]] for row in rows]
        tables.append(TextTable(header, cells, "<<" + ">" * (len(header) - 3) + "<").without())
    note = "A star marks the load case that governs. " * (len(columns) > 1)
    note += "".join(f"“{x.words}” has a margin of {with_unit(margin_text(x), x.unit)}. " for x in _other_limits(design))
    note += f"{len(wanted) - len(rows)} more extremes are in the appendix." * (len(wanted) > len(rows))
    return [*tables[:-1], tables[-1]._replace(note=note)]


def _other_limits(design: DesignData) -> list[LimitRow]:
    """The tightest few of the study's limits that hold no variable of a run, such as one on damping."""
    limits = map(constraint_limit, design.constraints, design.statements)
    others = [limit_in_words(None, each) for each in limits if not (each.variable or each.asserted)]
    return sorted(others, key=lambda each: each.margin)[:_MOST_OTHERS]


def _wanted(case: LoadCase) -> Iterator[_Extreme]:
    for limit in tightest_of_each(case.constraints):
        if limit.variable in case.run.variables:
            yield _Extreme(case.local(str(limit.variable)), limit.upper)
    for tank in case.tanks:
        yield from (_Extreme(case.local(tank.member("level")), upper) for upper in (True, False))


def _full_name(case: LoadCase, local: str) -> str:
    """In an expression, the load case's name may stand anywhere, and several times."""
    limited = (str(limit.variable) for limit in (*case.constraints, *case.elsewhere))
    return next((name for name in limited if case.local(name) == local), case.full(local))


def _row(
    extreme: _Extreme, cases: Sequence[LoadCase], columns: Sequence[str], taken: dict[tuple[str, bool], float]
) -> list[str]:
    """`taken` has what the study found over all the scenarios that it checked."""
    worst = max if extreme.upper else min
    own = {case: name for case in cases if (name := _full_name(case, extreme.variable)) in case.run.variables}
    values: dict[str, float] = {}
    limits: list[LimitRow] = []
    for case, name in own.items():
        found = case.run.extremes([name])[name]
        value = found.max if extreme.upper else found.min
        values[_column(case)] = worst(value, taken.get((name, extreme.upper), value), values.get(_column(case), value))
        limits += [each for each in case.limits_on(name) if each.upper == extreme.upper and each.bound is not None]
    star = worst(values, key=values.__getitem__) if len(columns) > 1 else ""
    cells = [figure(values[x]) + ("*" if x == star else " ") if x in values else "" for x in columns]
    limit = min(limits, key=lambda each: each.margin, default=None)
    words = f"{variable_label(case, name)}, {'highest' if extreme.upper else 'lowest'}"
    bound = [significant(round(limit.bound or 0, 3), 7), limit.standing] if limit else ["", ""]
    return [words, pretty_unit(found.unit), *cells, *bound]
