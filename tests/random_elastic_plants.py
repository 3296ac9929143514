"""Seeded random elastic plants, run by surgelang and by independent characteristics.

`python tests/random_elastic_plants.py FIRST LAST [SOLVER]` tries the seeds from FIRST to before LAST, and prints what
fails.
"""

import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import NamedTuple

import numpy as np
from elastic_plants import kinds, random_plant
from network_characteristics import extremes

import surgelang

__all__ = ["compare", "faults", "kinds", "random_plant", "reference"]

# As shares of a figure's tolerance: how far a second grid may move it, and how far the lumping of friction may.
GRID_LIMIT, LUMPING_LIMIT = 0.2, 0.3


class Figure(NamedTuple):
    name: str
    side: str  # "min" or "max"
    value: float
    tolerance: float
    uncertainty: float
    is_comparable: bool

    @property
    def allowed(self):
        return self.tolerance + self.uncertainty


class Outcome(NamedTuple):
    status: str  # "ran", "warned" or "refused"
    faults: list
    worst: float = 0.0  # the largest error, as a share of what is allowed
    compared: int = 0
    not_comparable: int = 0


def tolerances(spans):
    """1% of a head's surge or a speed's range, and 1 cm of a level.

    The points along a pipe have the largest surge among them, and a quiet place has a tenth of the largest of all.
    """
    own = {name: high - low for name, (low, high) in spans.items()}
    ranges = {name: max(own[each] for each in own if each.split("[")[0] == name.split("[")[0]) for name in own}
    largest = max(size for name, size in ranges.items() if not name.endswith((".level", ".speed")))
    return {
        name: 0.01 if name.endswith(".level") else 0.01 * (size if name.endswith(".speed") else max(size, largest / 10))
        for name, size in ranges.items()
    }


def reference(network):
    """Each extreme on the fine grid. A coarse grid, and friction lumped as in an ElasticPipe, show how sure it is."""
    runs = [extremes(network, 2), extremes(network), extremes(network, lumped=True)]
    fine, coarse, lumped = (np.array(list(run.values())) for run in runs)
    limits = tolerances(runs[0])
    tolerance = np.array(list(limits.values()))[:, None]
    grid_gap, lumping_gap = abs(fine - coarse), abs(lumped - coarse)
    doubt = np.maximum(grid_gap / GRID_LIMIT, lumping_gap / LUMPING_LIMIT) / tolerance
    # Where some figures scatter widely the plant is chaotic, and others may agree by luck unless they agree very well.
    is_sure = doubt <= (0.05 if doubt.max() > 5 else 1)
    return [
        Figure(name, side, float(fine[i, j]), limit, float(grid_gap[i, j] + lumping_gap[i, j]), bool(is_sure[i, j]))
        for i, (name, limit) in enumerate(limits.items())
        for j, side in enumerate(("min", "max"))
    ]


def compare(seed, folder, solver=None):
    """A run that warns that it is not resolved is excused."""
    plant, file = random_plant(seed), Path(folder, "RandomElastic.mo")
    file.write_text(plant.text, encoding="utf-8")
    try:
        run = surgelang.load(file).simulate(**({"solver": solver} if solver else {}))
    except surgelang.SurgeError as error:
        return Outcome("refused", [f"refused: {error.message}"])
    if any("not resolved" in str(warning) for warning in run.warnings):
        return Outcome("warned", [])
    return judge(run, reference(plant.network))


def judge(run, figures):
    found, shares = [], []
    for figure in (each for each in figures if each.is_comparable):
        value = getattr(run.extremes(figure.name), figure.side)
        shares.append(abs(value - figure.value) / figure.allowed if np.isfinite(value) else np.inf)
        if shares[-1] > 1:
            found.append(
                f"{figure.side} of {figure.name} is {value:.4f}, not {figure.value:.4f} +- {figure.allowed:.2g}"
            )
    return Outcome("ran", found, max(shares, default=0.0), len(shares), len(figures) - len(shares))


def faults(seed, folder, solver=None):
    """The figures in which surgelang leaves the reference, or its refusal. No solver means surgelang's own choice."""
    return compare(seed, folder, solver).faults


def summary(outcomes):
    counts, seed = Counter(each.status for each in outcomes.values()), max(outcomes, key=lambda s: outcomes[s].worst)
    faulty = sum(each.status == "ran" and bool(each.faults) for each in outcomes.values())
    compared = sum(each.compared for each in outcomes.values())
    left_out = sum(each.not_comparable for each in outcomes.values())
    return (
        f"{counts['ran']} ran ({faulty} with faults), {counts['warned']} warned, {counts['refused']} refused\n"
        f"{compared} figures compared, {left_out} not comparable\n"
        f"worst error: {outcomes[seed].worst:.2f} of what is allowed, at seed {seed}"
    )


def main(first, last, solver=None):
    outcomes = {}
    with tempfile.TemporaryDirectory() as scratch:
        for seed in range(int(first), int(last)):
            outcomes[seed] = outcome = compare(seed, scratch, solver)
            for line in ["warned that it is not resolved"] if outcome.status == "warned" else outcome.faults:
                print(f"seed {seed}: {line}", flush=True)
    print(summary(outcomes))
    return any(each.faults for each in outcomes.values())


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
