"""The report's tables of what happened: load cases, margins, extremes and volumes."""

from collections.abc import Sequence

import numpy as np

from surgelang.output.cases import Case
from surgelang.output.design_tables import margin_text, margins_table
from surgelang.output.drawing.elevation import Tank, Water
from surgelang.output.limits import Limit, constraint_limit
from surgelang.output.numbers import pretty_unit, with_unit
from surgelang.output.parts import Part
from surgelang.output.report.inputs import differences
from surgelang.output.run_text import MOST_ROWS, extremes_table
from surgelang.output.tables import Table
from surgelang.output.text import figure, seconds
from surgelang.run import Run
from surgelang.studies.sizing.design import Design


def all_limits(result: Run | Design, cases: Sequence[Case]) -> list[tuple[Case | None, Limit]]:
    """Those of each load case, then those on the design alone."""
    owned = {limit.text for case in cases for limit in case.constraints}
    stated = [constraint_limit(each) for each in result.constraints] if isinstance(result, Design) else []
    general = [(None, limit) for limit in stated if limit.text not in owned]
    return [*((case, limit) for case in cases for limit in case.limits), *general]


def _urgency(limit: Limit) -> tuple[bool, bool, float]:
    return not limit.standing, limit.unit != "m", limit.margin


def limits_table(limits: Sequence[tuple[Case | None, Limit]], cases: Sequence[Case]) -> Table:
    """Of the assertions that hold, only the nearest are listed."""
    idle = [each for case, each in limits if case and not each.standing and each not in case.constraints]
    dropped = set(sorted(idle, key=_urgency)[MOST_ROWS:])
    shown = [(case, limit) for case, limit in limits if limit not in dropped]
    table = margins_table(
        [each._replace(text=case.local(each.text)) if case else each for case, each in shown], cases[0].run
    )
    titles = [case.title if case and len(cases) > 1 else "" for case, _ in shown]
    rows = [[title, *row] for title, row in zip(titles, table.rows, strict=True)]
    note = f"{len(dropped)} more limits have wider margins." if dropped else ""
    return Table(["load case", *table.header], rows, f"<{table.align}", note).without("worst with")


def cases_table(cases: Sequence[Case]) -> Table:
    rows = []
    for case, own in zip(cases, differences(cases), strict=True):
        description = case.parts[0].component.description
        limit = min(case.limits, key=_urgency, default=None)
        nearest = (
            [case.local(limit.text), with_unit(margin_text(limit), limit.unit), limit.standing] if limit else [""] * 3
        )
        rows.append([case.heading, description, "\n".join(own), *nearest])
    return Table(
        ["load case", "description", "its own inputs", "nearest limit", "margin", ""], rows, "<<<<><"
    ).without()


def _span(case: Case) -> float:
    return case.run._trajectory.stop - case.run._trajectory.start


def waters_table(tanks: Sequence[Tank], name_cases: bool) -> Table:
    def cells(water: Water, level: float, time: float) -> list[str]:
        return [f"{level:z.3f}", seconds(time, _span(water.case)), water.case.title * name_cases]

    rows = [
        [tank.outline.name, *cells(high, high.level.max, high.level.t_max), *cells(low, low.level.min, low.level.t_min)]
        for tank in tanks
        for high, low in [(tank.highest, tank.lowest)]
    ]
    header = ["tank", "highest water (m)", "at (s)", "load case", "lowest water (m)", "at (s)", "load case"]
    return Table(header, rows, "<>><>><").without()


def summary_table(case: Case) -> Table:
    table = extremes_table(case.run, case.summary[:MOST_ROWS])
    rows = [[case.local(name), pretty_unit(unit), *rest] for name, unit, *rest in table.rows]
    more = len(case.summary) - MOST_ROWS
    return table._replace(rows=rows, note=f"{more} more variables are not listed." if more > 0 else "")


def _volumes(values: Sequence[float | None]) -> list[str]:
    """To the digits that the largest has, so that noise reads as zero."""
    largest = max(abs(value or 0) for value in values)
    decimals = 1 if largest >= 10 or largest < 1e-6 else 3 - int(np.floor(np.log10(largest)))
    return ["" if value is None else f"{value:z.{decimals}f}" for value in values]


def _volume_table(header: Sequence[str], rows: Sequence[Sequence[str]], cases: Sequence[Case]) -> Table:
    table = Table(["load case", *header], rows, "<<" + ">" * (len(header) - 1))
    return table.without() if len(cases) > 1 else table.without("load case")


def stored_table(cases: Sequence[Case]) -> Table:
    """Without a floor a volume has no natural zero, and only its changes mean anything."""
    rows = []
    for case in cases:
        parts = [part for part in case.parts if part.variable("volume")]
        found = case.run._extremes([part.member("volume") for part in parts])
        for part in parts:
            volume = found[part.member("volume")]
            changes = [volume.max - volume.initial, volume.initial - volume.min, volume.max - volume.min]
            held = None if part.number("floor") is None else volume.max
            rows.append([case.title, case.local(part.name), *_volumes([*changes, held])])
    header = ["tank", "taken in (m³)", "given up (m³)", "working volume (m³)", "most above the floor (m³)"]
    return _volume_table(header, rows, cases)


def spilled_table(cases: Sequence[Case]) -> Table:
    rows = [
        [case.title, case.local(part.name), *_spill(case, part)]
        for case in cases
        for part in case.parts
        if part.variable("spill")
    ]
    return _volume_table(["over", "spilled (m³)", "flowed back (m³)", "peak (m³/s)", "at (s)"], rows, cases)


def _spill(case: Case, part: Part) -> list[str]:
    name = part.member("spill")
    net, flow, (times, flows) = case.run._integral(name), case.run.extremes(name), case.run._samples(name)
    # The net volume is exact. Only the smaller of its two parts is taken from the coarser samples.
    lesser = float(np.trapezoid(np.maximum(flows * (-1 if net >= 0 else 1), 0), times))
    forward, back = _volumes([max(net, 0) + lesser, max(-net, 0) + lesser])
    peak, time = max((flow.max, flow.t_max), (flow.min, flow.t_min), key=lambda each: abs(each[0]))
    if abs(peak) < 1e-7:
        return [forward, "", "0.000", ""]
    return [forward, back if float(back) else "", figure(peak), seconds(time, _span(case))]
