"""The report's tables of what happened: load cases, margins, extremes and volumes."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from surgelang.output.cases import LoadCase
from surgelang.output.design_tables import margins_table
from surgelang.output.drawing.curves import panels_of
from surgelang.output.drawing.labels import some_of
from surgelang.output.governing import one_of_each, tightest_limits
from surgelang.output.limits import LimitRow, constraint_limit
from surgelang.output.numbers import pretty_unit
from surgelang.output.report.inputs import differences
from surgelang.output.run_text import MOST_ROWS, extremes_table
from surgelang.output.tables import TextTable
from surgelang.output.tanks import Tank, Water
from surgelang.output.text import figure, seconds
from surgelang.output.waterway import Line
from surgelang.output.words import component_words, limit_in_words, scenario_words, variable_label, variable_words
from surgelang.results.design_data import DesignData
from surgelang.results.parts import ComponentView, inner_peaks, is_within
from surgelang.results.run_data import RunData
from surgelang.summary import junction_heads


def all_limits(
    result: RunData | DesignData, cases: Sequence[LoadCase], once: bool = False
) -> list[tuple[LoadCase | None, LimitRow]]:
    """The limits of the load cases, then those on the design alone. `once` is as in `tightest_limits`."""
    owned = {limit.text for case in cases for limit in case.constraints}
    stated = map(constraint_limit, result.constraints, result.statements) if isinstance(result, DesignData) else ()
    general = [(None, limit) for limit in stated if limit.text not in owned]
    return [*tightest_limits(cases, once), *general]


def _urgency(limit: LimitRow) -> tuple[bool, bool, float]:
    return not limit.standing, limit.unit != "m", limit.margin


def limits_table(limits: Sequence[tuple[LoadCase | None, LimitRow]], cases: Sequence[LoadCase]) -> TextTable:
    """Of the assertions that hold, only the nearest are listed."""
    idle = [each for case, each in limits if case and not each.standing and each.asserted]
    dropped = set(sorted(idle, key=_urgency)[MOST_ROWS:])
    shown = [(case, limit) for case, limit in limits if limit not in dropped]
    table = margins_table([limit_in_words(case, _described(cases[0], each)) for case, each in shown], cases[0].run)
    titles = [case.number if case else "" for case, _ in shown]
    rows = [[title, *row] for title, row in zip(titles, table.rows, strict=True)]
    note = f"{len(dropped)} more limits have wider margins." if dropped else ""
    return TextTable(["case", *table.header], rows, f"<{table.align}", note).without("worst with")


def _described(case: LoadCase, limit: LimitRow) -> LimitRow:
    """Without a description of its own, a limit takes that of its bound."""
    compiled = case.run.compiled
    if limit.description or limit.label not in compiled.parameter_places:
        return limit
    return limit._replace(description=compiled.declarations[compiled.parameter_places[limit.label]].description)


def cases_table(cases: Sequence[LoadCase]) -> TextTable:
    """Of a plant's worst cases, one has all its inputs listed, and the others those in which they differ from it."""
    rows, listed = [], one_of_each(cases, [])
    inputs = dict(zip(listed, differences(listed), strict=True))
    for case in cases:
        if (main := next(x for x in listed if x.instance == case.instance)) is case:
            own = "; ".join(inputs[case])
        else:
            own = f"as {main.number}, but {'; '.join(differences([case, main])[0])}"
        said = case.parts[0].component.description
        rows.append(
            [
                case.title + f": {said}" * (said not in ("", case.name)),
                scenario_words(case.run, case.worst_case, explained=False),
                own,
            ]
        )
    return TextTable(["load case", "worst with", "its own inputs"], rows, "<<<").without()


def waters_table(tanks: Sequence[Tank]) -> TextTable:
    def cells(water: Water, level: float, time: float) -> list[str]:
        return [f"{level:z.3f}", seconds(time, water.case.run.duration), water.case.number]

    rows = [
        [tank.label, *cells(high, high.level.max, high.level.t_max), *cells(low, low.level.min, low.level.t_min)]
        for tank in tanks
        for high, low in [(tank.highest, tank.lowest)]
    ]
    header = ["tank", "highest water (m)", "at (s)", "case", "lowest water (m)", "at (s)", "case"]
    return TextTable(header, rows, "<>><>><").without()


def outermost_heads(cases: Sequence[LoadCase]) -> str:
    """A sentence on the highest and the lowest head anywhere in the waterway, lakes apart."""
    heads, found = junction_heads(cases[0].run.program).values(), []
    for case in cases:
        names = [members[0][1] for members in heads if is_within(members[0][1], case.instance)]
        usual = {case.run.variables[name][1:]: name for name in reversed(case.summary)}  # a junction has several names
        names = [usual.get(case.run.variables[name][1:], name) for name in names]
        extremes = case.run.extremes([*names, *inner_peaks(case.run, case.instance)])
        where = f", in case {case.number}" * bool(case.number)
        found += [(variable_words(case, name) + where, each) for name, each in extremes.items() if each.max > each.min]
    if not found:
        return ""
    (up, high), (down, low) = max(found, key=lambda each: each[1].max), min(found, key=lambda each: each[1].min)
    return f"The highest head is {high.max:z.3f} m ({up}). The lowest is {low.min:z.3f} m ({down})."


