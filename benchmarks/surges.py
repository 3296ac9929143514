"""How the elastic jobs judge extremes, and surgelang as a contender in them."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from benchmarks.contest import Contender, Fault, Sample
from benchmarks.peers.numba_pipes import Extremes

SHARE, LEVEL = 0.01, 0.01  # what is allowed: a share of each variable's surge, but metres for a tank's level


def allowances(extremes: Extremes) -> dict[str, float]:
    """The points of an envelope all have the largest surge among them."""
    lines = {name: name.partition(".heads[")[0] if ".heads[" in name else (name,) for name in extremes}
    surges = dict.fromkeys(lines.values(), 0.0)
    for name, (highest, lowest) in extremes.items():
        surges[lines[name]] = max(surges[lines[name]], highest - lowest)
    return {name: LEVEL if name.endswith(".level") else SHARE * surges[line] for name, line in lines.items()}


def surge_contender(
    name: str,
    run: Callable[[], Sample],
    expected: Extremes,
    setting: str = "defaults",
    read: Callable[[Any, Iterable[str]], Extremes] = lambda answer, _: answer,
) -> Contender:
    """Off the clock, `read` takes the extremes of the expected variables from an answer."""

    allowed = allowances(expected)

    def error(answer: Any) -> float:
        found = read(answer, expected)
        return float(np.max([np.abs(np.subtract(found[k], v)) / allowed[k] for k, v in expected.items()]))

    return Contender(name, run, error, setting, accuracy=1, relative=True)


def of_run(run: Any, names: Iterable[str]) -> Extremes:
    found = {name: run.extremes(name) for name in names}
    return {name: (each.max, each.min) for name, each in found.items()}


def of_table(text: str, names: Iterable[str]) -> Extremes:
    """From the usual table, whose columns are the variable, its unit, initial, max, at, min, at and final."""
    rows = {cells[0]: cells for cells in map(str.split, text.splitlines()) if len(cells) == 8}
    if missing := [name for name in names if name not in rows]:
        raise Fault(f"its table lacks {missing[0]}")
    return {name: (float(rows[name][3]), float(rows[name][5])) for name in names}


def only(extremes: Extremes, names: Iterable[str]) -> Extremes:
    return {name: extremes[name] for name in names}
