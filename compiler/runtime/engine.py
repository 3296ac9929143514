"""A program made ready to call."""

from functools import cached_property

import numpy as np

from surgelang.compiler.program import EventValues, Point, Program
from surgelang.compiler.runtime.integrators import Integrator, Solver
from surgelang.compiler.runtime.kernel import Kernel
from surgelang.compiler.runtime.newton import LoopSolver
from surgelang.compiler.runtime.parameters import Binder

TOLERANCE = 1e-8  # relative; ten times this, times a state's nominal value, is its absolute tolerance
_SMALL = 200  # signals; with so few, many samples cost less than a closer look afterwards


class Engine:
    """Holds nothing of any one run, so that runs can share it."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.binder = Binder(program)
        self.guess, self.first_point = Kernel(program.initialization.guess), Kernel(program.initialization.point)
        self.start_loops, self.loops = LoopSolver(program.initialization.loops), LoopSolver(program.loops)
        self.dae, self.signals = Kernel(program.dae), Kernel(program.signals)
        self.assertions, self.geometry = Kernel(program.assertions.function), Kernel(program.events.geometry)
        self._events = Kernel(program.events.function)
        self._integrators: dict[Solver, Integrator] = {}

    @cached_property
    def tolerance(self) -> float:
        """A model may ask for more accuracy, but not for less."""
        return float(np.clip(self.program.experiment.tolerance or TOLERANCE, 1e-13, TOLERANCE))

    def events(self, point: Point) -> EventValues:
        return EventValues(*self._events(*point))

    def integrator(self, solver: Solver) -> Integrator:
        if solver not in self._integrators:
            program = self.program
            finest = 1024 if program.signals.size1_out(0) <= _SMALL else 256
            self._integrators[solver] = Integrator(program.dae, solver, self.tolerance, program.forced, finest)
        return self._integrators[solver]

    @cached_property
    def native_signals(self) -> Kernel:
        from surgelang.compiler.runtime.native import compiled

        return Kernel(compiled(self.program.signals))
