"""Finds the design with the least objective that keeps every load case inside its limits."""

from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from surgelang.compiler.metadata import UnitCheck
from surgelang.compiler.runtime.trajectory import Solver
from surgelang.dsl.errors import Invalid
from surgelang.loading import File
from surgelang.model import Configured, Model
from surgelang.plant import check_solver, fallback_notices
from surgelang.results.design import Design, Interrupted
from surgelang.results.design_data import DesignData
from surgelang.studies.solvers import choose_solver

if TYPE_CHECKING:
    from surgelang.studies.sizing.search import Progress, Search

STARTS = 4
_RUNS_PER_FREE, _RUNS_PER_UNCERTAIN = 30, 200  # what a parameter costs as a rule; a free one, for each start
_RUNS_OF_WORST_CASES = 2  # a factor, since the search then goes through its stages again
_MOST_POLISHES = 3
_RESERVE = 0.3  # of a limit's tolerance, added each time that IDAS finds it missed


def size(
    file: File,
    class_name: str | None = None,
    *,
    libraries: Iterable[File] = (),
    parameters: Mapping[str, Any] | None = None,
    units: UnitCheck = "error",
    solver: Solver | None = None,
    starts: int = STARTS,
    seed: int = 0,
) -> Design:
    """Solve a sizing study. Look at the design's `status` before using it.

    Args:
        file: The model file.
        class_name: The class in it to use. By default the file's main class.
        libraries: More folders to search for classes.
        parameters: Values that replace the model's own, by full name, such as {"tank.area": 40}.
        units: "warn" runs a model whose units differ, with a warning.
        solver: "idas" or "native", for the search. By default the quicker one. IDAS checks the result, unless
            elastic pipes make that too slow and it was not asked for.
        starts: How many designs the search descends from.
        seed: Picks the starts, and the samples of the uncertain parameters.
    """
    return Design(solve(Model(file, class_name, libraries, parameters, units).configure(), solver, starts, seed))


def solve(
    study: Configured,
    solver: Solver | None = None,
    starts: int = STARTS,
    seed: int = 0,
    report: Callable[["Progress"], None] = lambda _: None,
) -> DesignData:
    from surgelang.studies.sizing.envelopes import envelope_ranges
    from surgelang.studies.sizing.evaluation import Evaluator
    from surgelang.studies.sizing.problem import Problem
    from surgelang.studies.sizing.search import Search
    from surgelang.studies.sizing.steps import make_buildable
    from surgelang.studies.sizing.verdict import Verdict
    from surgelang.studies.sizing.worst import Unrunnable

    check_solver(solver)
    if starts < 1 or seed < 0:
        raise Invalid("a search needs at least one start, and a seed that is not negative")
    problem = Problem(study)
    expected_runs = _RUNS_PER_FREE * starts * len(problem.free) + _RUNS_PER_UNCERTAIN * len(problem.uncertain)
    chosen = choose_solver(
        solver, study.compiled.program, expected_runs * _RUNS_OF_WORST_CASES ** bool(problem.uncertain)
    )
    if problem.envelopes:
        problem = Problem(study, envelope_ranges(problem, chosen))
    search = Search(evaluator := Evaluator(problem, chosen), starts, seed, report)
    try:
        search.run()
        if problem.allowed:
            make_buildable(search)
        design = _confirmed(search)
        design.warnings.extend(fallback_notices(solver, evaluator.fallback))
        return design
    except Unrunnable as failure:
        raise failure.error from None
    except KeyboardInterrupt:
        if search.best is None or search.best.miss == np.inf:
            raise
        raise Interrupted(Verdict(search).design(finished=False)) from None


def _confirmed(search: "Search") -> DesignData:
    """Descend again where the verdict finds a limit narrowly missed, with a reserve on it, or needs a finer grid."""
    from surgelang.studies.sizing.verdict import Verdict

    verdict = Verdict(search)
    for _ in range(_MOST_POLISHES):
        polisher = verdict.polisher()
        is_finer = polisher.grid_level != search.evaluator.grid_level
        if not (
            (verdict.doubtful.any() or is_finer) and search.best and search.best.feasible and len(search.problem.free)
        ):
            break
        # A solver that stays the same would not see by how much it differs from the verdict's.
        unseen = np.maximum(search.best.margins - verdict.margins, 0) if polisher is search.evaluator else 0
        reserve = search.scales.reserve + (_RESERVE * search.scales.tolerance + unseen) * verdict.doubtful * (
            not is_finer
        )
        before = search.best, search.scales
        search.polish(polisher, search.scales._replace(reserve=reserve))
        if not (search.best.feasible or verdict.missed.any()):  # a limit that leaves no room for a reserve
            search.best, search.scales = before
            break
        verdict = Verdict(search)
    return verdict.design(finished=True)
