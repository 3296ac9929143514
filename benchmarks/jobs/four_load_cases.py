"""The whole of `surgelang size` on a study of four load cases, beside a search in SciPy."""

import json
import math
from functools import cache
from pathlib import Path

from benchmarks.contest import Contender, best_setting, compete, timed
from benchmarks.peers import scipy_four_load_cases
from benchmarks.peers.scipy_four_load_cases import volume
from benchmarks.plants import MODELS
from benchmarks.processes import surgelang_command
from benchmarks.table import Row

SEARCH_TOLERANCES = (1e-5, 3e-6, 1e-6, 3e-7, 1e-7)
REFERENCE_TOLERANCE = 1e-8  # within 0.01 mm of the design at 1e-10, and quicker


def measure(rounds: int, folder: Path) -> list[Row]:
    least = volume(scipy_four_load_cases.size(REFERENCE_TOLERANCE, slack=3e-5))

    @cache
    def error(*design: float) -> float:
        """How far a limit is missed, or the surplus volume as a height of shaft."""
        missed = -scipy_four_load_cases.least_margin(design, REFERENCE_TOLERANCE, scan=39)
        return max(missed, (volume(design) - least) / (math.pi / 4 * design[0] ** 2), 0)

    def with_scipy(tolerance: float) -> Contender:
        return Contender(
            "SciPy, FourLoadCases",
            lambda: timed(lambda: scipy_four_load_cases.size(tolerance)),
            lambda design: error(*design),
            f"SLSQP, 1 start; LSODA, tolerance {tolerance:g}",
        )

    ours = Contender(
        "surgelang, FourLoadCases",
        lambda: surgelang_command("size", MODELS / "FourLoadCases.mop", "--json"),
        lambda text: error(*(json.loads(text)["parameters"][name] for name in ("D", "d", "top", "bottom"))),
    )
    script = with_scipy(best_setting([SEARCH_TOLERANCES], with_scipy))
    return [Row("FourLoadCases, whole command", *compete([ours, script], rounds))]
