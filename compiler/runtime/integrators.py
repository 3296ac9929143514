"""Integrates a DAE from one time to another, through IDAS or through compiled C."""

import io
import threading
from contextlib import redirect_stderr, redirect_stdout
from typing import Literal

import casadi as ca
import numpy as np

from surgelang.compiler.runtime.kernel import Kernel

Solver = Literal["idas", "native"]

_SILENCE = threading.Lock()  # the streams are the whole process's


class Stalled(Exception):
    """The integrator did not reach the end."""

    def __init__(self, overworked: bool = False) -> None:
        self.overworked = overworked


class Integrator:
    """Time is stretched to run from 0 to 1, so that one CasADi integrator serves every stretch of every run."""

    def __init__(self, dae: ca.Function, solver: Solver, tolerance: float, forced: bool) -> None:
        self.solver, self.tolerance, self._forced = solver, tolerance, forced
        self._states, size = dae.size1_out(0), dae.size1_in(0) - 1
        phase, scaled = ca.SX.sym("phase"), ca.SX.sym("scaled", size)
        given = [ca.SX.sym("span", 2), ca.SX.sym("nominal", size), ca.SX.sym("q", dae.size1_in(1))]
        (begin, length), nominal = given[0].nonzeros(), given[1]
        rates, residuals = dae(ca.vertcat(begin + phase * length, scaled * nominal), given[2])
        x, z = ca.vertsplit(scaled, [0, self._states, size])
        rates = rates * (length / ca.vertsplit(nominal, [0, self._states, size])[0])
        if not self._states:  # the integrators need a state, even where only a loop has to be followed
            x, rates = ca.SX.sym("idle"), ca.SX(1)
        # What depends on parameters alone is worked out once for each stretch.
        (rates, residuals), names, constants = ca.extract_parametric(
            [rates, residuals], given, {"extract_trivial": True}
        )
        self._constants = Kernel(ca.Function("constants", given, [ca.vertcat(ca.SX(0, 1), *constants)]))
        self._problem = {
            "t": phase,
            "x": x,
            "z": z,
            "p": ca.vertcat(ca.SX(0, 1), *names),
            "ode": rates,
            "alg": residuals,
        }
        self._kernels: dict[int, Kernel] = {}

    def integrate(
        self, v: np.ndarray, q: np.ndarray, nominal: np.ndarray, end: float, instants: np.ndarray
    ) -> np.ndarray:
        """v at each instant, as rows. The instants run from 0 to 1, and are the same whenever their number is."""
        samples = np.empty((len(instants), len(v)))
        samples[:, 0] = v[0] + instants * (end - v[0])
        samples[-1, 0] = end
        if len(v) > 1:
            x, z = self._solve(v[1:] / nominal, self._constants(np.array([v[0], end - v[0]]), nominal, q)[0], instants)
            samples[1:, 1 : 1 + self._states] = x.reshape(len(instants) - 1, -1)[:, : self._states]
            samples[1:, 1 + self._states :] = z.reshape(len(instants) - 1, -1)
            samples[1:, 1:] *= nominal
        samples[0] = v
        return samples

    def _solve(self, scaled: np.ndarray, constants: np.ndarray, instants: np.ndarray) -> list[np.ndarray]:
        if len(instants) not in self._kernels:
            self._kernels[len(instants)] = Kernel(self._create(instants[1:].tolist()))
        x = scaled[: self._states] if self._states else np.zeros(1)
        chatter = io.StringIO()
        try:
            with _SILENCE, redirect_stdout(chatter), redirect_stderr(chatter):
                return self._kernels[len(instants)](x, scaled[self._states :], constants)[:2]
        except RuntimeError as error:
            raise Stalled(overworked="TOO_MUCH_WORK" in str(error)) from None

    def _create(self, instants: list[float]) -> ca.Function:
        options: dict[str, object] = {"max_num_steps": 5000 if len(instants) > 1 else 2_000_000}
        if self._forced:
            options["max_step_size"] = 1 / (2 * len(instants) if len(instants) > 1 else 512)
        if self.solver == "native":
            from surgelang.compiler.runtime.native import compiled

            # A Rosenbrock method's error stays far below its tolerance, and that of IDAS does not.
            options |= {"reltol": 30 * self.tolerance, "abstol": 30 * self.tolerance}
            return compiled(ca.integrator("native", "rosenbrock", self._problem, 0, instants, options))
        options |= {"reltol": self.tolerance, "abstol": 10 * self.tolerance}
        options["first_time"] = 1e-9  # the scale on which IDAS finds the first rates; a stiff start needs it short
        options |= {"disable_internal_warnings": True, "show_eval_warnings": False}
        return ca.integrator("idas", "idas", self._problem, 0, instants, options)
