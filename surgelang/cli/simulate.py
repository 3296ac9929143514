"""`surgelang simulate`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from surgelang.cli.common import Seconds, Source, check_outputs, model_command, output_option, print_result, stop_option

if TYPE_CHECKING:
    from surgelang.run import Run

_MOST_ROWS = 40


@click.command("simulate")
@model_command
@stop_option
@click.option("--interval", type=Seconds(positive=True), metavar="DT", help="Time between the rows of --csv.")
@click.option(
    "--show", multiple=True, metavar="NAME", help="Show these variables, such as 'tank.*', in place of the usual."
)
@click.option("--solver", type=click.Choice(["idas", "native"]), default="idas", help="native needs a C compiler.")
@output_option("--csv", "Write the variables over time.")
def command(
    source: Source,
    as_json: bool,
    stop: float | None,
    interval: float | None,
    show: tuple[str, ...],
    solver: Any,
    csv: Path | None,
) -> None:
    """Run a model, and show the extremes of its levels, heads and flows."""
    from surgelang.model import Model
    from surgelang.output.summary import matching_names, summary_names
    from surgelang.plant import Plant

    model = Model(*source)
    compiled = model.configure().compiled
    check_outputs(compiled.sources.hashes, csv)
    chosen = matching_names(show, compiled.results)
    run = Plant(model).simulate(stop, interval, solver=solver)
    declarations = [result.declaration for result in compiled.program.results]
    if csv:
        _write_series(csv, run, chosen or [each.name for each in declarations if not each.protected])

    def content() -> dict[str, Any]:
        extremes = run._extremes(chosen or [each.name for each in declarations if each.type == "Real"])
        return {"variables": {name: each._asdict() for name, each in extremes.items()}}

    def text() -> str:
        names = chosen or summary_names(compiled.program)
        return _table(run, names, len(names) if chosen else _MOST_ROWS)

    print_result(as_json, content, text, run.warnings)


def _write_series(path: Path, run: "Run", names: list[str]) -> None:
    from surgelang.output.files import write_csv

    values = run._values(names, run.time)
    write_csv(
        path, [["time", *names], *([time, *row.tolist()] for time, row in zip(run.time.tolist(), values, strict=True))]
    )


def _table(run: "Run", names: list[str], most: int) -> str:
    from surgelang.output.text import figure, seconds, table

    start, stop = run.time[0], run.time[-1]
    rows = [
        [name, each.unit, figure(each.initial), figure(each.max), seconds(each.t_max, stop - start)]
        + [figure(each.min), seconds(each.t_min, stop - start), figure(each.final)]
        for name, each in run._extremes(names[:most]).items()
    ]
    header = ["variable", "unit", "initial", "max", "at (s)", "min", "at (s)", "final"]
    lines = [f"{run.name}, from {start:g} to {stop:g} s", "", table(header, rows, "<<>>>>>>")]
    if len(names) > most:
        lines.append(f"... and {len(names) - most} more: choose with --show")
    return "\n".join(lines)
