"""Integrates a DAE from one time to another, through IDAS or through compiled C.

The compiled code is an explicit Runge-Kutta method, and leaves loops and stiff stretches to IDAS. CasADi's Rosenbrock
method could take those, but its error estimate can be blind where a system stops being stiff, as when a valve opens.
"""

import io
import threading
from contextlib import redirect_stderr, redirect_stdout, suppress
from copy import copy
from typing import Literal

import casadi as ca
import numpy as np

from surgelang.compiler.runtime.curves import instants
from surgelang.compiler.runtime.kernel import Kernel

Solver = Literal["idas", "native"]

_SILENCE = threading.Lock()  # the streams are the whole process's
_MOST_STEPS = {"idas": 5000, "native": 400}  # between two samples


class Stalled(Exception):
    """The integrator did not reach the end."""

    def __init__(self, overworked: bool = False) -> None:
        self.overworked = overworked


class Integrator:
    """Time is stretched to run from 0 to 1, so that one CasADi integrator serves every stretch of every run.

    `finest` is the most intervals that will be asked for, and a multiple of any other number.
    """

    def __init__(self, dae: ca.Function, solver: Solver, tolerance: float, forced: bool, finest: int) -> None:
        self.solver, self.finest, self._forced = solver, finest, forced
        self.relative, self.absolute = tolerance, 10 * tolerance  # the latter in nominal values
        self._explicit = solver == "native" and dae.size1_out(1) == 0
        self._states = dae.size1_out(0)
        self._problem, constants = _stretched(dae)
        self._constants = Kernel(constants)
        self._kernels: dict[tuple[Solver, int], Kernel] = {}

    def for_one_run(self) -> "Integrator":
        """A run that has once proved stiff stays with IDAS, whose short stretches are the more exact then."""
        return copy(self)

    def integrate(self, v: np.ndarray, q: np.ndarray, nominal: np.ndarray, end: float, intervals: int) -> np.ndarray:
        """v at the grid's instants, as rows."""
        samples = np.empty((intervals + 1, len(v)), order="F")
        samples[:, 0] = v[0] + instants(intervals) * (end - v[0])
        samples[-1, 0] = end
        if len(v) > 1:
            constants = self._constants(np.array([v[0], end - v[0]]), nominal, q)[0]
            x, z = self._solve(v[1:] / nominal, constants, intervals)
            samples[1:, 1 : 1 + self._states] = x[:, : self._states]
            samples[1:, 1 + self._states :] = z
            samples[1:, 1:] *= nominal
        samples[0] = v
        return samples

    def _solve(self, scaled: np.ndarray, constants: np.ndarray, intervals: int) -> list[np.ndarray]:
        """The states and the loops' unknowns, with a row for each instant but the first."""
        arguments = scaled[: self._states] if self._states else np.zeros(1), scaled[self._states :], constants
        if self._explicit:
            # Each grid would need C code of its own, and samples cost that code next to nothing.
            kernel, stride = self._kernel("native", self.finest), self.finest // intervals
            with suppress(RuntimeError):
                return [each.reshape(self.finest, -1)[stride - 1 :: stride] for each in kernel(*arguments)[:2]]
            self._explicit = False
        kernel, chatter = self._kernel("idas", intervals), io.StringIO()
        try:
            with _SILENCE, redirect_stdout(chatter), redirect_stderr(chatter):
                return [each.reshape(intervals, -1) for each in kernel(*arguments)[:2]]
        except RuntimeError as error:
            raise Stalled(overworked="TOO_MUCH_WORK" in str(error)) from None
        finally:
            if "KeyboardInterrupt" in chatter.getvalue():  # IDAS takes Ctrl-C for one more failed evaluation
                raise KeyboardInterrupt

    def _kernel(self, solver: Solver, intervals: int) -> Kernel:
        if (solver, intervals) not in self._kernels:
            self._kernels[solver, intervals] = Kernel(self._create(solver, intervals))
        return self._kernels[solver, intervals]

    def _create(self, solver: Solver, intervals: int) -> ca.Function:
        options: dict[str, object] = {"reltol": self.relative, "abstol": self.absolute}
        options["max_num_steps"] = _MOST_STEPS[solver] * (400 if intervals == 1 else 1)
        if self._forced:
            options["max_step_size"] = 1 / (512 if intervals == 1 else intervals)
        times = instants(intervals)[1:].tolist()
        if solver == "native":
            from surgelang.compiler.runtime.native import compiled

            # Its error estimate falls short at a corner, such as a step in a tank's area.
            options |= {"reltol": self.relative / 20, "abstol": self.absolute / 10}
            return compiled(ca.integrator("native", "erk", self._problem, 0, times, options))
        options["first_time"] = 1e-9  # the scale on which IDAS finds the first rates; a stiff start needs it short
        options |= {"disable_internal_warnings": True, "show_eval_warnings": False}
        return ca.integrator("idas", "idas", self._problem, 0, times, options)


def _stretched(dae: ca.Function) -> tuple[dict[str, ca.SX], ca.Function]:
    """The DAE in scaled time and variables, and the function from (start, length), nominal and q to its constants."""
    states, size = dae.size1_out(0), dae.size1_in(0) - 1
    phase, scaled = ca.SX.sym("phase"), ca.SX.sym("scaled", size)
    given = [ca.SX.sym("span", 2), ca.SX.sym("nominal", size), ca.SX.sym("q", dae.size1_in(1))]
    (begin, length), nominal = given[0].nonzeros(), given[1]
    rates, residuals = dae(ca.vertcat(begin + phase * length, scaled * nominal), given[2])
    x, z = ca.vertsplit(scaled, [0, states, size])
    rates = rates * (length / ca.vertsplit(nominal, [0, states, size])[0])
    if not states:  # the integrators need a state, even where only a loop has to be followed
        x, rates = ca.SX.sym("idle"), ca.SX(1)
    # What depends on parameters alone is worked out once for each stretch.
    (rates, residuals), names, values = ca.extract_parametric([rates, residuals], given, {"extract_trivial": True})
    problem = {"t": phase, "x": x, "z": z, "p": ca.vertcat(ca.SX(0, 1), *names), "ode": rates, "alg": residuals}
    return problem, ca.Function("constants", given, [ca.vertcat(ca.SX(0, 1), *values)])
