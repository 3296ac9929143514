"""The whole of `surgelang size CheckDelay.mop` with the model cached, beside a scan of 49 delays by characteristics."""

import json
from pathlib import Path

import numpy as np

from benchmarks.contest import Contender, compete, timed
from benchmarks.jobs.pumped import equal_step
from benchmarks.peers.numba_tender import load_case
from benchmarks.plants import MODELS, TENDER
from benchmarks.processes import surgelang_command
from benchmarks.surges import SHARE
from benchmarks.table import Row

DESIGN = {"shaft": 50, "upperChamber": 400, "lowerChamber": 400, "throttle": 7, "tailArea": 150, "fast": 8, "slow": 18}
LIMITED = (
    *(("unit1.inlet.H", 0, 1000), ("unit2.inlet.H", 0, 1000), ("unit2.speed", 0, 1.47)),
    *(("unit1.draftPressure", 1, 25), ("unit2.draftPressure", 1, 25)),
)


def measure(rounds: int, folder: Path) -> list[Row]:
    expected = _scan(0.001, 97)
    allowed = SHARE * np.ptp(expected, axis=1)
    sides, bounds = np.transpose([each[1:] for each in LIMITED])

    def error(worst: np.ndarray) -> float:
        return float((np.abs(worst - np.where(sides, expected[:, 1], expected[:, 0])) / allowed).max())

    def of_margins(text: str) -> float:
        return error(bounds + (2 * sides - 1) * [each["margin"] for each in json.loads(text)["constraints"][:5]])

    arguments, step = ("size", MODELS / "CheckDelay.mop", "-L", TENDER, "--json"), equal_step()
    ours = Contender(
        "surgelang, CheckDelay", lambda: surgelang_command(*arguments), of_margins, accuracy=1, relative=True
    )
    script = Contender(
        "numba, a scan of 49 delays",
        lambda: timed(lambda: _scan(step, 49)),
        lambda found: error(np.where(sides, found[:, 1], found[:, 0])),
        f"steps of {step:.3g} s",
        accuracy=1,
        relative=True,
    )
    return [Row("CheckDelay, whole command", *compete([ours, script], rounds), at_most=2)]


def _scan(step: float, count: int) -> np.ndarray:
    """[limit, (highest, lowest)] over all delays."""
    runs = [load_case("delayed", DESIGN, delay, step, stop=30) for delay in np.linspace(0, 12, count)]
    table = np.array([[run[name] for name, *_ in LIMITED] for run in runs])
    return np.column_stack((table[:, :, 0].max(axis=0), table[:, :, 1].min(axis=0)))
