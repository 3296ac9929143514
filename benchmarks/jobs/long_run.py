"""The whole of `surgelang simulate LongElasticRun.mo` with its usual table, for 600 s and for ten times as long."""

from pathlib import Path

from benchmarks.contest import Contender, compete
from benchmarks.peers import numba_long_run
from benchmarks.plants import MODELS
from benchmarks.processes import surgelang_command
from benchmarks.surges import of_table, surge_contender
from benchmarks.table import Row

SHORT, LONG = 600, 6000
REFERENCE_STEP = 0.005


def measure(rounds: int, folder: Path) -> list[Row]:
    contenders = [_ours(SHORT), _ours(LONG)]
    compete(contenders[:1], 1, warm_up=False)  # caches the model and its native code
    short, long = compete(contenders, rounds, warm_up=False)
    job = f"LongElasticRun from {SHORT} s to {LONG} s"
    return [
        Row(f"{job}, time", long, short, at_most=12),
        Row(f"{job}, peak memory", long, short, at_most=2, memory=True),
    ]


def _ours(stop: int) -> Contender:
    return surge_contender(
        f"surgelang, {stop} s",
        lambda: surgelang_command("simulate", MODELS / "LongElasticRun.mo", "--stop", stop),
        numba_long_run.extremes(REFERENCE_STEP, stop),
        read=of_table,
    )
