"""What it takes to repeat a result: the command, the versions, the solver's settings and the model's text."""

import math
import os
import platform
import re
import shlex
from pathlib import Path
from typing import NamedTuple

import casadi

import surgelang
from surgelang.dsl.syntax.literals import Literal
from surgelang.results.design_data import DesignData
from surgelang.results.run_data import RunData


class Recipe(NamedTuple):
    command: str
    facts: dict[str, str]
    texts: dict[str, str]  # of the model files, by name
    hashes: dict[str, str]  # of the data files


def recipe(result: RunData | DesignData) -> Recipe:
    run = result if isinstance(result, RunData) else result.runs[0]
    sources = run.compiled.sources
    texts = {Path(os.path.normpath(Path(path).absolute())): text for path, text in sources.texts.items()}
    data = {
        Path(os.path.normpath(path)): sha for path, sha in sources.hashes.items() if not path.endswith((".mo", ".mop"))
    }
    roots = list(dict.fromkeys(_root(file, texts) for file in texts))
    base = _common_folder([*roots, *(file.parent for file in data)])

    def name(path: Path) -> str:
        return (path.relative_to(base) if base else path).as_posix()

    main = next(iter(texts))
    words = ["surgelang", "simulate" if run is result else "size", name(main), *[run.name] * (run.name != main.stem)]
    words += [word for root in roots[1:] for word in ("-L", name(root))]
    words += [word for setting in _settings(run) for word in ("--set", setting)]
    words += ["--units", "warn"] * (run.compiled.inputs.units == "warn")
    options = result.options if isinstance(result, DesignData) else _run_options(run)
    words += [word for option, value in options.items() for word in (f"--{option}", str(value))]
    named = [{name(path): content for path, content in files.items()} for files in (texts, data)]
    return Recipe(" ".join(map(_quoted, words)), _facts(result, run), *named)


def _facts(result: RunData | DesignData, run: RunData) -> dict[str, str]:
    accuracy = run.trajectory.accuracy
    solver = (
        "IDAS" if run.trajectory.solver == "idas" else "native (numerical differentiation formulas, in machine code)"
    )
    versions = {"surgelang": surgelang.__version__, "CasADi": casadi.__version__, "Python": platform.python_version()}
    facts = {
        "versions": ", ".join(map(" ".join, versions.items())),
        "solver": f"{solver}, relative tolerance {accuracy.relative:g}, absolute {accuracy.absolute:g}",
        "time": f"from {run.start:g} to {run.stop:g} s",
        "settings": ", ".join(_settings(run)) or "none: the values are those in the model text",
    }
    if isinstance(result, DesignData):
        facts["search"] = f"{result.effort}; the figures here come from fresh runs through IDAS"
    return facts


def _run_options(run: RunData) -> dict[str, object]:
    usual, stop = run.compiled.time_span(None)[1], run.stop
    if run.trajectory.terminations:  # any later stop gives the same run
        stop = max(usual, math.floor(stop) + 1)
    options: dict[str, object] = {} if stop == usual else {"stop": _literal(stop).removesuffix(".0")}
    return options | {"solver": run.trajectory.solver}


def _settings(run: RunData) -> list[str]:
    return [f"{name}={_literal(value)}" for name, value in run.configured.settings.items()]


def _literal(value: Literal) -> str:
    if isinstance(value, list):
        return f"{{{', '.join(map(_literal, value))}}}"
    if isinstance(value, str):
        return '"{}"'.format(value.replace("\\", "\\\\").replace('"', '\\"'))
    return str(value).lower()


def _quoted(word: str) -> str:
    """In double quotes where they will do, since every shell takes those."""
    if re.fullmatch(r"[\w./=+-]+", word):
        return word
    return shlex.quote(word) if re.search(r'["$`\\!]', word) else f'"{word}"'


def _root(file: Path, files: dict[Path, str]) -> Path:
    """The folder that holds a file's outermost package."""
    return next((folder for folder in file.parents if folder / "package.mo" not in files), file.parent)


def _common_folder(folders: list[Path]) -> Path | None:
    """Names start there, so that a report does not show where its author keeps things."""
    candidates = (folders[0], *folders[0].parents)
    return next((each for each in candidates if all(folder.is_relative_to(each) for folder in folders)), None)
