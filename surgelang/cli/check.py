"""`surgelang check`."""

import click

from surgelang.cli.common import Source, model_command, print_result


@click.command("check")
@model_command
def command(source: Source, as_json: bool) -> None:
    """Check balance, units, structure and parameter values, without a run."""
    from surgelang.model import Model

    compiled, given, _ = Model(*source).configure()
    program = compiled.program
    if program.goals:
        from surgelang.studies.sizing.space import boxes

        given = given | boxes(compiled, given, {})[2]
    binding = compiled.engine.binder.bind(given, lenient=program.goals is not None)
    counts = {
        "variables": len(program.results),
        "states": program.state_count,
        "parameters": len(program.parameters.order),
    }
    print_result(
        as_json,
        lambda: {"model": program.name, **counts},
        lambda: f"{program.name} is sound: " + ", ".join(f"{count} {name}" for name, count in counts.items()),
        [*program.warnings, *binding.warnings],
    )
