"""A result as the curves and tables that the page shows after each change."""

from collections.abc import Sequence

import numpy as np

from surgelang.output.cases import LoadCase
from surgelang.output.design_tables import margin_text, objective_text
from surgelang.output.drawing.curves import lines_in_view, panel_label, panels_of
from surgelang.output.numbers import with_unit
from surgelang.output.report.results import all_limits, summary_table
from surgelang.output.run_text import solver_line
from surgelang.output.tanks import structures_of, tanks_of
from surgelang.output.waterway import main_lines, tank_places, walls
from surgelang.page.view import INSTANTS, Bound, Margin, Outcome, Plot, Section, Trace
from surgelang.results.design_data import DesignData
from surgelang.results.run_data import RunData

_STRETCHES, _MOST_MARGINS = 1000, 40


def outcome(result: RunData | DesignData, cases: Sequence[LoadCase], case: LoadCase) -> Outcome:
    return Outcome(
        result.name,
        result.provenance.description,
        isinstance(result, DesignData),
        [each.title for each in cases],
        case.title,
        plots(case),
        _section(case),
        summary_table(case, case.local),
        _margins(result, cases)[:_MOST_MARGINS],
        objective_text(result, with_overall=False) if isinstance(result, DesignData) else "",
        solver_line(case.run),
        list(result.warnings),
    )


def _margins(result: RunData | DesignData, cases: Sequence[LoadCase]) -> list[Margin]:
    """Each limit once, with its least margin. The study's own come first."""
    return [
        Margin(
            case.local(limit.words) if case else limit.words,
            case.title if case and case.number else "",
            with_unit(margin_text(limit), limit.unit),
            limit.standing in ("", "binds"),
        )
        for case, limit in sorted(all_limits(result, cases, once=True), key=lambda each: each[1].asserted)
    ]


def plots(case: LoadCase, names: Sequence[str] = ()) -> list[Plot]:
    """The plots of these variables, or of those that a report draws."""
    return [
        Plot(
            panel_label(case, panel),
            [Trace(case.local(each.name), _thinned(*case.run.samples(each.name))) for each in panel.curves],
            [Bound(each.text, each.level, each.colour) for each in lines_in_view(panel.curves)],
        )
        for panel in panels_of(case, names)
    ]


def _thinned(times: np.ndarray, values: np.ndarray) -> np.ndarray:
    """Of many samples, the highest and the lowest of each stretch are kept, so that no peak is lost."""
    if (length := -(-len(times) // _STRETCHES)) > 2:
        rows = np.pad(values, (0, -len(values) % length), mode="edge").reshape(-1, length)
        firsts = np.arange(len(rows)) * length
        kept = np.unique([0, *(firsts + rows.argmin(axis=1)), *(firsts + rows.argmax(axis=1)), len(times) - 1])
        times, values = times[kept], values[kept]
    return np.column_stack((times, values))


def _section(case: LoadCase) -> Section | None:
    if not (lines := main_lines([case])):
        return None
    line, run = lines[0], case.run
    times = np.linspace(run.start, run.stop_of(case.instance), INSTANTS)
    apart = 0.045 * line.stations[-1].chainage  # the tanks of one structure stand side by side
    structures = tank_places(line, structures_of(tanks_of([case])))
    tanks = [(tank, at + k * apart) for each, at in structures for k, tank in enumerate(each.tanks)]
    names = [case.full(each.name) for each in line.stations] + [x.waters[0].part.member("level") for x, _ in tanks]
    heads, levels = np.hsplit(run.values(names, times), [len(line.stations)])
    chainages, highest, lowest = np.transpose([(x.chainage, x.highest, x.lowest) for x in line.stations])
    return Section(
        chainages,
        highest,
        lowest,
        [Trace(kind, np.column_stack((x, z))) for kind, x, z in walls(line)],
        times,
        heads,
        [(tank.outline.name, at, tank.lowest.level.min, tank.highest.level.max) for tank, at in tanks],
        levels,
    )
