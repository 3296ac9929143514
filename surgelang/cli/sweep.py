"""`surgelang sweep`."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from surgelang.cli.common import (
    FAULT,
    Source,
    model_command,
    output_option,
    print_result,
    report_option,
    stop_option,
)
from surgelang.cli.progress import progress_line
from surgelang.cli.ranges import by_name, name_and_range, name_and_values

if TYPE_CHECKING:
    from surgelang.results.sweep_data import SweepData


@click.command("sweep")
@model_command
@click.option(
    "--grid", multiple=True, callback=by_name(name_and_values), metavar="NAME=VALUES",
    help="Evenly spaced values, LOW:HIGH:COUNT, or a list such as 20,30,50.",
)  # fmt: skip
@click.option(
    "--random",
    multiple=True,
    callback=by_name(name_and_range),
    metavar="NAME=LOW:HIGH",
    help="Draw values from a range.",
)
@click.option("--samples", type=click.IntRange(1), metavar="N", help="How many to draw.")
@click.option("--seed", type=click.IntRange(0), default=0, show_default=True, help="Picks the draws.")
@click.option("--cases", type=click.Path(path_type=Path), metavar="FILE", help="A CSV or xlsx table, a case a row.")
@click.option("--sheet", default="", metavar="NAME", help="The sheet of the workbook that holds the cases.")
@click.option("--show", multiple=True, metavar="NAME", help="These variables, such as 'tank.*', in place of the usual.")
@stop_option
@click.option("--solver", type=click.Choice(["idas", "native"]), help="By default the quicker one.")
@click.option("--workers", type=click.IntRange(1, 1024), metavar="N", help="Processes; by default one for each core.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
@output_option("--csv", "Write each row as it finishes. The same command takes up an unfinished file.")
@output_option("--plot", "Draw the results against one or two parameters, as PNG, SVG or PDF.")
@report_option
def command(
    source: Source, as_json: bool, csv: Path | None, plot: Path | None, report: Path | None, **options: Any
) -> None:
    """Run many cases, and give a row of extremes for each; for a sizing study, a design.

    The cases are every combination of those from --cases, --grid and --random.
    """
    from surgelang.output import views
    from surgelang.output.sweep_plot import check_plottable
    from surgelang.studies.sweeps.cases import Cases
    from surgelang.studies.sweeps.driver import Sweeper

    _check_usage(**options)
    model = source.load()
    cases = Cases(model, *(options[name] for name in ("cases", "grid", "random", "samples", "seed", "sheet")))
    check_plottable(cases.names if plot else [])
    sweeper = Sweeper(model, cases, options["show"], options["stop"], options["solver"])
    views.check_paths(model.configure().provenance, csv, report, plot=plot)
    try:
        with progress_line() as show:
            sweep = sweeper.run(
                csv, options["workers"], options["scheduler"], lambda done, count: show(f"{done:,} of {count:,} cases")
            )
    except KeyboardInterrupt:
        click.echo(f"the same command goes on from the rows in {csv}" if csv else "--csv would keep the rows", err=True)
        raise
    show_sweep(sweep, as_json, plot, report)
    sys.exit(FAULT if sweep.failed == len(sweep) else 0)


def show_sweep(sweep: "SweepData", as_json: bool, plot: Path | None, report: Path | None) -> None:
    from surgelang.output import views

    if report:
        views.write_report(sweep, report)
    if plot:
        views.plot_sweep(sweep, plot)
    if as_json:
        _print_json(sweep)
    else:
        print_result(False, dict, lambda: views.sweep_text(sweep), sweep.warnings)


def _check_usage(**options: Any) -> None:
    if not (options["grid"] or options["random"] or options["cases"]):
        raise click.UsageError("Give the cases with --grid, --random or --cases.")
    if bool(options["random"]) != bool(options["samples"]):
        raise click.UsageError("--random and --samples go together.")
    if options["workers"] and options["scheduler"]:
        raise click.UsageError("--workers is for this machine, and --scheduler for a cluster: give one of them.")


def _print_json(sweep: "SweepData") -> None:
    """Row by row, since there may be more than memory holds."""
    counts = {"cases": len(sweep), "failed": sweep.failed, "resumed": sweep.resumed}
    head = json.dumps(counts | {"units": sweep.units, "warnings": [str(each) for each in sweep.warnings], "rows": []})
    sys.stdout.write(head.removesuffix("]}"))
    for k, row in enumerate(sweep):
        sys.stdout.write(", " * bool(k) + json.dumps(row, allow_nan=False))
    click.echo("]}")
