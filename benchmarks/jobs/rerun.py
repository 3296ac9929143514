"""DifferentialTank again with a new parameter, through Python: both levels at every second for 600 s."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import surgelang
from benchmarks.contest import TOLERANCES, Contender, best_setting, compete, if_installed, timed
from benchmarks.peers import rumoca_summary, scipy_differential
from benchmarks.peers.scipy_differential import NAMES
from benchmarks.plants import EXAMPLES, PEERS
from benchmarks.summaries import RUMOCA_SOLVERS
from benchmarks.table import Row
from surgelang.compiler.runtime.trajectory import Solver

PORT_AREAS = np.linspace(0.6, 1.5, 10).tolist()
TIMES = np.arange(601.0)


def measure(rounds: int, folder: Path) -> list[Row]:
    expected = [scipy_differential.reference(TIMES, area) for area in PORT_AREAS]
    plant = surgelang.load(EXAMPLES / "DifferentialTank.mo")

    def contender(name: str, levels: Callable[[float], Any], setting: str = "defaults") -> Contender:
        return Contender(
            f"{name}, rerun",
            lambda: timed(lambda: [levels(area) for area in PORT_AREAS]).scaled(1 / len(PORT_AREAS)),
            lambda found: np.abs(np.subtract(found, expected)).max(),
            setting,
        )

    def ours(solver: Solver) -> Contender:
        return contender(
            f"surgelang {solver}", lambda area: _levels(plant.simulate(600, 1, {"port.area": area}, solver))
        )

    def with_rumoca(model: Any, setting: tuple[str, float]) -> Contender:
        solver, tolerance = setting
        config = rumoca_summary.configuration(solver, tolerance)
        return contender(
            "rumoca",
            lambda area: _levels(model.simulate((0, 600), dt=1, params={"portArea": area}, config=config)),
            f"{solver}, tolerance {tolerance:g}",
        )

    def with_scipy(tolerance: float) -> Contender:
        setting = f"LSODA, tolerance {tolerance:g}"
        return contender("SciPy", lambda area: scipy_differential.levels(TIMES, tolerance, area), setting)

    def best_rumoca() -> Contender:
        entrant = partial(with_rumoca, rumoca_summary.load(str(PEERS / "DifferentialTank.mo")))
        return entrant(best_setting([[(solver, each) for each in TOLERANCES] for solver in RUMOCA_SOLVERS], entrant))

    peers = [if_installed("rumoca", "rumoca, rerun", best_rumoca), with_scipy(best_setting([TOLERANCES], with_scipy))]
    idas, native, peer, script = compete([ours("idas"), ours("native"), *peers], rounds)
    return [
        Row("DifferentialTank again, IDAS", idas, script, at_most=1),
        Row("DifferentialTank again, native", native, peer, faster=12),
        Row("DifferentialTank again, native", native, script, faster=15),
    ]


def _levels(run: Any) -> list[np.ndarray]:
    return [run[name] for name in NAMES]
