"""A design and its limits as tables, for notebooks and reports."""

from collections.abc import Sequence
from html import escape
from typing import Any

from surgelang.output.design_text import case_table, verdict
from surgelang.output.figures import axis_label
from surgelang.output.limits import LimitRow, constraint_limit
from surgelang.output.numbers import pretty_unit, significant, with_unit
from surgelang.output.tables import TextTable, data_frame, html_warnings
from surgelang.output.text import figure, seconds
from surgelang.output.words import scenario_words
from surgelang.results.design_data import DesignData
from surgelang.results.run_data import RunData


def design_html(design: DesignData) -> str:
    limits = margins_table(list(map(constraint_limit, design.constraints, design.statements)), design.runs[0])
    heading = f"<p><b>{escape(design.name)}: {escape(verdict(design))}</b><br>{escape(objective_text(design))}</p>"
    tables = extremes_table(design).html() + limits.without().html()
    return heading + choices_table(design).html() + tables + html_warnings(design.warnings)


def design_frame(design: DesignData) -> Any:
    columns = ["text", "unit", "margin", "time", "met", "binding", "saving"]
    uncertain = list(dict.fromkeys(name for each in design.constraints for name in each.worst_case))
    rows = [
        [*(getattr(each, name) for name in columns), *map(each.worst_case.get, uncertain)]
        for each in design.constraints
    ]
    return data_frame(rows, [*columns, *(f"worst_case.{name}" for name in uncertain)])


def objective_text(design: DesignData, with_overall: bool = True) -> str:
    if not design.objective_text:
        return ""
    worst = f", at its worst with {scenario_words(design.runs[0], design.worst_case)}" if design.worst_case else ""
    overall = [
        f"; {each.text} is {with_unit(figure(each.value), each.unit)}" for each in design.overall if with_overall
    ]
    return f"Objective: {with_unit(significant(design.objective), design.objective_unit)}{worst}{''.join(overall)}"


def choices_table(design: DesignData) -> TextTable:
    rows = [
        [name, f"{design.parameters[name]:.12g}", pretty_unit(unit), f"{low:g} to {high:g}", description]
        for name, unit, description, low, high in design.free
    ]
    return TextTable(["parameter", "value", "unit", "range searched", "description"], rows, "<><<<").without()


def extremes_table(design: DesignData) -> TextTable:
    cases, rows = case_table(design)
    cells = [[name, pretty_unit(unit), *values] for name, unit, *values in rows]
    return TextTable(["extreme (* governs)", "unit", *cases], cells, "<<" + ">" * len(cases))


def uncertain_table(design: DesignData) -> TextTable:
    rows = [
        [name, f"{low:g} to {high:g}", pretty_unit(unit), description]
        for name, unit, description, low, high in design.uncertain
    ]
    return TextTable(["uncertain parameter", "range", "unit", "description"], rows, "<<<<").without()


def margin_text(limit: LimitRow) -> str:
    """A limit that binds is met to the millimetre, and further digits are the solver's."""
    is_rounded = limit.standing == "binds" or limit.unit == "m" and not limit.standing
    return f"{limit.margin:z.3f}" if is_rounded else figure(limit.margin)


def margins_table(limits: Sequence[LimitRow], run: RunData) -> TextTable:
    span = run.duration
    rows = [
        [each.words, each.description, margin_text(each), pretty_unit(each.unit), seconds(each.time, span)]
        + [each.standing, significant(each.saving, 4) if each.saving else "", each.worst_case]
        for each in limits
    ]
    goals = run.program.goals
    saves = axis_label("one more unit saves", pretty_unit(goals.units[0]) if goals else "")
    return TextTable(["limit", "description", "margin", "unit", "at (s)", "", saves, "worst with"], rows, "<<><><><")
