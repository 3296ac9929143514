"""A slow and very robust integrator, for the few short windows in which IDAS stalls.

IDAS keeps its Jacobian for many steps and does not damp its Newton steps. So it fails where the slope of a law changes
a millionfold, as when a check valve shuts. Here every step is solved by the damped Newton method.
"""

from collections.abc import Callable

import casadi as ca
import numpy as np

from surgelang.compiler.program import LoopLayout, Loops, Point, Program
from surgelang.compiler.runtime.idas.integrator import Stalled
from surgelang.compiler.runtime.idas.sampling import Sampling, instants
from surgelang.compiler.runtime.newton import LoopSolver

_MOST_HALVINGS = 4  # of a step that cannot be solved

_Complete = Callable[[np.ndarray], Point]  # gives the continuous variables what is held at their time


class BackwardEuler:
    def __init__(self, program: Program) -> None:
        dae, self._states = program.dae, program.state_count
        size = dae.size1_in(0) - 1
        continuous, held = ca.SX.sym("continuous", size + 1), ca.SX.sym("held", dae.size1_in(1))
        before = ca.SX.sym("before", 1 + self._states)  # time and states, at the start of the step
        derivatives, residuals = dae(continuous, held)
        change = continuous[: 1 + self._states] - before
        errors = ca.densify(ca.vertcat((change - change[0] * ca.vertcat(1, derivatives))[1:, :], residuals))
        inputs, outputs = [continuous, ca.vertcat(held, before)], [errors, ca.jacobian(errors, continuous[1:])]
        self._solver = LoopSolver(Loops(ca.Function("step", inputs, outputs), ((LoopLayout(slice(0, size), (), ()),),)))

    def integrate(self, first: np.ndarray, point_of: _Complete, end: float, sampling: Sampling) -> np.ndarray:
        """Return the samples of a window, with one step from each to the next. Raises Stalled."""
        samples = [first]
        for time in [*first[0] + instants(sampling)[1:-1] * (end - first[0]), end]:
            samples.append(self._step(samples[-1], point_of, time, _MOST_HALVINGS))
        return np.array(samples)

    def _step(self, before: np.ndarray, point_of: _Complete, time: float, halvings: int) -> np.ndarray:
        guess, held = point_of(np.append(time, before[1:]))
        if (after := self._solver.solve_nearby(guess, np.append(held, before[: 1 + self._states]))) is not None:
            return after
        if not halvings:
            raise Stalled
        middle = self._step(before, point_of, (before[0] + time) / 2, halvings - 1)
        return self._step(middle, point_of, time, halvings - 1)
