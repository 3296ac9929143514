"""A run of Hammer.Elastic, already loaded, and the extremes of the head at its valve."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

import surgelang
from benchmarks.contest import Contender, best_setting, compete, timed
from benchmarks.peers.numpy_characteristics import valve_heads
from benchmarks.plants import ROOT
from benchmarks.table import Row

CLOSURE = 3
REACHES = (1, 2, 4, 8, 16, 32, 64, 128)


def measure(rounds: int, folder: Path) -> list[Row]:
    plant = surgelang.load(ROOT / "tests/library/validity/Hammer.mo", "Hammer.Elastic", parameters={"Tc": CLOSURE})

    def theirs(reaches: int) -> np.ndarray:
        heads = valve_heads(reaches, CLOSURE)
        return np.array([heads.max(), heads.min()])

    def ours() -> np.ndarray:
        extremes = plant.simulate(solver="native").extremes("valve.inlet.H")
        return np.array([extremes.max, extremes.min])

    expected = 2 * theirs(256) - theirs(128)  # the method is of the first order in the friction

    def error(found: np.ndarray) -> float:
        return float(np.abs(found - expected).max())

    def contender(name: str, work: Callable[[], np.ndarray], setting: str) -> Contender:
        return Contender(name, lambda: timed(work), error, setting, allowed)

    def with_numpy(reaches: int) -> Contender:
        return contender("NumPy, characteristics", lambda: theirs(reaches), f"{reaches} reaches in the penstock")

    allowed = error(ours())  # the script gets the coarsest grid that is as accurate
    contenders = [
        contender("surgelang native, Hammer.Elastic", ours, "defaults"),
        with_numpy(best_setting([REACHES], with_numpy)),
    ]
    return [Row("Hammer.Elastic, native", *compete(contenders, rounds), at_most=1)]
