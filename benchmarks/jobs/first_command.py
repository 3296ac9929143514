"""The README's first command with an empty cache, beside the same command a second time."""

import json
import tempfile
from collections.abc import Callable
from pathlib import Path

from benchmarks.contest import Contender, compete
from benchmarks.jobs.size_throttled import design_error
from benchmarks.plants import EXAMPLES
from benchmarks.processes import surgelang_command
from benchmarks.table import Row

ARGUMENTS = ("size", EXAMPLES / "SizeThrottled.mop", "--json")


def measure(rounds: int, folder: Path) -> list[Row]:
    def empty() -> str:
        return tempfile.mkdtemp(dir=folder)

    def contender(name: str, cache: Callable[[], str]) -> Contender:
        return Contender(
            name,
            lambda: surgelang_command(*ARGUMENTS, SURGELANG_CACHE=cache()),
            lambda text: design_error(json.loads(text)["parameters"]),
        )

    kept = empty()
    contenders = [contender("surgelang, empty cache", empty), contender("surgelang, a second time", lambda: kept)]
    return [Row("The README's first command, empty cache", *compete(contenders, rounds))]
