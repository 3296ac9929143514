"""The README's first command with an empty cache, beside the release that had no native driver to compile."""

import json
import tempfile
from pathlib import Path

from benchmarks.contest import Contender, compete
from benchmarks.jobs.size_throttled import design_error
from benchmarks.plants import EXAMPLES
from benchmarks.processes import surgelang_command
from benchmarks.release import RELEASE, release_command
from benchmarks.table import Row

ARGUMENTS = ("size", EXAMPLES / "SizeThrottled.mop", "--json")


def measure(rounds: int, folder: Path) -> list[Row]:
    def empty() -> str:
        return tempfile.mkdtemp(dir=folder)

    def error(text: str) -> float:
        return design_error(json.loads(text)["parameters"])

    contenders = [
        Contender("surgelang, empty cache", lambda: surgelang_command(*ARGUMENTS, SURGELANG_CACHE=empty()), error),
        Contender(
            f"surgelang {RELEASE}, empty cache",
            lambda: release_command(folder, *ARGUMENTS, SURGELANG_CACHE=empty()),
            error,
            "with a C compiler",
        ),
    ]
    return [Row("The README's first command, empty cache", *compete(contenders, rounds), at_most=1)]
