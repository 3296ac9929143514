"""What names a model, before it is loaded. The command line imports this at once, so it must stay light."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from surgelang.dsl.syntax.literals import Literal


class Subject(NamedTuple):
    """The arguments of a `Model`."""

    file: Path
    class_name: str | None = None
    libraries: tuple[Path, ...] = ()
    parameters: Mapping[str, Literal] = {}
    units: Any = "error"  # or "warn"
