"""What it takes to repeat a result: the command, the versions, the solver's settings and the model's text."""

import os
import platform
import re
import shlex
from collections import Counter
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

import casadi

import surgelang
from surgelang.dsl.syntax.literals import literal_text
from surgelang.model import Options, Provenance
from surgelang.results.design_data import DesignData
from surgelang.results.fit_data import FitData
from surgelang.results.run_data import RunData

_LONGEST_LIBRARY = 100_000  # characters


class Recipe(NamedTuple):
    command: str
    facts: dict[str, str]
    texts: dict[str, str]  # of the model files, by name
    hashes: dict[str, str]  # of the data files


def recipe(provenance: Provenance, verb: str, options: Options, facts: dict[str, str]) -> Recipe:
    sources = provenance.sources
    texts = {_normal(path): text for path, text in sources.texts.items()}
    hashes = {_normal(path): sha for path, sha in (sources.hashes | provenance.inputs.tables.hashes).items()}
    data = {path: sha for path, sha in hashes.items() if path not in texts and path.suffix != ".mo"}
    main, large = next(iter(texts)), _large_libraries(texts)
    texts = {path: text for path, text in texts.items() if _package(path, texts) not in large}
    roots = list(dict.fromkeys(_package(file, texts).parent for file in texts))
    base = _common_folder([*roots, *(file.parent for file in data)])

    def name(path: Path) -> str:
        return (path.relative_to(base) if base and path.is_relative_to(base) else path).as_posix()

    settings = [f"{key}={literal_text(value)}" for key, value in provenance.settings.items()]
    words = ["surgelang", verb, name(main), *[provenance.name] * (provenance.name != main.stem)]
    words += [word for root in roots[1:] for word in ("-L", name(root))]
    words += [word for setting in settings for word in ("--set", setting)]
    words += ["--units", "warn"] * (provenance.inputs.units == "warn")
    for option, value in options:
        words += [f"--{option}", name(_normal(value)) if isinstance(value, Path) else str(value)]
    versions = {"surgelang": surgelang.__version__, "CasADi": casadi.__version__, "Python": platform.python_version()}
    facts = {"versions": ", ".join(map(" ".join, versions.items())), **facts}
    facts["settings"] = ", ".join(settings) or "none: the values are those in the model text"
    if large:
        facts["libraries"] = f"{', '.join(each.name for each in large)}: not printed here; put them on MODELICAPATH"
    named = [{name(path): content for path, content in files.items()} for files in (texts, data)]
    return Recipe(" ".join(map(_quoted, words)), facts, *named)


def _normal(path: str | Path) -> Path:
    return Path(os.path.normpath(Path(path).absolute()))


def _large_libraries(texts: dict[Path, str]) -> list[Path]:
    """Such as the standard library. The package of the main file is never one."""
    sizes: Counter[Path] = Counter()
    for path, text in texts.items():
        sizes[_package(path, texts)] += len(text)
    return [package for package, size in list(sizes.items())[1:] if size > _LONGEST_LIBRARY and package.is_dir()]


def solver_facts(result: object) -> dict[str, str]:
    run = result.runs[0] if isinstance(result, DesignData) else result.run if isinstance(result, FitData) else result
    if not isinstance(run, RunData):
        return {}
    _, words, check, _, accuracy = run.methods[0]
    facts = {
        "solver": f"{words}, relative tolerance {accuracy.relative:g}, absolute {accuracy.absolute:g}",
        "checked by": check,
        "time": f"from {run.start:g} to {run.stop:g} s",
    }
    if isinstance(result, DesignData):
        facts["search"] = f"{result.effort}; the figures here come from fresh runs"
    return facts


def _quoted(word: str) -> str:
    """In double quotes where they will do, since every shell takes those."""
    if re.fullmatch(r"[\w./=+-]+", word):
        return word
    return shlex.quote(word) if re.search(r'["$`\\!]', word) else f'"{word}"'


def _package(file: Path, files: dict[Path, str]) -> Path:
    """The folder of a file's outermost package; the file itself if it is in none."""
    return [file, *takewhile(lambda folder: folder / "package.mo" in files, file.parents)][-1]


def _common_folder(folders: list[Path]) -> Path | None:
    """Names start there, so that a report does not show where its author keeps things."""
    candidates = (folders[0], *folders[0].parents)
    return next((each for each in candidates if all(folder.is_relative_to(each) for folder in folders)), None)
