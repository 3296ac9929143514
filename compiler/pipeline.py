"""The whole compiler, from a file to a program."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from surgelang.compiler.backend import build_program
from surgelang.compiler.flatten import flatten_file
from surgelang.compiler.interpreter import room_to_work
from surgelang.compiler.metadata import UnitCheck
from surgelang.compiler.program import Program
from surgelang.compiler.structure import analyse
from surgelang.dsl.errors import Unsupported
from surgelang.dsl.sources import Sources
from surgelang.dsl.syntax.literals import Literal

_RECURSION = 10_000  # frames; expressions are walked recursively, and the front end limits their depth


def compile_file(
    path: Path, class_name: str | None, libraries: Sequence[Path], overrides: Mapping[str, Literal], units: UnitCheck
) -> tuple[Program, Sources]:
    with room_to_work(_RECURSION):
        model, sources = flatten_file(path, class_name, libraries, overrides, units)
        try:
            return build_program(analyse(model)), sources
        except RecursionError:
            hint = "give parts of the longest expression variables of their own"
            raise Unsupported("an expression is nested too deeply", model.span, hint) from None
