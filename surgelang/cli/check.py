"""`surgelang check`."""

from pathlib import Path

import click

from surgelang.cli.common import DATA_SUFFIXES, Source, model_command, print_result


@click.command("check")
@model_command
def command(source: Source, as_json: bool) -> None:
    """Check a model without running it, and show what it reads from data files. FILE may be a data file too."""
    if source.file.suffix.lower() in DATA_SUFFIXES:
        _check_table(source.file, source.class_name or "", as_json)
    else:
        _check_model(source, as_json)


def _check_table(file: Path, sheet: str, as_json: bool) -> None:
    from surgelang.dsl.tables import survey
    from surgelang.output.readings import readings_json, readings_table

    readings, warnings = survey(file, sheet)
    print_result(as_json, lambda: {"data": readings_json(readings)}, readings_table(readings).text, warnings)


def _check_model(source: Source, as_json: bool) -> None:
    from surgelang.output.readings import readings_json, readings_table

    compiled, given, _ = source.load().configure()
    program, readings = compiled.program, list(compiled.sources.readings.values())
    if program.goals:
        from surgelang.studies.sizing.space import boxes

        given = given | boxes(compiled, given, {})[2]
    binding = compiled.engine.binder.bind(given, lenient=program.goals is not None)
    counts = {
        "variables": len(program.results),
        "states": program.state_count,
        "parameters": len(program.parameters.order),
    }
    text = f"{program.name} is sound: " + ", ".join(f"{count} {name}" for name, count in counts.items())
    print_result(
        as_json,
        lambda: {"model": program.name, **counts, "data": readings_json(readings)},
        lambda: f"{text}\n\n{readings_table(readings).text()}" if readings else text,
        [*program.warnings, *binding.warnings],
    )
