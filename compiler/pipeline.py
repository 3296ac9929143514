"""The whole compiler, from a file to a program."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from surgelang.compiler.backend import build_program
from surgelang.compiler.flatten import flatten_file
from surgelang.compiler.interpreter import room_to_work
from surgelang.compiler.metadata import UnitCheck
from surgelang.compiler.program import LoadCase, Program
from surgelang.compiler.structure import analyse
from surgelang.compiler.structure.load_cases import split_study
from surgelang.compiler.system import System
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
            system = analyse(model)
            program = build_program(system)
            return replace(program, load_cases=_load_cases(system)) if model.optimization else program, sources
        except RecursionError:
            hint = "give parts of the longest expression variables of their own"
            raise Unsupported("an expression is nested too deeply", model.span, hint) from None


def _load_cases(study: System) -> tuple[LoadCase, ...]:
    place_of = {variable: place for place, variable in enumerate(study.model.parameters)}
    return tuple(
        LoadCase(
            name,
            build_program(analyse(model)),
            np.array([place_of[variables[k]] for k in model.parameters], dtype=int),
            extremes,
        )
        for name, model, variables, extremes in split_study(study.model, study.parameters.late)
    )
