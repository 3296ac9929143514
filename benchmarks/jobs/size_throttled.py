"""The search of SizeThrottled, from the same number of starts."""

from functools import cache
from pathlib import Path

from benchmarks.contest import Contender, best_setting, compete, timed
from benchmarks.peers import scipy_throttled
from benchmarks.peers.headrace import REFERENCE_TOLERANCE
from benchmarks.searches import surgelang_search
from benchmarks.table import Row
from surgelang.studies.sizing import STARTS

# A loose tolerance makes noisy differences and so a longer search: each of these is tried.
SEARCH_TOLERANCES = (1e-3, 3e-4, 1e-4, 3e-5, 1e-5, 1e-6)


def measure(rounds: int, folder: Path) -> list[Row]:
    def with_scipy(tolerance: float) -> Contender:
        return Contender(
            "SciPy, SizeThrottled",
            lambda: timed(lambda: scipy_throttled.size(tolerance, STARTS)),
            lambda areas: _error(*areas),
            f"SLSQP, {STARTS} starts; LSODA, tolerance {tolerance:g}",
        )

    contenders = [
        surgelang_search("SizeThrottled", "idas", design_error),
        surgelang_search("SizeThrottled", "native", design_error),
        with_scipy(best_setting([[each] for each in SEARCH_TOLERANCES], with_scipy)),
    ]
    idas, native, script = compete(contenders, rounds)
    return [
        Row("SizeThrottled, the search, IDAS", idas, script),
        Row("SizeThrottled, the search, native", native, script, faster=4),
    ]


def design_error(design: dict[str, float]) -> float:
    return _error(design["area"], design["portArea"])


@cache
def _error(area: float, port_area: float) -> float:
    """How far a limit is missed, or the surplus volume as a height of shaft."""
    volume, margins = scipy_throttled.assess(area, port_area, REFERENCE_TOLERANCE)
    return max(-margins.min(), (volume - _least_volume()) / area, 0)


@cache
def _least_volume() -> float:
    return scipy_throttled.assess(*scipy_throttled.size(REFERENCE_TOLERANCE, 1, goal=1e-7), REFERENCE_TOLERANCE)[0]
