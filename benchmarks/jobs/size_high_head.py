"""The whole of `surgelang size SizeHighHead.mop` with the model cached, beside SLSQP over characteristics in numba."""

import json
from pathlib import Path

import numpy as np

from benchmarks.contest import Contender, best_setting, compete, timed
from benchmarks.peers import numba_high_head, scipy_high_head
from benchmarks.peers.numba_high_head import REFERENCE_STEP
from benchmarks.plants import PLANTS
from benchmarks.processes import surgelang_command
from benchmarks.surges import allowances
from benchmarks.table import Row
from surgelang.studies.sizing import STARTS

STEPS = tuple(0.5 / reaches for reaches in (2, 4, 8, 16, 32, 64, 128))
FREE = "area", "fastStroke", "slowStroke"
# The least pressure is at the penstock's inlet, so it has the allowance of the head beside that.
LIMITED = "tank.level", "unit.inlet.H", "unit.speed", "unit.draftPressure", "penstock.heads[1]"


def measure(rounds: int, folder: Path) -> list[Row]:
    best = scipy_high_head.size(REFERENCE_STEP, 1, goal=1e-6)
    extremes = numba_high_head.extremes(REFERENCE_STEP, *best)
    allowed = np.array([allowances(extremes)[name] for name in LIMITED])
    cautious = scipy_high_head.size(REFERENCE_STEP, 1, allowed, goal=1e-6)

    def error(design: np.ndarray) -> float:
        """A design may miss each limit by its allowance, or be as large as the best that keeps those in hand."""
        missed = -scipy_high_head.margins(REFERENCE_STEP, design) / allowed
        return float(np.max([*missed, (design[0] - best[0]) / (cautious[0] - best[0]), 0]))

    def with_scipy(step: float) -> Contender:
        return Contender(
            "SciPy and numba, SizeHighHead",
            lambda: timed(lambda: scipy_high_head.size(step, STARTS)),
            error,
            f"SLSQP, {STARTS} starts; steps of {step:.3g} s",
            accuracy=1,
            relative=True,
        )

    ours = Contender(
        "surgelang, SizeHighHead",
        lambda: surgelang_command("size", PLANTS / "SizeHighHead.mop", "--json"),
        lambda text: error(np.array([json.loads(text)["parameters"][name] for name in FREE])),
        accuracy=1,
        relative=True,
    )
    script = with_scipy(best_setting([STEPS], with_scipy))
    return [Row("SizeHighHead, whole command", *compete([ours, script], rounds))]
