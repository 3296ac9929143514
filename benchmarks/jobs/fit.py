"""A fit of three parameters to an hour's record at 1 Hz, on a plant that follows a flow table as long."""

from functools import cache
from pathlib import Path

import numpy as np

import surgelang
from benchmarks.contest import Contender, best_setting, compete, timed
from benchmarks.jobs.hydrograph import FLOWS, MODEL, TIMES, write_table
from benchmarks.peers import scipy_fit, scipy_hydrograph
from benchmarks.table import Row

NAMES = ("tunnel.friction.n", "tank.area", "lake.level")
GAUGE_NOISE = 0.01  # m
SEARCH_TOLERANCES = (1e-6, 3e-7, 1e-7, 3e-8, 1e-8)


def measure(rounds: int, folder: Path) -> list[Row]:
    model, hydrograph, record = folder / "Fitted.mo", folder / "flowsFitted.csv", folder / "record.csv"
    model.write_text(MODEL.format(number="Fitted"), encoding="utf-8")
    write_table(hydrograph, "flow [m3/s]", FLOWS)
    noise = np.random.default_rng(0).normal(0, GAUGE_NOISE, len(TIMES))
    write_table(record, "tank.level [m]", scipy_hydrograph.reference(hydrograph) + noise)

    @cache
    def response(*values: float) -> np.ndarray:
        return scipy_fit.levels(np.array(values), TIMES, FLOWS, 1e-10)

    best = response(*scipy_fit.fit(hydrograph, record, 1e-10))

    def error(values: list[float]) -> float:
        """Between the levels that these values give, and those of the best fit."""
        return float(np.abs(response(*values) - best).max())

    def ours() -> list[float]:
        guess = dict(zip(NAMES, scipy_fit.GUESS, strict=True))
        found = surgelang.fit(model, record=record, estimate=NAMES, parameters=guess)
        return [found.parameters[name] for name in NAMES]

    def with_scipy(tolerance: float) -> Contender:
        setting = f"least_squares; LSODA, tolerance {tolerance:g}"
        return Contender(
            "SciPy, fit", lambda: timed(lambda: scipy_fit.fit(hydrograph, record, tolerance)), error, setting
        )

    script = with_scipy(best_setting([SEARCH_TOLERANCES], with_scipy))
    own, peer = compete([Contender("surgelang, fit", lambda: timed(ours), error), script], rounds)
    return [Row("A fit to an hour's record at 1 Hz", own, peer, faster=3)]