def heads_table(line: Line) -> TextTable:
    """At each junction, and wherever else the line has its highest or its lowest head."""
    outermost = max(line.stations, key=lambda each: each.highest), min(line.stations, key=lambda each: each.lowest)
    stations = [each for each in line.stations if each.is_junction or each in outermost]
    rows, several = [], len(line.cases) > 1
    for station in some_of(stations, MOST_ROWS, lambda each: -each.highest, lambda each: each.lowest):
        pairs = list(zip(line.cases, station.heads, strict=True))
        (up, high), (down, low) = max(pairs, key=lambda each: each[1].max), min(pairs, key=lambda each: each[1].min)
        rows.append(
            [
                variable_label(up, up.full(station.name)),
                f"{station.chainage:.0f}",
                "" if several else f"{high.initial:z.3f}",
            ]
        )
        rows[-1] += [f"{high.max:z.3f}", seconds(high.t_max, up.run.duration), up.number]
        rows[-1] += [f"{low.min:z.3f}", seconds(low.t_min, down.run.duration), down.number]
    header = ["head", "chainage (m)", "start (m)", "highest (m)", "at (s)", "case", "lowest (m)", "at (s)"]
    return TextTable([*header, "case"], rows, "<>>>><>><").without()


def summary_table(case: LoadCase, label: Callable[[str], str]) -> TextTable:
    """Of a large plant, only the variables that are plotted."""
    names, note = case.summary, ""
    if len(names) > MOST_ROWS:
        names = [curve.name for panel in panels_of(case) for curve in panel.curves]
        note = f"{len(names)} of {len(case.summary)} variables, with the highest and the lowest among them."
    table = extremes_table(case.run, names)
    return table._replace(rows=[[label(name), pretty_unit(unit), *rest] for name, unit, *rest in table.rows], note=note)


class _Volumes(NamedTuple):
    case: LoadCase
    part: ComponentView
    volumes: list[float | None]
    more: tuple[str, ...] = ()


def _volume_table(header: Sequence[str], lines: Sequence[_Volumes]) -> TextTable:
    """All to the digits of the largest, so that noise reads as zero."""
    largest = max((abs(line.volumes[0] or 0) + abs(line.volumes[1] or 0) for line in lines), default=0)
    decimals = 1 if largest >= 100 or largest < 1e-6 else 3 - math.floor(math.log10(largest))
    rows = [
        [
            case.number,
            component_words(case, part.name),
            *("" if each is None else f"{each:z.{decimals}f}" for each in volumes),
            *more,
        ]
        for case, part, volumes, more in lines
    ]
    return TextTable(["case", *header], rows, "<<" + ">" * (len(header) - 1)).without()


def stored_table(cases: Sequence[LoadCase]) -> TextTable:
    """Without a floor a volume has no natural zero, and only its changes mean anything."""
    lines = []
    for case in cases:
        parts = [part for part in case.parts if part.variable("volume")]
        found = case.run.extremes([part.member("volume") for part in parts])
        for part in parts:
            volume = found[part.member("volume")]
            changes = [volume.max - volume.initial, volume.initial - volume.min, volume.max - volume.min]
            lines.append(_Volumes(case, part, [*changes, None if part.number("floor") is None else volume.max]))
    header = ["stored in", "taken in (m³)", "given up (m³)", "working volume (m³)", "most above the floor (m³)"]
    return _volume_table(header, lines)


def spilled_table(cases: Sequence[LoadCase]) -> TextTable:
    lines = [_spill(case, part) for case in cases for part in case.parts if part.variable("spill")]
    return _volume_table(["spill over", "spilled (m³)", "flowed back (m³)", "peak (m³/s)", "at (s)"], lines)


def _spill(case: LoadCase, part: ComponentView) -> _Volumes:
    name = part.member("spill")
    net, flow, (times, flows) = case.run.integral(name), case.run.extremes([name])[name], case.run.samples(name)
    # The net volume is exact. Only the smaller of its two parts is taken from the coarser samples.
    lesser = float(np.trapezoid(np.maximum(flows * (-1 if net >= 0 else 1), 0), times))
    peak, time = max((flow.max, flow.t_max), (flow.min, flow.t_min), key=lambda each: abs(each[0]))
    more = (figure(peak), seconds(time, case.run.duration)) if abs(peak) > 1e-7 else (figure(0), "")
    return _Volumes(case, part, [max(net, 0) + lesser, max(-net, 0) + lesser], more)
