"""A sweep of DifferentialTank over a grid of port and chamber areas: the extremes of both levels in each case."""

import csv
from pathlib import Path

import numpy as np

from benchmarks.contest import TOLERANCES, Contender, Fault, Sample, best_setting, compete, timed
from benchmarks.peers import scipy_differential
from benchmarks.peers.scipy_differential import NAMES
from benchmarks.plants import EXAMPLES
from benchmarks.processes import surgelang_command
from benchmarks.table import Row

PORTS, CHAMBERS = np.linspace(0.6, 1.59, 100), np.linspace(25, 44.8, 100)
CASES = len(PORTS) * len(CHAMBERS)
# SciPy is timed, and everyone is checked, on these: they span the grid, and lie on the tenth of it too.
SUBSET = [(port, chamber) for port in PORTS[::11].tolist() for chamber in CHAMBERS[::33].tolist()]
TIMES = np.linspace(0, 600, 3001)
FLAT = 1.1  # the most that ten times the cases may multiply the memory by


def measure(rounds: int, folder: Path) -> list[Row]:
    fine = np.linspace(0, 600, 30_001)
    expected = [_extremes(scipy_differential.reference(fine, *case)) for case in SUBSET]

    def error(found: list[list[float]]) -> float:
        return np.abs(np.subtract(found, expected)).max()

    def ours(workers: int, ports: int = len(PORTS)) -> Contender:
        name = f"surgelang, {ports * len(CHAMBERS):,} cases, {workers} worker{'s' * (workers > 1)}"
        return Contender(name, lambda: _sweep(folder / "sweep.csv", workers, ports), error)

    def with_scipy(tolerance: float) -> Contender:
        def loop() -> list[list[float]]:
            return [_extremes(scipy_differential.levels(TIMES, tolerance, *case)) for case in SUBSET]

        setting = f"LSODA, tolerance {tolerance:g}; {len(SUBSET)} cases timed, scaled to {CASES:,}"
        return Contender("SciPy, loop on one core", lambda: timed(loop).scaled(CASES / len(SUBSET)), error, setting)

    short = ours(2, len(PORTS) // 10)
    compete([short], 1, warm_up=False)  # caches the model and its native code
    loop = with_scipy(best_setting([TOLERANCES], with_scipy))
    one, two, tenth, script = compete([ours(1), ours(2), short, loop], rounds, warm_up=False)
    job = f"Sweep of {CASES:,} cases"
    return [
        Row(f"{job}, two workers", two, one),
        Row(f"{job}, two workers", two, script, faster=25),
        Row(f"{job}, one worker", one, script),
        Row(f"{job}, peak memory", two, tenth, at_most=FLAT, memory=True),
    ]


def _extremes(levels: np.ndarray) -> list[float]:
    return [*levels.max(axis=1), *levels.min(axis=1)]


def _sweep(table: Path, workers: int, ports: int) -> Sample:
    """The whole command. Its answer is the extremes of the subset."""
    table.unlink(missing_ok=True)  # or the sweep would resume it
    sample = surgelang_command(
        *("sweep", EXAMPLES / "DifferentialTank.mo", "--workers", workers, "--csv", table),
        f"--grid=port.area={PORTS[0]}:{PORTS[-1]}:{ports}",
        f"--grid=chamber.area={CHAMBERS[0]}:{CHAMBERS[-1]}:{len(CHAMBERS)}",
        *(f"--show={name}" for name in NAMES),
    )
    with table.open(encoding="utf-8-sig", newline="") as file:
        rows = {_key(row["port.area"], row["chamber.area"]): row for row in csv.DictReader(file)}
    if missing := ports * len(CHAMBERS) - sum(row["status"] == "ok" for row in rows.values()):
        raise Fault(f"{missing} cases failed")
    columns = [f"{name}.{figure}" for figure in ("max", "min") for name in NAMES]
    return sample._replace(answer=[[float(rows[_key(*case)][column]) for column in columns] for case in SUBSET])


def _key(*areas: float | str) -> tuple[float, ...]:
    return tuple(round(float(area), 6) for area in areas)
