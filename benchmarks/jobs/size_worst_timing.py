"""The search of SizeWorstTiming with the cache warm, on the solver that surgelang chooses."""

from functools import cache
from pathlib import Path

from benchmarks.contest import TOLERANCES, Contender, best_setting, compete, timed
from benchmarks.peers import scipy_worst_timing
from benchmarks.peers.headrace import REFERENCE_TOLERANCE
from benchmarks.searches import surgelang_search
from benchmarks.table import Row


def measure(rounds: int, folder: Path) -> list[Row]:
    tolerance = best_setting([TOLERANCES], _with_scipy)
    ours = surgelang_search("SizeWorstTiming", None, lambda design: _error(design["area"]))
    search, script = compete([ours, _with_scipy(tolerance)], rounds)
    return [Row("SizeWorstTiming, the search", search, script, faster=2)]


def _with_scipy(tolerance: float) -> Contender:
    return Contender(
        "SciPy, SizeWorstTiming",
        lambda: timed(lambda: scipy_worst_timing.size(tolerance)),
        _error,
        f"Brent; LSODA, tolerance {tolerance:g}",
    )


@cache
def _error(area: float) -> float:
    """At the optimum the lowest level of the worst case is the limit itself."""
    return abs(scipy_worst_timing.margin(area, REFERENCE_TOLERANCE, losses=(4.5, 5.75, 7), scan=24))
