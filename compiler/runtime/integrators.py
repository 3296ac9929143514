"""Integrates a DAE over one window of time through IDAS, and gives samples of the solution."""

import io
import threading
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple

import casadi as ca
import numpy as np

from surgelang.compiler.graphs import merged
from surgelang.compiler.program import Point, Program
from surgelang.compiler.runtime.columns import best_order
from surgelang.compiler.runtime.grids import instants
from surgelang.compiler.runtime.kernel import SYMBOLIC, Kernel

_SILENCE = threading.Lock()  # the streams are the whole process's
_MOST_STEPS = 2000  # between two samples
_MOST_MEAN_STEPS = 800  # for each interval of a window: more suggest that the solver goes to and fro across a jump
_LONGEST_STEP = 2  # intervals, so that the solver meets whatever lasts long enough to add up
_LARGEST_INVERSE = 3  # unknowns of a loop whose residuals are turned into Newton steps
ELEVATION = 100  # nominal values, and at least this much: a larger value gets no looser a tolerance
NO_ELEVATION = 1e4  # a larger value without a nominal one, such as a pressure in Pa, gives its own scale
LEAST_SHARE = 1e-3  # of a value, which its tolerance does count, since it must stay above rounding


class Stalled(Exception):
    """The integrator did not reach the end."""

    def __init__(self, overworked: bool = False) -> None:
        self.overworked = overworked


class Accuracy(NamedTuple):
    """The tolerances of one run. The arrays have an element for each continuous variable but time."""

    relative: float
    nominal: np.ndarray

    @property
    def absolute(self) -> float:
        """In nominal values."""
        return 10 * self.relative

    def size(self, values: np.ndarray) -> np.ndarray:
        """What the relative tolerance refers to. It is capped, so that a high datum costs no accuracy."""
        sizes = np.abs(values)
        return np.maximum(np.minimum(sizes, ELEVATION * np.maximum(self.nominal, 1)), LEAST_SHARE * sizes)

    def tolerances(self, values: np.ndarray) -> np.ndarray:
        return self.absolute * self.nominal + self.relative * self.size(values)


class Integrator:
    """Time is scaled to run from 0 to 1, so that one CasADi integrator serves every window of every run.

    `finest` is the most intervals that will be asked for, and each has `per_interval` samples. A model with delays is
    asked for just so many, of equal length and with one sample each.
    """

    def __init__(self, program: Program, tolerance: float, finest: int, per_interval: int = 1) -> None:
        self.finest, self._tolerance, self._per_interval = finest, tolerance, per_interval
        self._states, self._is_even = program.state_count, program.delays is not None
        self._loops_may_jump = program.delays is not None and not program.delays.sources.size  # see many_corners.py
        with SYMBOLIC:
            self._problem = _scaled_problem(program, finest)
        self._constants, self._held_count = Kernel(program.monitor.constants), program.dae.size1_in(1)
        self._kernels: dict[tuple[int, bool], Kernel] = {}

    def integrate(
        self, start: Point, accuracy: Accuracy, end: float, intervals: int, solved: bool = False
    ) -> np.ndarray:
        """[sample, continuous], at the instants that go with so many intervals. Raises Stalled.

        If the start's loops are `solved`, IDAS does not refine them. It asks for more digits there than some have.
        With delays, `start.held` goes on with the rise of each feedback tap in each interval.
        """
        first, nominal = start.continuous, accuracy.nominal
        shape = len(self._instants(intervals)), len(first)
        samples = np.empty(shape, order=best_order(len(first)))
        samples[:, 0] = start.time + self._instants(intervals) * (end - start.time)
        samples[-1, 0] = end
        if len(first) > 1:
            datum = first[1:] - np.sign(first[1:]) * accuracy.size(first[1:])
            length, held, rises = end - start.time, start.held[: self._held_count], start.held[self._held_count :]
            given = [start.time, length], nominal, datum, length / nominal, self._constants(held)[0], rises
            scaled = (first[1:] - datum) / nominal
            states, unknowns = self._solve(scaled, np.concatenate(given), intervals, solved)
            found = samples[1:, 1:]
            found[:, : self._states], found[:, self._states :] = states[:, : self._states], unknowns
            # As changes, so that a value which does not move stays exactly what it was.
            found -= scaled
            found *= nominal
            found += first[1:]
        samples[0] = first
        if not np.isfinite(samples).all():
            raise Stalled
        return np.ascontiguousarray(samples)

    def _instants(self, intervals: int) -> np.ndarray:
        return np.arange(intervals + 1) / intervals if self._is_even else instants(self._per_interval * intervals)

    def _solve(self, scaled: np.ndarray, constants: np.ndarray, intervals: int, solved: bool) -> list[np.ndarray]:
        """The states and the loops' unknowns, with a row for each instant but the first."""
        arguments = scaled[: self._states] if self._states else np.zeros(1), scaled[self._states :], constants
        kernel, printed, count = self._kernel(intervals, solved), io.StringIO(), len(self._instants(intervals)) - 1
        try:
            with _SILENCE, redirect_stdout(printed), redirect_stderr(printed):
                found = kernel(*arguments)[:2]
                # With delays the samples lie on a fixed grid, so many steps between two of them show no jump.
                if not self._is_even and kernel.steps_taken() > _MOST_MEAN_STEPS * intervals:
                    raise Stalled(overworked=True)
                return [each.reshape(count, -1) for each in found]
        except RuntimeError as error:
            raise Stalled(overworked="TOO_MUCH_WORK" in str(error)) from None
        finally:
            if "KeyboardInterrupt" in printed.getvalue():  # IDAS takes Ctrl-C for one more failed evaluation
                raise KeyboardInterrupt

    def _kernel(self, intervals: int, solved: bool) -> Kernel:
        if (key := (intervals, solved)) not in self._kernels:
            with SYMBOLIC:
                self._kernels[key] = Kernel(self._create(*key))
        return self._kernels[key]

    def _create(self, intervals: int, solved: bool) -> ca.Function:
        times = self._instants(intervals)[1:].tolist()
        options: dict[str, object] = {
            "max_num_steps": _MOST_STEPS,
            "max_step_size": _LONGEST_STEP / intervals,
            "reltol": self._tolerance,
            "abstol": 10 * self._tolerance,
            "disable_internal_warnings": True,
            "show_eval_warnings": False,
            "suppress_algebraic": self._loops_may_jump,
        }
        if not self._problem["z"].numel():  # states are under error control anyway, so Newton's method may stop sooner
            options["nonlin_conv_coeff"] = 0.6
        # IDAS finds the first derivatives on a short scale, as a stiff start needs; or else from a tiny first step.
        options |= {"calc_ic": False, "step0": 1e-11} if solved else {"first_time": 1e-9}
        if earlier := next(iter(self._kernels.values()), None):  # they differ in their instants alone
            options["cache"] = earlier.function.cache()
            return ca.integrator("idas", "idas", earlier.function.oracle(), 0, times, options)
        return ca.integrator("idas", "idas", self._problem, 0, times, options)


