"""A hydrograph of 3,601 rows, through Python: reading, compiling, and the level at every second for an hour."""

from itertools import count
from pathlib import Path

import numpy as np

import surgelang
from benchmarks.contest import TOLERANCES, Contender, Sample, best_setting, compete, timed
from benchmarks.peers import scipy_hydrograph
from benchmarks.table import Row

MODEL = """model Record "Number {number}"
  Surge.Reservoir lake(level = 410);
  Surge.Tunnel tunnel(length = 4500, area = 30, friction(n = 0.025));
  Surge.Tank tank(area = 10);
  Surge.Data.HydrographOutflow turbine(file = "flows{number}.csv");
equation
  connect(lake.outlet, tunnel.inlet);
  connect(tunnel.outlet, tank.base);
  connect(tunnel.outlet, turbine.inlet);
end Record;
"""
TIMES = np.arange(3601.0)
FLOWS = (20 + 10 * np.sin(TIMES / 240) + 0.1 * np.sin(1.7 * TIMES)).round(6)


def write_table(file: Path, heading: str, values: np.ndarray) -> None:
    np.savetxt(file, np.column_stack((TIMES, values)), "%.6f", ",", header=f"time [s],{heading}", comments="")


def measure(rounds: int, folder: Path) -> list[Row]:
    numbers = count()

    def new_model() -> tuple[Path, Path]:
        """Under a new name each time, so that no cache holds it."""
        number = next(numbers)
        model, data = folder / f"Record{number}.mo", folder / f"flows{number}.csv"
        model.write_text(MODEL.format(number=number), encoding="utf-8")
        write_table(data, "flow [m3/s]", FLOWS)
        return model, data

    def error(levels: np.ndarray) -> float:
        return float(np.abs(levels - expected).max())

    def ours() -> Sample:
        model = new_model()[0]
        return timed(lambda: surgelang.load(model).simulate(3600, 1)["tank.level"])

    def with_scipy(tolerance: float) -> Contender:
        setting = f"LSODA, tolerance {tolerance:g}"
        return Contender(
            "SciPy, 3,601 rows", lambda: timed(lambda: scipy_hydrograph.levels(data, tolerance)), error, setting
        )

    data = new_model()[1]
    expected = scipy_hydrograph.reference(data)
    script = with_scipy(best_setting([TOLERANCES], with_scipy))
    own, peer = compete([Contender("surgelang, 3,601 rows", ours, error), script], rounds)
    return [Row("A hydrograph of 3,601 rows, compiling included", own, peer, at_most=3)]
