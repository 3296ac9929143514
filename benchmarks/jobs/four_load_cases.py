"""The whole of `surgelang size` on a study of four load cases, beside the release that needed a C compiler for it."""

import json
from pathlib import Path

from benchmarks.contest import Contender, compete
from benchmarks.peers import scipy_four_load_cases
from benchmarks.plants import ROOT
from benchmarks.processes import surgelang_command
from benchmarks.release import RELEASE, release_command
from benchmarks.table import Row

ARGUMENTS = ("size", ROOT / "benchmarks" / "models" / "FourLoadCases.mop", "--json")


def measure(rounds: int, folder: Path) -> list[Row]:
    contenders = [
        Contender("surgelang, FourLoadCases", lambda: surgelang_command(*ARGUMENTS), _error),
        Contender(f"surgelang {RELEASE}", lambda: release_command(folder, *ARGUMENTS), _error, "with a C compiler"),
    ]
    return [Row("FourLoadCases, whole command", *compete(contenders, rounds), faster=5)]


def _error(text: str) -> float:
    """At the optimum the top and the bottom each keep exactly their distance from the worst level."""
    design = json.loads(text)["parameters"]
    highest, lowest = scipy_four_load_cases.extremes(design["D"], design["d"])
    return max(abs(highest + 1.5 - design["top"]), abs(lowest - 2 - design["bottom"]))
