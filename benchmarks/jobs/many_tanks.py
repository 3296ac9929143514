"""The whole of `surgelang size` on a study of 2 plants, and on one of 20. Each tank's area is free."""

import json
from pathlib import Path

import numpy as np

from benchmarks.contest import Contender, compete
from benchmarks.peers.headrace import ACCELERATION, FULL_FLOW, LAKE, LOSS, REFERENCE_TOLERANCE, lsoda
from benchmarks.plants import EXAMPLES
from benchmarks.processes import surgelang_command
from benchmarks.table import Row

STUDY = """optimization Tanks(objective = sum(area), finalTime = 600)
  parameter Real area[{n}](each unit = "m2", each free = true, each min = 5, each max = 500);
  SimpleTank plant[{n}](tank(area = area));
constraint
  for i in 1:{n} loop
    plant[i].tank.level <= 110 + i/2;
  end for;
end Tanks;
"""


def measure(rounds: int, folder: Path) -> list[Row]:
    def contender(n: int) -> Contender:
        study = folder / f"Tanks{n}.mop"
        study.write_text(STUDY.format(n=n), encoding="utf-8")
        arguments = "size", study, "Tanks", "-L", EXAMPLES, "--json"
        return Contender(f"surgelang, {n} tanks", lambda: surgelang_command(*arguments), _error)

    few, many = compete([contender(2), contender(20)], rounds)
    return [Row("A study from 2 tanks to 20, whole command", many, few, at_most=12)]


def _error(text: str) -> float:
    """At the optimum each tank's highest level is its limit."""
    areas = json.loads(text)["parameters"].values()
    return max(abs(_upsurge(area) - (110 + i / 2)) for i, area in enumerate(areas, 1))


def _upsurge(area: float) -> float:
    def rates(_: float, state: np.ndarray) -> tuple[float, float]:
        flow, level = state.tolist()
        return ACCELERATION * (LAKE - level - LOSS * flow * abs(flow) / FULL_FLOW**2), flow / area

    times = np.arange(0, 600, 0.05)
    return lsoda(rates, (0, 600), (FULL_FLOW, LAKE - LOSS), REFERENCE_TOLERANCE, t_eval=times).y[1].max()
