"""`surgelang serve`."""

import webbrowser
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import click

from surgelang.cli.common import library_option, reporting_errors, set_option, units_option
from surgelang.dsl.errors import MissingPackage


@click.command("serve")
@click.argument("file", type=click.Path(path_type=Path, readable=False), required=False)
@click.argument("class_name", metavar="[CLASS]", required=False)
@set_option
@library_option
@units_option
@click.option("--port", type=click.IntRange(0, 65535), default=0, help="By default any that is free.")
@click.option("--no-browser", is_flag=True, help="Only print the address.")
@reporting_errors
def command(
    file: Path | None,
    class_name: str | None,
    parameters: Any,
    libraries: tuple[Path, ...],
    units: Any,
    port: int,
    no_browser: bool,
) -> None:
    """Edit and run a model or a study on a live page. Without FILE, it offers the examples."""
    if not find_spec("nicegui"):
        raise MissingPackage(
            "the page needs NiceGUI, which is not installed", hint='in your clone: pip install ".[serve]"'
        )
    from surgelang.page.document import Document
    from surgelang.page.server import serve
    from surgelang.page.shelf import Shelf
    from surgelang.subject import Subject

    def ready(address: str) -> None:
        click.echo(f"The page is at {address}\nPress Ctrl-C to end it.")
        if not no_browser:
            webbrowser.open(address)

    subject = Subject(Document(file).path.resolve(), class_name, libraries, parameters, units) if file else None
    with suppress(KeyboardInterrupt):
        serve(Shelf(subject), port, ready)
