"""Seeded random sizing studies, whose verdicts are held against brute force on independent equations.

Each has one free parameter and up to three uncertain instants. Its margin falls with a tank's area, or is wavy or flat
in the time of a load change. `python tests/random_studies.py FIRST LAST` tries these seeds, and prints what fails.
"""

import random
import sys
import tempfile
from collections import Counter
from itertools import product
from pathlib import Path

import numpy as np
from numba import njit
from scipy.optimize import minimize

import surgelang

G, FLOW, SECTION = 9.80665, 20.0, 8.0
MISS = 3e-3  # m: what the verdict allows, and the error of the brute force
GAIN = 0.01  # of the free parameter: no design that is so much smaller may pass


@njit
def excursion(length, loss, area, times, flows, side):
    """How far the level goes above the lake, or below it if `side` is -1. By Runge-Kutta, between the load changes."""
    flow, level = flows[0], -loss * (flows[0] / FLOW) ** 2
    inertia, furthest = length / (G * SECTION), side * level
    for k in range(len(times) - 1):
        count = int((times[k + 1] - times[k]) / 2) + 1
        step, slope = (times[k + 1] - times[k]) / count, (flows[k + 1] - flows[k]) / count
        for j in range(count):
            start, rate, changes, rises = level, (flow - flows[k] - j * slope) / area, 0.0, 0.0
            change = rise = 0.0
            for share, weight in ((0.0, 1.0), (0.5, 2.0), (0.5, 2.0), (1.0, 1.0)):
                q, h = flow + share * step * change, level + share * step * rise
                change, rise = (-h - loss * q * abs(q) / FLOW**2) / inertia, (q - flows[k] - (j + share) * slope) / area
                changes, rises = changes + weight * change, rises + weight * rise
            flow, level = flow + step * changes / 6, level + step * rises / 6
            furthest = max(furthest, side * level)
            if rate * rise < 0:  # a peak inside the step
                furthest = max(furthest, side * (start + step * rate**2 / (rate - rise) / 2))
    return furthest


class Study:
    """`x` is free: the area, the duration of the first load change, or the wait after it."""

    def __init__(self, seed):
        draw = random.Random(seed)
        self.kind, self.side = ("area", "area", "duration", "wait")[seed % 4], draw.choice([1, -1])
        self.length, self.area, self.loss = draw.uniform(1000, 3000), draw.uniform(20, 50), draw.uniform(0.3, 4)
        period = 2 * np.pi * np.sqrt(self.length * self.area / (G * SECTION))
        count = draw.choice([1, 2, 2, 3]) if self.kind == "area" else draw.choice([0, 0, 1])
        self.longest = [round(period * draw.uniform(0.8, (6, 3.5, 1.6)[count - 1])) for _ in range(count)]
        self.range = (10, 300) if self.kind == "area" else (5, round(period * draw.uniform(0.6, 4)))
        self.loads = [draw.choice([FLOW, FLOW, 5.0])]
        for number in range(1 + count + (self.kind == "wait")):
            others = [0.0, FLOW] if not number else [0.0, draw.uniform(3, 8), draw.uniform(3, 14)]
            self.loads.append(draw.choice([each for each in others if abs(each - self.loads[-1]) > 2] or [FLOW]))
        self.stop = round(sum(self.longest) + self.range[1] * (self.kind != "area") + 4 * period)
        # Some limits leave only narrow windows, and some cannot be met.
        needs = [self.worst(x) for x in (np.linspace(*self.range, 60) if self.kind != "area" else [self.area])]
        self.limit = round(min(needs) + np.ptp(needs) * draw.choice([-0.03, 0.02, 0.05, 0.2]), 3)

    def changes(self, x, waits):
        """The table of the flow. Its instants are numbers, or else text."""
        times, waits = [0, x if self.kind == "duration" else 4], [x] * (self.kind == "wait") + list(waits)
        for wait in waits:
            start = f"{times[-1]} + {wait}" if isinstance(wait, str) else times[-1] + wait
            times += [start, f"{start} + 4" if isinstance(start, str) else start + 4]
        return times, [each for pair in zip(self.loads, self.loads[1:], strict=False) for each in pair]

    def excursion(self, x, waits):
        times, flows = self.changes(x, waits)
        table = np.array([*times, self.stop], dtype=float), np.array([*flows, flows[-1]])
        return excursion(self.length, self.loss, x if self.kind == "area" else self.area, *table, self.side)

    def worst(self, x, enough=np.inf):
        """The largest excursion, from a fine grid and a descent from its best points. It may stop at `enough`."""
        axes = [np.linspace(0, each, (0, 150, 50, 18)[len(self.longest)]) for each in self.longest]
        points, values = random.Random(0).sample(grid := list(product(*axes)), len(grid)), []
        for point in points:
            values.append(self.excursion(x, point))
            if values[-1] > enough:
                return values[-1]
        bounds = [(0, each) for each in self.longest]
        for k in np.argsort(values)[-8:] if bounds else ():
            found = minimize(lambda waits: -self.excursion(x, waits), points[k], method="Nelder-Mead", bounds=bounds)
            values.append(-found.fun)
        return max(values)

    def text(self):
        times, flows = self.changes("x", [f"wait{k}" for k in range(len(self.longest))])
        waits = [
            f'parameter Real wait{k}(unit = "s", uncertain = true, min = 0, max = {each});'
            for k, each in enumerate(self.longest)
        ]
        return f"""optimization Random(objective = x, finalTime = {self.stop})
          parameter Real x(free = true, min = {self.range[0]}, max = {self.range[1]});
          {" ".join(waits)}
          Surge.Reservoir lake(level = 100);
          Surge.Tunnel tunnel(length = {self.length}, area = {SECTION},
            redeclare Surge.Friction.Measured friction(loss = {self.loss}, discharge = {FLOW}));
          Surge.Tank tank(area = {"x" if self.kind == "area" else self.area});
          Surge.Outflow turbine(times = {{{", ".join(map(str, times))}}}, flows = {{{", ".join(map(str, flows))}}});
        equation
          connect(lake.outlet, tunnel.inlet); connect(tunnel.outlet, tank.base); connect(tank.base, turbine.inlet);
        constraint
          tank.level {"<=" if self.side > 0 else ">="} {100 + self.side * self.limit};
        end Random;"""


def check(seed, folder):
    """Returns the status, if it is true."""
    study, file = Study(seed), Path(folder, "Random.mop")
    file.write_text(study.text(), encoding="utf-8")
    design = surgelang.size(file, solver="native")
    x = design.parameters["x"]
    if design.status == "optimal":
        miss = study.worst(x) - study.limit
        assert miss < MISS, f"x = {x} is called optimal, and misses by {miss:.3f} m"
    last = (1 - GAIN) * x if design.status == "optimal" else study.range[1]
    others = [last] if study.kind == "area" else np.linspace(study.range[0], last, 400)
    for other in (each for each in others if each >= study.range[0] and last >= study.range[0]):
        enough = study.limit - MISS
        assert study.worst(other, enough) > enough, f"x = {x} is called {design.status}, but {other:.5g} passes"
    return design.status


if __name__ == "__main__":
    counts = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        for number in range(*map(int, sys.argv[1:])):
            try:
                counts[check(number, scratch)] += 1
            except AssertionError as fault:
                counts["FAULT"] += 1
                print(f"seed {number}: {fault}", flush=True)
    print(*(f"{count:6} {status}" for status, count in counts.most_common()), sep="\n")
