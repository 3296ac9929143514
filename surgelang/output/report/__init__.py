"""The design report: one HTML file that needs nothing else."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup
from matplotlib.figure import Figure

from surgelang.compiler.metadata import listing
from surgelang.files import write_whole
from surgelang.output.cases import LoadCase, load_cases
from surgelang.output.design_tables import choices_table, objective_text, uncertain_table
from surgelang.output.drawing.curves import curves_figure, tightest
from surgelang.output.drawing.elevation import Tank, elevation_figure, tanks_of
from surgelang.output.drawing.labels import some_of
from surgelang.output.drawing.network import Item, network
from surgelang.output.drawing.schematic import MOST_ITEMS, schematic_figure
from surgelang.output.figures import rendered
from surgelang.output.report import inputs, repeat, results, verdict
from surgelang.results.design_data import DesignData
from surgelang.results.run_data import RunData

_MOST_ELEVATIONS, _MOST_SCHEMATICS = 12, 4


class Picture(NamedTuple):
    svg: Markup
    caption: str


def write_report(result: RunData | DesignData, path: str | os.PathLike[str]) -> None:
    environment = Environment(
        loader=PackageLoader("surgelang"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    html = environment.get_template("report.html").render(_content(result))
    write_whole(Path(path), html.encode("utf-8", "replace"))


def _content(result: RunData | DesignData) -> dict[str, Any]:
    cases = load_cases(result)
    tanks, design = tanks_of(cases), result if isinstance(result, DesignData) else None
    limits = results.all_limits(result, cases)
    drawn = some_of(tanks, _MOST_ELEVATIONS, lambda each: -each.highest.level.max, lambda each: each.lowest.level.min)
    return {
        "name": result.name,
        "kind": "Design report" if design else "Simulation report",
        "formula": design.objective_text if design else "",
        "description": cases[0].run.program.description,
        "verdict": verdict.verdict(result, [limit for _, limit in limits], tanks),
        "objective": objective_text(design) if design else "",
        "choices": choices_table(design) if design else None,
        "uncertain": uncertain_table(design) if design else None,
        "waters": results.waters_table(drawn, len(cases) > 1),
        "tank_counts": (len(drawn), len(tanks)),
        "schematics": _schematics(cases),
        "elevations": [_elevation(tank, cases, tanks) for tank in drawn],
        "plots": [_plot(case) for case in tightest(cases) if case.summary],
        "case_count": len(cases),
        "cases": results.cases_table(cases),
        "limits": results.limits_table(limits, cases),
        "stored": results.stored_table(cases),
        "spilled": results.spilled_table(cases),
        "inputs": inputs.input_groups(cases),
        "repeat": repeat.recipe(result),
    }


def _schematics(cases: Sequence[LoadCase]) -> list[Picture]:
    """One for each different plant."""
    plants: dict[tuple[Item, ...], list[str]] = {}
    for case in cases:
        plants.setdefault(network(case), []).append(case.title)
    pictures = []
    for items, titles in list(plants.items())[:_MOST_SCHEMATICS]:
        subject = f"The plant of {listing(titles)}. " if len(cases) > 1 else ""
        if len(items) > MOST_ITEMS:
            pictures.append(Picture(Markup(), f"{subject}With {len(items)} components it is too large to draw."))
        elif items:
            caption = f"{subject}Not to scale. Arrows show which way a flow counts as positive."
            pictures.append(Picture(_inline(schematic_figure(items)), caption))
    return pictures


def _elevation(tank: Tank, cases: Sequence[LoadCase], tanks: Sequence[Tank]) -> Picture:
    namesakes = sum(other.outline.name == tank.outline.name for other in tanks) > 1
    caption = f"As in {listing([water.case.title for water in tank.waters])}." if namesakes else ""
    return Picture(_inline(elevation_figure(tank, len(cases) > 1)), caption)


def _plot(case: LoadCase) -> dict[str, Any]:
    return {
        "heading": case.heading if case.instance or case.worst_case else "",
        "svg": _inline(curves_figure([case], titled=False)),
        "extremes": results.summary_table(case),
    }


def _inline(figure: Figure) -> Markup:
    """matplotlib escapes the text. The ids of its groups go, since they would repeat from one figure to the next."""
    svg = rendered(figure, "svg").decode()
    svg = re.sub(r' xmlns(?::xlink)?="[^"]*"', "", svg[svg.index("<svg") :], count=2)
    return Markup(re.sub(r'<g id="[^"]*"', "<g", svg))
