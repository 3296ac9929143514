"""A slow and very robust integrator, for the few short windows in which IDAS stalls.

IDAS keeps its Jacobian for many steps and does not damp its Newton steps. So it fails where the slope of a law changes
a millionfold, as when a check valve shuts. Here every step is solved by the damped Newton method.
"""

import casadi as ca
import numpy as np

from surgelang.compiler.program import LoopLayout, Loops, Point, Program
from surgelang.compiler.runtime.grids import instants
from surgelang.compiler.runtime.integrators import Stalled
from surgelang.compiler.runtime.newton import LoopSolver

_MOST_HALVINGS = 4  # of a step that cannot be solved


class BackwardEuler:
    def __init__(self, program: Program, per_interval: int) -> None:
        self._per_interval = per_interval  # samples
        dae, self._states = program.dae, program.state_count
        size = dae.size1_in(0) - 1
        continuous, held = ca.SX.sym("continuous", size + 1), ca.SX.sym("held", dae.size1_in(1))
        before = ca.SX.sym("before", 1 + self._states)  # time and states, at the start of the step
        derivatives, residuals = dae(continuous, held)
        change = continuous[: 1 + self._states] - before
        errors = ca.densify(ca.vertcat((change - change[0] * ca.vertcat(1, derivatives))[1:, :], residuals))
        inputs, outputs = [continuous, ca.vertcat(held, before)], [errors, ca.jacobian(errors, continuous[1:])]
        self._solver = LoopSolver(Loops(ca.Function("step", inputs, outputs), ((LoopLayout(slice(0, size), (), ()),),)))

    def integrate(self, start: Point, end: float, intervals: int) -> np.ndarray:
        """As `Integrator.integrate`, with one step from each sample to the next."""
        samples = [start.continuous]
        for time in [*start.time + instants(self._per_interval * intervals)[1:-1] * (end - start.time), end]:
            samples.append(self.step(samples[-1], start.held, time))
        return np.array(samples)

    def step(self, before: np.ndarray, held: np.ndarray, time: float, halvings: int = _MOST_HALVINGS) -> np.ndarray:
        after = self._solver.solve_nearby(np.append(time, before[1:]), np.append(held, before[: 1 + self._states]))
        if after is not None:
            return after
        if not halvings:
            raise Stalled
        return self.step(self.step(before, held, (before[0] + time) / 2, halvings - 1), held, time, halvings - 1)
