"""Pumped.mo with its usual table and the model cached, beside characteristics written for it in numba."""

from pathlib import Path
from typing import Any

import surgelang
from benchmarks.contest import Contender, best_setting, compete, timed
from benchmarks.peers import numba_pumped
from benchmarks.plants import MODELS
from benchmarks.processes import surgelang_command
from benchmarks.surges import of_run, of_table, only, surge_contender
from benchmarks.table import Row

FILE = MODELS / "Pumped.mo"
STEPS, REFERENCE_STEP = (0.06, 0.03, 0.02, 0.01, 0.02 / 3, 0.005, 0.004, 0.002), 0.0005


def measure(rounds: int, folder: Path) -> list[Row]:
    expected = numba_pumped.extremes(REFERENCE_STEP)
    tabled = only(expected, (name for name in expected if ".heads[" not in name))

    def ours() -> Any:
        run = surgelang.load(FILE).simulate()
        str(run)
        return run

    def with_numba(step: float) -> Contender:
        return surge_contender(
            "numba, Pumped", lambda: timed(lambda: numba_pumped.extremes(step)), expected, f"steps of {step:.3g} s"
        )

    contenders = [
        surge_contender("surgelang, Pumped", lambda: timed(ours), expected, read=of_run),
        surge_contender(
            "surgelang, Pumped, command", lambda: surgelang_command("simulate", FILE), tabled, read=of_table
        ),
        with_numba(best_setting([STEPS], with_numba)),
    ]
    own, command, script = compete(contenders, rounds)
    return [
        Row("Pumped with its table, model cached", own, script, at_most=8),
        Row("Pumped, whole command, model cached", command, script),
    ]
