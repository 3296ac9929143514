"""Runs a program through either integrator."""

from collections.abc import Mapping

from surgelang.compiler.runtime.engine import Engine
from surgelang.compiler.runtime.idas_trajectory import IdasTrajectory
from surgelang.compiler.runtime.simulation import MOST_VALUES, simulate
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
    if solver == "native" and engine.native and (found := engine.native(given, span, lenient, most_values)):
        return found
    return IdasTrajectory(simulate(engine, engine.binder.bind(given, lenient), *span, lenient, most_values))
