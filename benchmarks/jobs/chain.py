"""The first run of Chain with 100 and with 1000 reaches, as whole processes."""

from functools import cache, partial
from pathlib import Path

import numpy as np

from benchmarks.contest import compete
from benchmarks.peers import scipy_chain
from benchmarks.plants import EXAMPLES, PEERS, edited
from benchmarks.summaries import Levels, best_rumoca_setting, rumoca_process, surgelang_process
from benchmarks.table import Row

SMALL, LARGE = 100, 1000


def measure(rounds: int, folder: Path) -> list[Row]:
    def copy(file: Path, n: int) -> Path:
        return edited(file, folder, "n = 10;", f"n = {n};")

    levels = {n: _reference(n) for n in (SMALL, LARGE)}
    ours = [
        surgelang_process(f"surgelang, n = {n}", partial(copy, EXAMPLES / "Chain.mo", n), levels[n]) for n in levels
    ]
    reduced_file = copy(PEERS / "ReducedChain.mo", LARGE)
    reduced_levels = {f"level[{k}]": row for k, row in enumerate(levels[LARGE].values(), 1)}
    # Both forms integrate alike, and this one is quick.
    setting = cache(lambda: best_rumoca_setting(reduced_file, reduced_levels))
    peers = [
        rumoca_process("rumoca, components", copy(PEERS / "Chain.mo", LARGE), setting, levels[LARGE]),
        rumoca_process("rumoca, reduced by hand", reduced_file, setting, reduced_levels),
    ]
    compete(ours[:1], 1, warm_up=False)  # caches the parser's tables
    small, large, components, reduced = compete([*ours, *peers], rounds, warm_up=False)
    return [
        Row(f"Chain, n = {LARGE}, first run", large, components, faster=3),
        Row(f"Chain, n = {LARGE}, peak memory", large, components, at_most=1, memory=True),
        Row(f"Chain, n = {LARGE}, first run", large, reduced),
        Row(f"Chain, n = {LARGE}, peak memory", large, reduced, memory=True),
        Row(f"Chain from n = {SMALL} to {LARGE}, time", large, small, at_most=12),
        Row(f"Chain from n = {SMALL} to {LARGE}, peak memory", large, small, at_most=12, memory=True),
    ]


def _reference(n: int) -> Levels:
    return {f"shaft[{k}].level": row for k, row in enumerate(scipy_chain.reference(n, np.linspace(0, 600, 3001)), 1)}
