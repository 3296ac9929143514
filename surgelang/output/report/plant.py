"""The parts of a report that show a plant in its load cases."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from markupsafe import Markup

from surgelang.compiler.metadata import listing
from surgelang.output.cases import LoadCase, load_cases
from surgelang.output.design_tables import choices_table, objective_text, uncertain_table
from surgelang.output.drawing.charts import charts_figure, charts_of
from surgelang.output.drawing.curves import panel_figures, panels_of
from surgelang.output.drawing.elevation import elevation_figure
from surgelang.output.drawing.labels import some_of
from surgelang.output.drawing.network import Item, network
from surgelang.output.drawing.schematic import MOST_ITEMS, schematic_figure
from surgelang.output.drawing.section import section_figure
from surgelang.output.governing import governing, one_of_each, tightest
from surgelang.output.report import decision, inputs, method, results, verdict
from surgelang.output.report.pictures import Picture, inline
from surgelang.output.tanks import Structure, Tank, structures_of, tanks_of
from surgelang.output.waterway import Line, main_lines, side_lines
from surgelang.output.words import limit_in_words, scenario_words, variable_label
from surgelang.results.design_data import DesignData
from surgelang.results.run_data import RunData

_MOST_ELEVATIONS, _MOST_SCHEMATICS = 12, 4


def plant_content(result: RunData | DesignData) -> dict[str, Any]:
    cases = load_cases(result)
    ran = [case for case in cases if case.has_run] or cases
    tanks, design = tanks_of(ran), result if isinstance(result, DesignData) else None
    limits, structures = results.all_limits(result, cases), structures_of(tanks)
    drawn = some_of(
        structures,
        _MOST_ELEVATIONS,
        lambda each: -max(tank.highest.level.max for tank in each.tanks),
        lambda each: min(tank.lowest.level.min for tank in each.tanks),
    )
    shown = [tank for structure in drawn for tank in structure.tanks]
    leading = tightest(governing(cases)) or ran[:1]
    others = one_of_each(ran, leading)
    lines = main_lines(ran)
    lines += [side for line in lines for side in side_lines(line)]
    extreme = {water.case for tank in tanks for water in (tank.highest, tank.lowest)}
    listed = [
        case for case in ran if case in (*leading, *others, *extreme) or any(x.variable("spill") for x in case.parts)
    ]
    return {
        "verdict": verdict.verdict(result, cases, [limit_in_words(*each) for each in limits], tanks),
        "objective": objective_text(design, with_overall=False) if design else "",
        "heads": results.outermost_heads(ran),
        "choices": choices_table(design) if design else None,
        "dimensions": decision.dimensions_table(shown, ran),
        "tank_counts": (len(shown), len(tanks)),
        "case_names": decision.case_names(cases) if len(cases) > 1 else [],
        "extremes": decision.extremes_tables(ran, design) if design else [results.waters_table(shown)],
        "is_uncertain": bool(design and design.uncertain),
        "schematics": schematics(ran),
        "sections": [_section(line, structures, ran) for line in lines[:_MOST_SCHEMATICS]],
        "structures": [_elevation(each, cases, tanks) for each in drawn if len(each.tanks) > 1],
        "elevations": [_elevation(each, cases, tanks) for each in drawn if len(each.tanks) == 1],
        "plots": [_plot(case, case is leading[0]) for case in leading if case.summary],
        "method": method.method_text(result),
        "models": method.models_table(cases),
        "other_plots": [_brief_plot(case) for case in tightest(others) if case.summary],
        "unplotted": len(others) - len(tightest(others)),
        "cases": results.cases_table(cases) if design else None,
        "uncertain": uncertain_table(design) if design else None,
        "limits": results.limits_table(limits, cases),
        "formula": design.objective_text if design else "",
        "stored": results.stored_table(listed),
        "spilled": results.spilled_table(listed),
        "inputs": inputs.input_groups(cases),
    }


def schematics(cases: Sequence[LoadCase]) -> list[Picture]:
    """One for each different plant. A figure that differs between its load cases is left out."""
    plants: dict[tuple[Item, ...], dict[str, tuple[Item, ...]]] = {}
    for case in cases:
        items = network(case, in_words=True)
        plants.setdefault(tuple(each._replace(notes=()) for each in items), {})[case.number] = items
    pictures = []
    for variants in list(plants.values())[:_MOST_SCHEMATICS]:
        items = tuple(
            first._replace(notes=tuple(note for note in first.notes if all(note in each.notes for each in others)))
            for first, *others in zip(*variants.values(), strict=True)
        )
        subject = f"The plant of {_cases(list(variants))}. " if len(plants) > 1 else ""
        if len(items) > MOST_ITEMS:
            pictures.append(Picture(Markup(), f"{subject}With {len(items)} components it is too large to draw."))
        elif items:
            caption = f"{subject}Not to scale. Arrows show which way a flow counts as positive."
            pictures.append(Picture(inline(schematic_figure(items)), caption))
    return pictures


def _cases(numbers: Sequence[str]) -> str:
    return f"load case{'s' * (len(numbers) > 1)} {listing(numbers, 12)}"


def _section(line: Line, structures: Sequence[Structure], cases: Sequence[LoadCase]) -> dict[str, Any]:
    caption = "Heads are piezometric. Along a rigid conduit they are joined by straight lines."
    if len(cases) > 1:
        covered = _cases([case.number for case in line.cases]) if len(line.cases) < len(cases) else "all load cases"
        caption += f" The envelopes cover {covered}."
    if line.left_out:
        caption += f" Not on this line: {listing(line.left_out, 8)}."
    return {"picture": Picture(inline(section_figure(line, structures)), caption), "heads": results.heads_table(line)}


def _elevation(structure: Structure, cases: Sequence[LoadCase], tanks: Sequence[Tank]) -> Picture:
    tank = structure.tanks[0]
    namesakes = sum(other.outline.name == tank.outline.name for other in tanks) > 1
    caption = f"As in {_cases([water.case.number for water in tank.waters])}." if namesakes else ""
    return Picture(inline(elevation_figure(structure, len(cases) > 1)), caption)


def _paths(case: LoadCase) -> list[Picture]:
    charts = charts_of([case])
    return [Picture(inline(charts_figure(charts)), "The path of each machine over its curves.")] if charts else []


def _plot(case: LoadCase, with_paths: bool) -> dict[str, Any]:
    pictures = [Picture(inline(figure)) for figure in panel_figures(case, panels_of(case))]
    return {
        "case": case,
        "scenario": scenario_words(case.run, case.worst_case),
        "pictures": pictures + (_paths(case) if with_paths else []),
        "extremes": None if case.number else results.summary_table(case, partial(variable_label, case)),
    }


def _brief_plot(case: LoadCase) -> dict[str, Any]:
    """Only the panel that comes nearest to a limit."""
    nearest = min((x for x in case.limits if x.variable and x.unit == "m"), key=lambda x: x.margin, default=None)
    panels = panels_of(case)
    own = [x for x in panels if nearest and any(nearest in case.limits_on(each.name) for each in x.curves)]
    return {
        "case": case,
        "scenario": scenario_words(case.run, case.worst_case),
        "pictures": [Picture(inline(x)) for x in panel_figures(case, (own or panels)[:1])],
    }
