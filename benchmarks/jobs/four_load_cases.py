"""The whole of `surgelang size` on a study of four load cases, beside the release that needed a C compiler for it."""

import io
import json
import subprocess
import sys
import tarfile
from pathlib import Path

from benchmarks.contest import Contender, compete
from benchmarks.peers import scipy_four_load_cases
from benchmarks.plants import ROOT
from benchmarks.processes import python, surgelang_command
from benchmarks.table import Row

RELEASE = "299bfd5"
ARGUMENTS = ("size", ROOT / "benchmarks" / "FourLoadCases.mop", "--json")


def measure(rounds: int, folder: Path) -> list[Row]:
    installed = _install_release(folder)
    script = "import sys; sys.path.insert(0, sys.argv.pop(1)); from surgelang.cli import main; main()"
    contenders = [
        Contender("surgelang, FourLoadCases", lambda: surgelang_command(*ARGUMENTS), _error),
        Contender(
            f"surgelang {RELEASE}", lambda: python("-c", script, installed, *ARGUMENTS), _error, "with a C compiler"
        ),
    ]
    return [Row("FourLoadCases, whole command", *compete(contenders, rounds), faster=5)]


def _install_release(folder: Path) -> Path:
    source, target = folder / "release-source", folder / "release"
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(source, filter="data")
    subprocess.run([sys.executable, "-m", "pip", "install", "-qq", "--no-deps", "--target", target, source], check=True)
    return target


def _error(text: str) -> float:
    """At the optimum the top and the bottom each keep exactly their distance from the worst level."""
    design = json.loads(text)["parameters"]
    highest, lowest = scipy_four_load_cases.extremes(design["D"], design["d"])
    return max(abs(highest + 1.5 - design["top"]), abs(lowest - 2 - design["bottom"]))
