"""Finds the design with the least objective that keeps every load case inside its limits."""

from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from surgelang.compiler.runtime.integrators import Solver
from surgelang.compiler.runtime.native import NoNativeCode
from surgelang.dsl.errors import Invalid
from surgelang.loading import File
from surgelang.model import Configured, Model
from surgelang.plant import check_solver
from surgelang.results.design import Design, Interrupted
from surgelang.studies.solvers import quicker_solver

if TYPE_CHECKING:
    from surgelang.studies.sizing.search import Progress, Search

STARTS = 4


def size(
    file: File,
    class_name: str | None = None,
    *,
    libraries: Iterable[File] = (),
    parameters: Mapping[str, Any] | None = None,
    solver: Solver | None = None,
    starts: int = STARTS,
    seed: int = 0,
) -> Design:
    """Solve a sizing study. Look at the design's `status` before using it.

    `solver` is for the search, and by default the one that is quicker for the job; IDAS checks the result either way.
    """
    return solve(Model(file, class_name, libraries, parameters).configure(), solver, starts, seed)


def solve(
    study: Configured,
    solver: Solver | None = None,
    starts: int = STARTS,
    seed: int = 0,
    report: Callable[["Progress"], None] = lambda _: None,
) -> Design:
    from surgelang.studies.sizing.evaluation import Bench
    from surgelang.studies.sizing.problem import Problem
    from surgelang.studies.sizing.search import Search
    from surgelang.studies.sizing.verdict import Verdict

    check_solver(solver or "idas")
    if starts < 1 or seed < 0:
        raise Invalid("a search needs at least one start, and a seed that is not negative")
    problem = Problem(study)
    expected_runs = 15 * starts * len(problem.free) + 200 * len(problem.uncertain)
    search = Search(
        Bench(problem, solver or quicker_solver(study.compiled.program, expected_runs)), starts, seed, report
    )
    try:
        search.run()
        return _confirmed(search)
    except NoNativeCode:
        if solver:
            raise
        return solve(study, "idas", starts, seed, report)
    except KeyboardInterrupt:
        if search.best is None or search.best.miss == np.inf:
            raise
        raise Interrupted(Verdict(search).design(finished=False)) from None


def _confirmed(search: "Search") -> Design:
    """Where IDAS finds a limit narrowly missed, descend again on IDAS with a reserve on that limit."""
    from surgelang.studies.sizing.verdict import Verdict

    verdict = Verdict(search)
    for _ in range(3):
        if not (verdict.missed.any() and search.best and search.best.feasible and len(search.problem.free)):
            break
        reserve = search.scales.reserve + 0.3 * search.scales.tolerance * verdict.missed
        search.polish(verdict.bench, search.scales._replace(reserve=reserve))
        verdict = Verdict(search)
    return verdict.design(finished=True)