def _scaled_problem(program: Program, intervals: int) -> dict[str, ca.SX]:
    """The DAE in scaled time and variables. Its parameters are a window's own figures, and the monitor's constants."""
    equations, count, size = program.monitor.equations, program.state_count, program.dae.size1_in(0) - 1
    phase, window = ca.SX.sym("phase"), ca.SX.sym("window", 2)
    scaled, nominal, datum, gain = (ca.SX.sym(name, size) for name in ("scaled", "nominal", "datum", "gain"))
    given = [window, nominal, datum, gain, constants := ca.SX.sym("constants", equations.size1_in(1))]
    if delays := program.delays:
        rises, constants = ca.SX.sym("rises", len(delays.feedback), intervals), ca.SX(constants)
        given.append(ca.vec(rises))
        shares = ca.fmin(ca.fmax(phase * intervals - np.arange(intervals), 0), 1)
        constants[delays.feedback.tolist(), 0] += rises @ shares
    values = equations(ca.vertcat(window[0] + phase * window[1], datum + scaled * nominal), constants)
    (states, unknowns), (derivatives, residuals) = (ca.vertsplit(each, [0, count, size]) for each in (scaled, values))
    derivatives = derivatives * ca.vertsplit(gain, [0, count, size])[0]
    if program.loops.stages:
        derivatives, residuals = merged([derivatives, _as_newton_steps(program, residuals, unknowns)])
    if not count:  # the integrators need a state, even where only a loop has to be followed
        states, derivatives = ca.SX.sym("idle"), ca.SX(1)
    return {"t": phase, "x": states, "z": unknowns, "p": ca.vcat(given), "ode": derivatives, "alg": residuals}


def _as_newton_steps(program: Program, residuals: ca.SX, unknowns: ca.SX) -> ca.SX:
    """Each small loop's residuals times the inverse of their Jacobian.

    IDAS keeps its own Jacobian for many steps, and stalls where a loop's changes by orders of magnitude meanwhile.
    """
    parts, jacobian = [], ca.jacobian(residuals, unknowns)
    for loop in (loop for stage in program.loops.stages for loop in stage):
        part = residuals[loop.unknowns]
        if len(loop.names) <= _LARGEST_INVERSE:
            part = ca.inv_minor(ca.densify(jacobian[loop.unknowns, loop.unknowns])) @ part
        parts.append(part)
    return ca.vcat(parts)
