"""Runs a program through either integrator."""

from collections.abc import Mapping
from contextlib import suppress

from surgelang.compiler.runtime.delays import first_grid
from surgelang.compiler.runtime.engine import Engine
from surgelang.compiler.runtime.event_loop import MOST_VALUES
from surgelang.compiler.runtime.many_corners import run_on_grid
from surgelang.compiler.runtime.marching import Marching
from surgelang.compiler.runtime.sampled_trajectory import SampledTrajectory
from surgelang.compiler.runtime.simulation import TooManyCorners, simulate
from surgelang.compiler.runtime.trajectory import Solver, Trajectory


def run(
    engine: Engine,
    given: Mapping[int, float],
    span: tuple[float, float],
    solver: Solver,
    lenient: bool = False,
    most_values: int = MOST_VALUES,
) -> Trajectory:
    """IDAS takes whatever the native path cannot, so it alone calls a run failed.

    If `lenient`, the run goes on where an asserted comparison fails: a study counts it as a limit.
    """
    if engine.program.delays:
        return _run_with_delays(engine, given, span, solver, lenient, most_values)
    if solver == "native" and engine.native and (found := engine.native(given, span, lenient, most_values)):
        return found
    binding = engine.binder.bind(given, lenient)
    with suppress(TooManyCorners):
        return simulate(engine, binding, *span, lenient, most_values)
    return run_on_grid(engine, binding, span, most_values)


def _run_with_delays(
    engine: Engine, given: Mapping[int, float], span: tuple[float, float], solver: Solver, lenient: bool, most: int
) -> Trajectory:
    """On a coarse grid first, and again for as long as a finer one is needed."""
    binding = engine.binder.bind(given, lenient)
    grid = first_grid(engine.program, binding.p, span)
    while True:
        native = engine.native(given, span, lenient, most, grid) if solver == "native" and engine.native else None
        found = native or Marching(engine, binding, span, grid, lenient, most).run()
        assert isinstance(found, SampledTrajectory)
        if not (finer := found.past.finer_grid(span[1])):
            found.notices += found.past.doubts()
            return found
        grid = finer
