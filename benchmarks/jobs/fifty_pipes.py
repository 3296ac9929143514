"""FiftyPipes.mo again through Python, beside rthym-moc; and from an edit to its result, beside one pipe."""

from functools import cache
from pathlib import Path
from typing import Any

import surgelang
from benchmarks.caches import bare_cache
from benchmarks.contest import Contender, Sample, best_setting, compete, if_installed, timed
from benchmarks.peers import comb, numba_comb, rthym_comb
from benchmarks.peers.numba_pipes import Extremes
from benchmarks.plants import MODELS
from benchmarks.processes import surgelang_command
from benchmarks.surges import of_run, of_table, only, surge_contender
from benchmarks.table import Row

FIFTY, ONE = MODELS / "FiftyPipes.mo", MODELS / "OnePipe.mo"
STEPS, REFERENCE_STEP = (0.02, 0.01, 0.008, 0.006, 0.005, 0.004, 0.003, 0.0025, 0.002, 0.001), 0.0005
TABLED = 5  # the usual table is cut short, so only its first valves are checked
PEER = "rthym-moc, FiftyPipes"


def measure(rounds: int, folder: Path) -> list[Row]:
    expected = {file: numba_comb.extremes(comb.read(file), REFERENCE_STEP) for file in (FIFTY, ONE)}

    @cache
    def plant() -> Any:
        """Loaded in the untimed round."""
        return surgelang.load(FIFTY)

    def again() -> Extremes:
        return of_run(plant().simulate(), expected[FIFTY])

    def after_edit(file: Path) -> Contender:
        def run() -> Sample:
            return surgelang_command("simulate", file, SURGELANG_CACHE=bare_cache(folder))

        tabled = only(expected[file], list(expected[file])[:TABLED])
        return surge_contender(f"surgelang, {file.stem} just edited", run, tabled, read=of_table)

    ours = surge_contender("surgelang, FiftyPipes again", lambda: timed(again), expected[FIFTY])
    own, peer = compete([ours, if_installed("rthym-moc", PEER, lambda: _with_rthym(expected[FIFTY]))], rounds)
    fifty, one = compete([after_edit(FIFTY), after_edit(ONE)], rounds, warm_up=False)
    return [
        Row("FiftyPipes again", own, peer, faster=2),
        Row("FiftyPipes, from an edit to its result", fifty, one, at_most=10),
    ]


def _with_rthym(expected: Extremes) -> Contender:
    solver = rthym_comb.network(comb.read(FIFTY))

    def entrant(step: float) -> Contender:
        return surge_contender(
            PEER, lambda: timed(lambda: rthym_comb.extremes(solver, step)), expected, f"steps of {step:g} s"
        )

    return entrant(best_setting([STEPS], entrant))
