"""The whole of `surgelang simulate DifferentialTank.mo --json`, on a model seen before and on one just edited."""

from pathlib import Path

import numpy as np

from benchmarks.contest import Contender, compete
from benchmarks.peers import scipy_differential
from benchmarks.plants import EXAMPLES, PEERS, edited
from benchmarks.processes import python
from benchmarks.summaries import best_rumoca_setting, rumoca_process, surgelang_process
from benchmarks.table import Row


def measure(rounds: int, folder: Path) -> list[Row]:
    levels = dict(zip(scipy_differential.NAMES, scipy_differential.reference(np.linspace(0, 600, 30_001)), strict=True))
    file, peer_file = EXAMPLES / "DifferentialTank.mo", PEERS / "DifferentialTank.mo"
    edited(EXAMPLES / "Headrace.mo", folder)  # the copy extends it
    contenders = [
        surgelang_process("surgelang, model seen before", lambda: file, levels),
        Contender("`import casadi`", lambda: python("-c", "import casadi"), lambda _: 0.0),
        surgelang_process("surgelang, model just edited", lambda: edited(file, folder), levels),
        rumoca_process("rumoca, whole process", peer_file, lambda: best_rumoca_setting(peer_file, levels), levels),
    ]
    seen, bare, new, peer = compete(contenders, rounds)
    return [
        Row("Whole command, model seen before", seen, bare, at_most=2),
        Row("Whole command, model just edited", new, peer, at_most=7),
    ]
