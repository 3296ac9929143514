"""The last resort for a model with too many corners to follow one by one, such as a scheme with a slope limiter.

It runs on an even grid, like a model with delays. IDAS still controls the error of its states, but nothing is checked
between the samples, and a warning says so.
"""

from dataclasses import replace
from functools import lru_cache

import casadi as ca
import numpy as np

from surgelang.compiler.program import Delays, Program
from surgelang.compiler.runtime.delays import Grid
from surgelang.compiler.runtime.engine import Engine
from surgelang.compiler.runtime.kernel import SYMBOLIC
from surgelang.compiler.runtime.marching import Marching
from surgelang.compiler.runtime.parameters import Binding
from surgelang.compiler.runtime.trajectory import Trajectory
from surgelang.dsl.errors import Failed, Notice

_SPACINGS = 30_000
_UNRESOLVED = 0.02  # of a state's range: what the grid may cut off a peak


def run_on_grid(engine: Engine, binding: Binding, span: tuple[float, float], most_values: int) -> Trajectory:
    program, spacing = engine.program, (span[1] - span[0]) / _SPACINGS
    grid = Grid(span[0], spacing, _SPACINGS + 2, np.zeros(0), 1)
    run = Marching(_engine_for_grid(engine), binding, span, grid, False, most_values)
    run.past.values[0] = run.first.continuous[1 : 1 + program.state_count]
    message = f"the model switches too often to follow each switch, so it is checked only every {spacing:.2g} s"
    hint = "a shorter pulse can be missed; a shorter run is checked more closely"
    run.history.notices.append(Notice(message, program.span, hint))
    trajectory = run.run()
    if (errors := run.past.peak_errors()).max() > _UNRESOLVED:
        name, origin = program.quantities[int(errors.argmax())]
        raise Failed(f"{message}, and {name} has narrower peaks than that", origin.span, "shorten the run")
    return trajectory


@lru_cache(maxsize=4)
def _engine_for_grid(engine: Engine) -> Engine:
    with SYMBOLIC:
        return Engine(_without_critical_values(engine.program))


def _without_critical_values(program: Program) -> Program:
    """The program as one with delays has it, but with no taps. The states are recorded in place of their operands."""
    monitor, count, none = program.monitor, program.state_count, np.zeros(0, dtype=int)
    margins, inputs = program.rows.warnings.stop - program.rows.relations.start, monitor.function.sx_in()
    values, states = monitor.function(*inputs), inputs[0][1 : 1 + count]
    kept = ca.vertcat(values.nz[[*range(margins), *range(len(monitor.kinds), values.numel())]], states)
    monitor = monitor._replace(
        function=ca.Function("monitor", inputs, [kept]), kinds=monitor.kinds[:margins], tables={}
    )
    operands = ca.Function("operands", [inputs[0], ca.SX.sym("held", program.dae.size1_in(1))], [states])
    lags = ca.Function("lags", [ca.SX.sym("p", len(program.parameters.declarations))], [ca.SX(0, 1)])
    return replace(program, monitor=monitor, delays=Delays(operands, lags, none, (), ("",) * count, none, none))
