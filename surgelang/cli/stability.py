"""`surgelang stability`."""

from pathlib import Path

import click

from surgelang.cli.common import Source, model_command, output_option, print_result, report_option, reporting_failure
from surgelang.cli.ranges import name_and_any_range


@click.command("stability")
@model_command
@click.option(
    "--critical", callback=lambda _, __, text: name_and_any_range(text) if text else (None, None),
    metavar="NAME[=LOW:HIGH]", help="Find the value of this parameter at which the plant turns unstable.",
)  # fmt: skip
@output_option("--plot", "Draw the damping, as PNG, SVG or PDF.")
@report_option
def command(
    source: Source,
    as_json: bool,
    critical: tuple[str | None, tuple[float, float] | None],
    plot: Path | None,
    report: Path | None,
) -> None:
    """List the modes of a plant at its steady start: their periods, damping and main components."""
    from surgelang.output import views
    from surgelang.studies.stability import analyse

    model = source.load()
    views.check_paths(provenance := model.configure().provenance, report, plot=plot)
    with reporting_failure(provenance, "stability", report):
        result = analyse(model, *critical)
    if report:
        views.write_report(result, report)
    if plot:
        views.plot_stability(result, plot)
    print_result(as_json, result.json, lambda: views.stability_text(result), result.warnings)
