"""A program made ready to call."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import TYPE_CHECKING

import casadi as ca
import numpy as np

from surgelang.compiler.program import EventValues, Point, Program
from surgelang.compiler.runtime.backward_euler import BackwardEuler
from surgelang.compiler.runtime.check_points import Chooser
from surgelang.compiler.runtime.grids import LARGE_STRIDES, STRIDES
from surgelang.compiler.runtime.integrators import Integrator
from surgelang.compiler.runtime.kernel import SYMBOLIC, Kernel
from surgelang.compiler.runtime.newton import LoopSolver
from surgelang.compiler.runtime.parameters import Binder
from surgelang.compiler.runtime.signals import Readers

if TYPE_CHECKING:
    from surgelang.compiler.runtime.trajectory import Trajectory

TOLERANCE = 1e-8  # relative; ten times this, times a state's nominal value, is its absolute tolerance
_SMALL = 200  # continuous variables; with so few, many samples in a window cost less than more windows

_TINY = 3  # continuous variables; with so few, a formula is quicker than a factorisation


class Engine:
    """Holds nothing of any one run, so that runs can share it."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.binder = Binder(program)
        self.guess, self.first_point = Kernel(program.initialization.guess), Kernel(program.initialization.point)
        self.start_loops, self.loops = LoopSolver(program.initialization.loops), LoopSolver(program.loops)
        self.dae, self.signals = Kernel(program.dae), Kernel(program.signals)
        self.assertions, self.geometry = Kernel(program.assertions.function), Kernel(program.events.geometry)
        self.monitor, self.chooser = Kernel(program.monitor.function), Chooser(program.monitor)
        self.constants, self.equations = Kernel(program.monitor.constants), Kernel(program.monitor.equations)
        self.readers, self.is_small = Readers(program), program.dae.size1_in(0) <= _SMALL
        self.strides = STRIDES if self.is_small else LARGE_STRIDES
        self._even_integrators: dict[int, Integrator] = {}
        self._events = Kernel(program.events.function)

    @cached_property
    def tolerance(self) -> float:
        """A model may ask for more accuracy, but not for less."""
        return float(np.clip(self.program.experiment.tolerance or TOLERANCE, 1e-13, TOLERANCE))

    def events(self, point: Point) -> EventValues:
        return EventValues(*self._events(*point))

    @cached_property
    def logic(self) -> Kernel:
        return Kernel(self.program.events.logic)

    @cached_property
    def integrator(self) -> Integrator:
        return Integrator(self.program, self.tolerance, 512 if self.is_small else 128, self.strides[0])

    def even_integrator(self, intervals: int) -> Integrator:
        """For a model with delays."""
        if intervals not in self._even_integrators:
            self._even_integrators[intervals] = Integrator(self.program, self.tolerance, intervals)
        return self._even_integrators[intervals]

    @cached_property
    def tapped(self) -> tuple[Kernel, Kernel]:
        """The monitor of a model with delays, and a Newton step for its loops."""
        with SYMBOLIC:
            monitor, newton_step = _tapped_functions(self.program)
        return Kernel(monitor), Kernel(newton_step)

    @cached_property
    def native(self) -> "Callable[..., Trajectory | None] | None":
        """`run_natively` for this program, if that can take it. Only this imports LLVM, which most commands spare."""
        from surgelang.compiler.runtime.native.machine import Unsuited
        from surgelang.compiler.runtime.native.model import NativeModel
        from surgelang.compiler.runtime.native.running import run_natively

        try:
            return partial(run_natively, NativeModel(self))
        except Unsuited:
            return None

    @cached_property
    def backward_euler(self) -> BackwardEuler:
        with SYMBOLIC:
            return BackwardEuler(self.program, self.strides[0])

    @cached_property
    def correction(self) -> Kernel:
        with SYMBOLIC:
            return Kernel(_correction_function(self.program))


def _correction_function(program: Program) -> ca.Function:
    """From a point, its defects and a step, the correction that an implicit Euler step would make."""
    dae, count = program.dae, program.state_count
    size = dae.size1_in(0) - 1
    continuous, held, step = ca.SX.sym("continuous", size + 1), ca.SX.sym("held", dae.size1_in(1)), ca.SX.sym("step")
    derivatives, residuals = dae(continuous, held)
    implicit = ca.vertcat(ca.vertsplit(continuous, [0, 1, 1 + count, size + 1])[1] - step * derivatives, -residuals)
    jacobian = ca.jacobian(implicit, continuous[1:])
    if size <= _TINY:
        defects = ca.SX.sym("defects", size)
        return ca.Function("correction", [ca.vertcat(continuous, defects, step), held], [ca.solve(jacobian, defects)])
    # The factorisation makes NaN of an entry whose square underflows, such as the speed of a pump long stopped.
    jacobian = jacobian * (ca.fabs(jacobian) > 1e-100)
    matrix = ca.Function("matrix", [continuous, held, step], [jacobian])
    packed, fixed = ca.MX.sym("packed", 2 * size + 2), ca.MX.sym("held", held.numel())
    values, defects, length = ca.vertsplit(packed, [0, size + 1, 2 * size + 1, 2 * size + 2])
    correction = ca.solve(matrix(values, fixed, length), defects, "qr", {"eps": 0})  # singular gives NaN, not an error
    return ca.Function("correction", [packed, fixed], [correction])


def _tapped_functions(program: Program) -> tuple[ca.Function, ca.Function]:
    """Each takes the continuous variables followed by the live taps, and then the monitor's constants."""
    assert program.delays
    (continuous, constants), taps = program.monitor.function.sx_in(), ca.SX.sym("taps", len(program.delays.live))
    filled, inputs = ca.SX(constants), [ca.vertcat(continuous, taps), constants]
    filled[program.delays.live.tolist(), 0] = taps
    step = ca.SX(0, 1)
    if program.loops.stages:
        residuals = program.monitor.equations(continuous, filled)[program.state_count :]
        step = ca.densify(ca.solve(ca.jacobian(residuals, continuous[1 + program.state_count :]), residuals))
    return ca.Function("monitor", inputs, [program.monitor.function(continuous, filled)]), ca.Function(
        "step", inputs, [step]
    )
