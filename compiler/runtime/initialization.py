"""Finds the first point of a run."""

import numpy as np

from surgelang.compiler.program import Point
from surgelang.compiler.runtime import faults
from surgelang.compiler.runtime.engine import Engine
from surgelang.compiler.runtime.newton import Unsolved

_AGREEMENT = 1e-6  # of a redundant initial equation


def initialize(engine: Engine, p: np.ndarray, time: float) -> tuple[Point, Point]:
    """The solution in the start's own unknowns, and the run's point while initial() is still true."""
    initialization = engine.program.initialization
    try:
        with np.errstate(all="ignore"):
            unknowns = engine.start_loops.solve(np.append(time, engine.guess(p)[0]), p)
    except Unsolved as failure:
        # What the loop depends on may be at fault already.
        upstream = next(k for k, each in enumerate(initialization.quantities) if each.name == failure.loop.names[0])
        values = engine.first_point(failure.continuous, p)[2]
        fault = faults.not_finite(initialization.quantities[:upstream], values, None)
        raise fault or faults.unsolved(engine.program, failure.loop, None) from None
    continuous, held, values, surplus = engine.first_point(unknowns, p)
    if fault := faults.not_finite(initialization.quantities, values, None):
        raise fault
    if ambiguous := engine.start_loops.ambiguous(unknowns, p):
        raise faults.undetermined(engine.program, *ambiguous)
    for origins, residual in zip(initialization.surplus, surplus, strict=True):
        if not abs(residual) <= _AGREEMENT:
            raise faults.contradiction(engine.program, origins, residual)
    return Point(unknowns, p), Point(continuous, held)
