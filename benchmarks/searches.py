"""surgelang as a contender in a sizing job."""

from collections.abc import Callable

from benchmarks.contest import Contender, Fault, timed
from benchmarks.plants import EXAMPLES
from surgelang.compiler.runtime.trajectory import Solver
from surgelang.model import Model
from surgelang.results.design_data import DesignData
from surgelang.studies.sizing import STARTS, solve


def surgelang_search(name: str, solver: Solver | None, error: Callable[[dict[str, float]], float]) -> Contender:
    """The search on a compiled study, with its closing check by IDAS. `error` judges the design's parameters."""
    study = Model(EXAMPLES / f"{name}.mop", None, (), None).configure()

    def judged(design: DesignData) -> float:
        if design.status != "optimal":
            raise Fault(f"ended as {design.status}")
        return error(design.parameters)

    title = f"surgelang {solver}" if solver else "surgelang"
    return Contender(f"{title}, {name}", lambda: timed(lambda: solve(study, solver)), judged, f"{STARTS} starts")
