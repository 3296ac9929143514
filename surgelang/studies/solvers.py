"""Chooses the solver for a job of many runs."""

from surgelang.compiler.program import Program
from surgelang.compiler.runtime.integrators import Solver
from surgelang.compiler.runtime.native import c_compiler

_FEWEST_NATIVE_RUNS = 180
_LARGEST_NATIVE = 3000  # operations in the DAE; beyond it the C compiler takes longer than it saves


def quicker_solver(program: Program, expected_runs: float) -> Solver:
    small = program.dae.n_instructions() < _LARGEST_NATIVE
    explicit = not program.loops.stages
    return "native" if expected_runs >= _FEWEST_NATIVE_RUNS and small and explicit and c_compiler() else "idas"
