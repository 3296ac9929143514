"""Contenders that simulate a file in a process of their own, and print a summary of every variable."""

import json
from collections.abc import Callable
from pathlib import Path

import numpy as np

from benchmarks.contest import TOLERANCES, Contender, best_setting, if_installed, timed
from benchmarks.peers import rumoca_summary
from benchmarks.plants import PEERS
from benchmarks.processes import python, surgelang_command

Levels = dict[str, np.ndarray]  # the reference, by variable, on a fine grid
RUMOCA_SOLVERS = ("rk-like", "bdf")
_INTERVALS = (10, 5, 2, 1, 0.5, 0.2)  # rumoca's extremes are those of its output times


def surgelang_process(name: str, file: Callable[[], Path], levels: Levels) -> Contender:
    """`file` is called before each run, off the clock."""
    return Contender(name, lambda: surgelang_command("simulate", file(), "--json"), lambda text: _error(text, levels))


def rumoca_process(name: str, file: Path, choose: Callable[[], rumoca_summary.Setting], levels: Levels) -> Contender:
    """`choose` gives the setting, and is called only if rumoca is installed."""

    def contender() -> Contender:
        setting = choose()
        return Contender(
            name,
            lambda: python(PEERS / "rumoca_summary.py", file, *setting),
            lambda text: _error(text, levels),
            "{}, tolerance {:g}, output every {:g} s".format(*setting),
        )

    return if_installed("rumoca", name, contender)


def best_rumoca_setting(file: Path, levels: Levels) -> rumoca_summary.Setting:
    """The longest output interval that is accurate, then the loosest tolerance."""
    model = rumoca_summary.load(str(file))

    def entrant(setting: rumoca_summary.Setting) -> Contender:
        return Contender(
            "rumoca", lambda: timed(lambda: rumoca_summary.summary(model, *setting)), lambda text: _error(text, levels)
        )

    *_, interval = best_setting([[(RUMOCA_SOLVERS[0], TOLERANCES[-1], each) for each in _INTERVALS]], entrant)
    return best_setting([[(solver, each, interval) for each in TOLERANCES] for solver in RUMOCA_SOLVERS], entrant)


def _error(text: str, levels: Levels) -> float:
    variables = json.loads(text)["variables"]
    found = [[variables[name][figure] for figure in ("initial", "final", "max", "min")] for name in levels]
    expected = [[level[0], level[-1], level.max(), level.min()] for level in levels.values()]
    return float(np.abs(np.subtract(found, expected)).max())
