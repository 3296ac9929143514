"""`surgelang fit`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from surgelang.cli.common import (
    INTERRUPTED,
    Source,
    model_command,
    output_option,
    print_result,
    report_option,
    reporting_failure,
)
from surgelang.cli.progress import progress_line
from surgelang.cli.ranges import by_name, name_and_any_range, split_setting

if TYPE_CHECKING:
    from surgelang.studies.calibration.response import Progress


@click.command("fit")
@model_command
@click.option(
    "--record", required=True, type=click.Path(path_type=Path), metavar="FILE",
    help="A CSV or xlsx table of times and readings.",
)  # fmt: skip
@click.option("--sheet", default="", metavar="NAME", help="The sheet of the workbook that holds the record.")
@click.option(
    "--estimate", required=True, multiple=True, callback=by_name(name_and_any_range), metavar="NAME[=LOW:HIGH]",
    help="A parameter to estimate. Its value in the model, or from --set, is the first guess.",
)  # fmt: skip
@click.option(
    "--match", multiple=True, callback=by_name(lambda text: split_setting(text, "VARIABLE=COLUMN")),
    metavar="VARIABLE=COLUMN", help="Compare a variable with a column of another name.",
)  # fmt: skip
@click.option("--solver", type=click.Choice(["idas", "native"]), help="For the search; by default the quicker one.")
@output_option("--plot", "Draw the record, the fitted run and their difference, as PNG, SVG or PDF.")
@report_option
def command(
    source: Source,
    as_json: bool,
    record: Path,
    sheet: str,
    estimate: dict[str, tuple[float, float] | None],
    match: dict[str, str],
    solver: Any,
    plot: Path | None,
    report: Path | None,
) -> None:
    """Estimate parameters, with their standard errors, from a measured record."""
    from surgelang.output import views
    from surgelang.results.fit import FitInterrupted
    from surgelang.studies.calibration.record import read_record
    from surgelang.studies.calibration.search import calibrate

    model = source.load()
    readings = read_record(model.configure().compiled, record, match, sheet)
    views.check_paths(provenance := model.configure().provenance, report, plot=plot)
    try:
        with reporting_failure(provenance, "fit", report), progress_line() as show:
            fit = calibrate(model, readings, estimate, solver, lambda progress: show(_describe(progress)))
    except FitInterrupted as interruption:
        fit = interruption.data
    if report:
        views.write_report(fit, report)
    if plot:
        views.plot_fit(fit, plot)
    print_result(as_json, fit.json, lambda: views.fit_text(fit), fit.warnings)
    sys.exit(INTERRUPTED if fit.status == "unfinished" else 0)


def _describe(progress: "Progress") -> str:
    misfits = [f", rms of {series.name} {rms:.3g} {series.unit}".rstrip() for series, rms in progress.rms]
    return f"fitting: {progress.runs} runs{''.join(misfits)}"
