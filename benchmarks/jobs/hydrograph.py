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


def measure(rounds: int, folder: Path) -> list[Row]:
    times, numbers = np.arange(3601.0), count()
    table = np.column_stack((times, 20 + 10 * np.sin(times / 240) + 0.1 * np.sin(1.7 * times)))

    def new_model() -> tuple[Path, Path]:
        """Under a new name each time, so that no cache holds it."""
        number = next(numbers)
        model, data = folder / f"Record{number}.mo", folder / f"flows{number}.csv"
        model.write_text(MODEL.format(number=number), encoding="utf-8")
        np.savetxt(data, table, "%.6f", ",", header="time [s],flow [m3/s]", comments="")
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
