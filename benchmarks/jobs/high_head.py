"""HighHead.mo again through Python, and as a whole command, beside OpenModelica's executable."""

from pathlib import Path
from typing import Any

import surgelang
from benchmarks.contest import compete, timed
from benchmarks.openmodelica import openmodelica_rerun
from benchmarks.peers import numba_high_head
from benchmarks.plants import PLANTS
from benchmarks.processes import surgelang_command
from benchmarks.surges import of_run, of_table, only, surge_contender
from benchmarks.table import Row

FILE = PLANTS / "HighHead.mo"
TABLED = "tank.level", "unit.inlet.H", "unit.outlet.H", "unit.speed"


def measure(rounds: int, folder: Path) -> list[Row]:
    expected = numba_high_head.extremes(numba_high_head.REFERENCE_STEP)
    plant = surgelang.load(FILE)

    def again() -> Any:
        run = plant.simulate()
        of_run(run, TABLED)
        return run

    contenders = [
        surge_contender("surgelang, HighHead again", lambda: timed(again), expected, read=of_run),
        surge_contender(
            "surgelang, HighHead, command",
            lambda: surgelang_command("simulate", FILE),
            only(expected, TABLED),
            read=of_table,
        ),
        openmodelica_rerun(FILE, folder, expected),
    ]
    own, command, peer = compete(contenders, rounds)
    return [
        Row("HighHead again", own, peer, faster=30),
        Row("HighHead, whole command, model cached", command, peer, at_most=1),
    ]
