"""What the commands share: the arguments that name a model, and how results and errors reach the terminal."""

import gc
import json
import math
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

import click

from surgelang.compiler.interpreter import room_to_work
from surgelang.dsl.errors import Failed, Notice, SurgeError, unexpected
from surgelang.dsl.syntax.literals import Literal, parse_literal
from surgelang.subject import Subject

if TYPE_CHECKING:
    from surgelang.model import Model, Provenance

FAULT, INFEASIBLE, INTERRUPTED = 1, 3, 130
DATA_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".rdb", ".xlsx")
Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]


class Source(Subject):
    """The model that a command works on."""

    def load(self) -> "Model":
        from surgelang.model import Model

        with room_to_work():
            model = Model(*self)
            gc.freeze()  # all of this lasts to the end, so the garbage collector need never scan it
        return model


class Seconds(click.ParamType):
    name = "seconds"

    def __init__(self, positive: bool = False) -> None:
        self.positive = positive

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float:
        seconds = float(click.FLOAT.convert(value, param, ctx))
        if not math.isfinite(seconds) or (self.positive and seconds <= 0):
            self.fail(f"{value} is not a {'positive' if self.positive else 'finite'} time.", param, ctx)
        return seconds


def _is_plain_path(value: str) -> bool:
    """The shells of Windows take the quotes off a path, and its single backslashes are no escapes."""
    path = value.strip('"')
    return path.lower().endswith(DATA_SUFFIXES) and '"' not in path and "\\\\" not in path[1:]


def _settings(ctx: click.Context, param: click.Parameter, texts: tuple[str, ...]) -> dict[str, Literal]:
    settings = {}
    for text in texts:
        name, equals, value = text.partition("=")
        if not equals or not name.strip():
            raise click.BadParameter(f"{text!r} is not of the form NAME=VALUE.")
        try:
            settings[name.strip()] = value.strip('"') if _is_plain_path(value) else parse_literal(value)
        except SurgeError as error:
            raise click.BadParameter(f"{name}: {error.message}; {error.hint or 'give a smaller one'}.") from None
    return settings


def output_option(name: str, description: str) -> Decorator:
    return click.option(name, type=click.Path(dir_okay=False, path_type=Path), metavar="PATH", help=description)


json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object and nothing else.")
library_option = click.option(
    "-L",
    "libraries",
    multiple=True,
    type=click.Path(path_type=Path),
    metavar="FOLDER",
    help="Search it for classes too.",
)
set_option = click.option(
    "--set", "parameters", multiple=True, callback=_settings, metavar="NAME=VALUE",
    help="Give a parameter a value, such as 3, false or {10, 20}.",
)  # fmt: skip
units_option = click.option(
    "--units", type=click.Choice(["error", "warn"]), default="error", help="warn runs a model whose units differ."
)
report_option = output_option("--report", "Write the report, as one HTML file.")
stop_option = click.option("--stop", type=Seconds(), metavar="T", help="Stop time, in place of the model's own.")


def model_command(function: Callable[..., None]) -> Callable[..., None]:
    """Gives a command FILE, CLASS, --set, -L, --units and --json. It is called with a Source and the other options."""

    @click.argument("file", type=click.Path(path_type=Path, readable=False))
    @click.argument("class_name", metavar="[CLASS]", required=False)
    @set_option
    @library_option
    @units_option
    @json_option
    @wraps(function)
    def command(
        file: Path, class_name: str | None, libraries: tuple[Path, ...], parameters: Any, units: str, **options: Any
    ) -> None:
        reporting_errors(function)(Source(file, class_name, libraries, parameters, units), **options)

    return command


def reporting_errors(function: Callable[..., None]) -> Callable[..., None]:
    """Turns whatever goes wrong into a message and an exit status. SURGELANG_DEBUG=1 lets tracebacks through."""

    @wraps(function)
    def guarded(*arguments: Any, **options: Any) -> None:
        try:
            return function(*arguments, **options)
        except KeyboardInterrupt:
            click.echo("interrupted", err=True)
            sys.exit(INTERRUPTED)
        except (click.ClickException, BrokenPipeError):
            raise
        except SurgeError as caught:
            error = caught
        except Exception as caught:
            if os.environ.get("SURGELANG_DEBUG"):
                raise
            error = unexpected(caught)
        fail(error, options.get("as_json", False))

    return guarded


@contextmanager
def reporting_failure(provenance: "Provenance", verb: str, report: Path | None) -> Iterator[None]:
    """A failure gets its report too, since an older one at that path would mislead."""
    try:
        yield
    except Failed as error:
        if report:
            from surgelang.output import views

            views.write_failure(provenance, verb, error, report)
        raise


def fail(error: SurgeError, as_json: bool, **more: Any) -> NoReturn:
    content = {"kind": error.kind, "message": str(error), "file": error.file, "line": error.line}
    try:
        if as_json:
            print_json({**more, "error": content})
        sys.stdout.flush()
    except OSError:  # the output goes to a full disk, and Python would try it once more at the exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        as_json = False
    if not as_json:
        click.echo(str(error), err=True)
    sys.exit(FAULT)


def print_json(content: dict[str, Any]) -> None:
    click.echo(json.dumps(content, allow_nan=False))


def print_result(
    as_json: bool, content: Callable[[], dict[str, Any]], text: Callable[[], str], warnings: Iterable[Notice]
) -> None:
    """Warnings go into the JSON object, or to standard error after the text."""
    if as_json:
        print_json({**content(), "warnings": [str(warning) for warning in warnings]})
        return
    click.echo(text())
    for warning in warnings:
        click.echo(str(warning), err=True)
