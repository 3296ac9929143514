"""Pumped.mo with its usual table and the model cached, beside characteristics written for it in numba."""

from functools import cache
from pathlib import Path
from typing import Any

import surgelang
from benchmarks.contest import Contender, best_setting, compete, timed
from benchmarks.peers import numba_pumped
from benchmarks.peers.numba_pipes import Extremes
from benchmarks.plants import MODELS
from benchmarks.processes import surgelang_command
from benchmarks.surges import of_run, of_table, only, surge_contender
from benchmarks.table import Row

FILE = MODELS / "Pumped.mo"
STEPS, REFERENCE_STEP = (0.06, 0.03, 0.02, 0.01, 0.02 / 3, 0.005, 0.004, 0.0025, 0.002, 0.001), 0.0005


def measure(rounds: int, folder: Path) -> list[Row]:
    tabled = only(_expected(), (name for name in _expected() if ".heads[" not in name))
    command = surge_contender(
        "surgelang, Pumped, command", lambda: surgelang_command("simulate", FILE), tabled, read=of_table
    )
    coarsest = _with_numba(best_setting([STEPS], _with_numba))._replace(name="numba, Pumped, just within the allowance")
    own, whole, script, coarse = compete([_ours(), command, _with_numba(equal_step()), coarsest], rounds)
    return [
        Row("Pumped with its table, model cached", own, script, at_most=8),
        Row("Pumped with its table, model cached", own, coarse),
        Row("Pumped, whole command, model cached", whole, script),
    ]


@cache
def equal_step() -> float:
    """The longest step at which the script is as accurate as surgelang."""
    error = _ours().error(_ours().run().answer)
    return best_setting([STEPS], lambda step: _with_numba(step)._replace(accuracy=error))


def script() -> Contender:
    """The run by which the jobs on this plant are measured."""
    return _with_numba(equal_step())


@cache
def _expected() -> Extremes:
    return numba_pumped.extremes(REFERENCE_STEP)


def _ours() -> Contender:
    def run() -> Any:
        found = surgelang.load(FILE).simulate()
        str(found)
        return found

    return surge_contender("surgelang, Pumped", lambda: timed(run), _expected(), read=of_run)


def _with_numba(step: float) -> Contender:
    setting = f"steps of {step:.3g} s"
    return surge_contender("numba, Pumped", lambda: timed(lambda: numba_pumped.extremes(step)), _expected(), setting)
