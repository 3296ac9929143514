"""The whole of `surgelang fit` of six parameters without ranges, to a made-up hour that no values follow closely."""

import json
import shutil
from pathlib import Path

import numpy as np
from scipy.signal import lfilter

from benchmarks.contest import Contender, compete, timed
from benchmarks.peers import numba_plant_hour
from benchmarks.plants import MODELS
from benchmarks.processes import surgelang_command
from benchmarks.table import Row

TRUTH = np.array([417.47, 0.036, 0.35, 6.0, 25.0, 9.0])
MANOEUVRES = [0, 500, 560, 900, 1000, 1700, 1760, 2500, 2630, 2640, 3600], [0, 0, 20, 20, 36, 36, 25, 25, 30, 0, 0]
WORSE = 0.01  # of the script's rms: by how much a fit may be


def measure(rounds: int, folder: Path) -> list[Row]:
    model, record = Path(shutil.copy(MODELS / "PlantHour.mo", folder)), folder / "plant-hour.csv"
    times, noise = np.arange(3601.0), np.random.default_rng(0).normal(size=(2, 3601))
    flows = np.interp(times, *MANOEUVRES) + 0.02 * noise[0]
    heads = numba_plant_hour.gauge(TRUTH, flows) + lfilter([0.15], [1, -0.96], noise[1])
    header = "time [s],flow [m3/s],gauge [m]"
    np.savetxt(record, np.column_stack((times, flows, heads)), "%.4f", ",", header=header, comments="")
    best = numba_plant_hour.fit(record)
    estimates = [word for name in numba_plant_hour.GUESS for word in ("--estimate", name)]
    ours = Contender(
        "surgelang, PlantHour",
        lambda: surgelang_command("fit", model, "--record", record, "--match", "gauge=gauge", *estimates, "--json"),
        lambda text: max(json.loads(text)["rms"]["gauge"] / best - 1, 0) / WORSE,
        accuracy=1,
        relative=True,
    )
    script = Contender(
        "SciPy and numba, PlantHour",
        lambda: timed(lambda: numba_plant_hour.fit(record)),
        lambda rms: (rms / best - 1) / WORSE,
        "least_squares; Runge-Kutta, steps of 0.25 s",
        accuracy=1,
        relative=True,
    )
    return [Row("PlantHour, whole command", *compete([ours, script], rounds), at_most=10)]
