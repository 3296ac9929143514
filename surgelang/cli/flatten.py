"""`surgelang flatten`."""

import click

from surgelang.cli.common import Source, model_command, print_result


@click.command("flatten")
@model_command
def command(source: Source, as_json: bool) -> None:
    """Print the flat equations."""
    from surgelang.compiler.flatten import flatten_file
    from surgelang.compiler.flatten.printing import print_model
    from surgelang.loading import library_folders

    model, _ = flatten_file(*source._replace(libraries=library_folders(source.libraries)))
    text = print_model(model)
    print_result(as_json, lambda: {"model": model.name, "text": text}, text.rstrip, model.warnings)
