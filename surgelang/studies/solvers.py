"""Chooses the solver for a job of many runs, and falls back from the native one to IDAS."""

from collections.abc import Callable
from typing import TypeVar

from surgelang.compiler.program import Program
from surgelang.compiler.runtime.integrators import Solver
from surgelang.compiler.runtime.native import NoNativeCode, c_compiler
from surgelang.dsl.errors import Failed

_FEWEST_NATIVE_RUNS = 180
_LARGEST_NATIVE = 3000  # operations in the DAE; beyond it the C compiler takes longer than it saves
T = TypeVar("T")


class SolverChoice:
    """`demanded` says that the user named the solver."""

    def __init__(self, name: Solver, demanded: bool = True) -> None:
        self.name, self._demanded = name, demanded

    def run(self, job: Callable[[Solver], T]) -> T:
        """Only IDAS may call a run failed. It takes over too where native code cannot be built, if it may."""
        if self.name == "native":
            try:
                return job("native")
            except NoNativeCode:
                if self._demanded:
                    raise
                self.name = "idas"
            except Failed:
                pass
        return job("idas")


IDAS = SolverChoice("idas")


def choose_solver(demanded: Solver | None, program: Program, expected_runs: float) -> SolverChoice:
    """The user's solver, or else the one that is quicker for this many runs."""
    if demanded:
        return SolverChoice(demanded)
    suited = program.dae.n_instructions() < _LARGEST_NATIVE and not program.loops.stages
    native = expected_runs >= _FEWEST_NATIVE_RUNS and suited and c_compiler()
    return SolverChoice("native" if native else "idas", demanded=False)
