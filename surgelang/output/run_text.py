"""The extremes of a run as a table for a person."""

from collections.abc import Sequence

from surgelang.output.tables import Table, html_warnings
from surgelang.output.text import figure, seconds, table
from surgelang.results.run import Run
from surgelang.summary import summary_names

MOST_ROWS = 40


def extremes_table(run: Run, names: Sequence[str]) -> Table:
    span, rows = run._trajectory.stop - run._trajectory.start, []
    for name, each in run._extremes(names).items():
        # Beside values of some size, what is left of a zero is the solver's noise.
        large = max(abs(each.max), abs(each.min)) >= 0.1
        initial, high, low, final = (
            f"{value:z.3f}" if large and abs(value) < 1 else figure(value)
            for value in (each.initial, each.max, each.min, each.final)
        )
        rows.append([name, each.unit, initial, high, seconds(each.t_max, span), low, seconds(each.t_min, span), final])
    return Table(["variable", "unit", "initial", "max", "at (s)", "min", "at (s)", "final"], rows, "<<>>>>>>")


def run_text(run: Run, chosen: Sequence[str] = ()) -> str:
    title, extremes, left_out = _summary(run, chosen)
    return f"{title}\n\n{table(extremes.header, extremes.rows, extremes.align)}" + (
        f"\n... and {left_out} more: choose with --show" if left_out else ""
    )


def run_html(run: Run) -> str:
    title, extremes, left_out = _summary(run, ())
    return extremes.html(title + (f"; {left_out} more variables are not shown" if left_out else "")) + html_warnings(
        run.warnings
    )


def _summary(run: Run, chosen: Sequence[str]) -> tuple[str, Table, int]:
    names = chosen or summary_names(run._program)
    shown = chosen or names[:MOST_ROWS]
    title = f"{run.name}, from {run._trajectory.start:g} to {run._trajectory.stop:g} s"
    return title, extremes_table(run, shown), len(names) - len(shown)
