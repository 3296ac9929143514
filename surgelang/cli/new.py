"""`surgelang new`."""

import os
from contextlib import suppress
from importlib.resources import files
from pathlib import Path

import click

from surgelang.cli.common import json_option, print_result, reporting_errors
from surgelang.dsl.errors import Invalid

_TEMPLATES = {"Plant.mo": "simulate", "SizeTank.mop": "size"}  # each with the command that runs it


@click.command("new")
@click.argument("folder", type=click.Path(path_type=Path), default=".")
@json_option
@reporting_errors
def command(folder: Path, as_json: bool) -> None:
    """Write a plant and a sizing study to edit, in FOLDER or here. Nothing is overwritten."""
    paths = [folder / name for name in _TEMPLATES]
    if taken := next(filter(os.path.lexists, paths), None):
        raise Invalid(f"{taken} exists already, so nothing was written", hint="name a new folder: surgelang new FOLDER")
    _create(folder, paths)
    steps = [f"  surgelang {_TEMPLATES[path.name]} {_quoted(path)}" for path in paths]
    text = "\n".join([f"Wrote {paths[0]} and {paths[1]}. Run them, then put in your own figures:", "", *steps])
    print_result(as_json, lambda: {"files": list(map(str, paths))}, lambda: text, [])


def _create(folder: Path, paths: list[Path]) -> None:
    """All of the files, or none."""
    created = []
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for path in paths:
            with path.open("xb") as file:
                created.append(path)
                file.write(files("surgelang").joinpath("templates", path.name).read_bytes())
    except OSError as error:
        for path in created:
            with suppress(OSError):
                path.unlink()
        raise Invalid(
            f"cannot write in {folder}: {error.strerror}", hint="name a folder that you may write in"
        ) from None


def _quoted(path: Path) -> str:
    """Double quotes are the kind that every shell takes."""
    return str(path) if all(each.isalnum() or each in "./\\_-:" for each in str(path)) else f'"{path}"'
