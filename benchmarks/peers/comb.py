"""The network of FiftyPipes.mo, read from that file, and its steady flow."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.peers.headrace import G
from benchmarks.peers.numba_pipes import Pipe

LAKE, NOZZLE, WAVE_SPEED, DARCY, STOP = 200.0, 0.003, 1000.0, 0.015, 60.0


class Comb(NamedTuple):
    """Trunk pipe k feeds branch k and the next trunk pipe. Each branch ends in a valve, which discharges at level 0."""

    trunk: list[Pipe]
    branches: list[Pipe]
    closures: list[tuple[float, ...]]  # when each valve begins to close and when it is shut; empty if it stays open


def read(file: Path) -> Comb:
    """OnePipe.mo has one branch and no trunk."""
    text = file.read_text(encoding="utf-8")

    def pipes(letter: str) -> list[Pipe]:
        found = re.findall(rf"Pipe ({letter}\d+)\(length = ([\d.]+), diameter = ([\d.]+)\)", text)
        return [Pipe(name, float(length), float(diameter), WAVE_SPEED, DARCY) for name, length, diameter in found]

    tables = [tuple(map(float, times.split(","))) for times in re.findall(r"times = \{(.*?)\}", text)]
    return Comb(pipes("t"), pipes("b"), [times if len(times) > 1 else () for times in tables])


def steady(comb: Comb) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The head where each branch leaves the trunk, the flow in the trunk pipe before it, and that in the branch."""
    trunk = np.array([pipe.resistance for pipe in comb.trunk] or [0.0])
    branches = np.array([pipe.resistance for pipe in comb.branches]) + 1 / (2 * G * NOZZLE**2)
    forks = np.full(len(branches), LAKE)
    for _ in range(50):  # the trunk loses little, so this converges fast
        flows = np.sqrt(forks / branches)
        totals = np.cumsum(flows[::-1])[::-1]
        forks = LAKE - np.cumsum(trunk * totals**2)
    return forks, totals, flows
