"""Exact derivatives of a run's signals by some parameters: through the start, between events, and across them."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import casadi as ca
import numpy as np

from surgelang.compiler.program import EventValues, Point
from surgelang.compiler.runtime.engine import Engine
from surgelang.compiler.runtime.events import Event, solve_loops
from surgelang.compiler.runtime.integrators import Integrator, Solver
from surgelang.compiler.runtime.kernel import Kernel
from surgelang.compiler.runtime.simulation import History, Trigger
from surgelang.compiler.runtime.trajectory import Location

_LOOSER = 30  # than a run's tolerance: a search needs its direction less exactly than its position


class Tangent(NamedTuple):
    """The derivatives of a point, with a column for each parameter."""

    v: np.ndarray
    q: np.ndarray


class _Forward:
    """The directional derivatives of a function of (v, q). Only the `active` elements of q move, so that an infinite
    slope by a parameter that nobody varies does no harm."""

    def __init__(self, function: ca.Function, active: list[int], width: int) -> None:
        self._active = [place for place in active if place < function.size1_in(1)]
        self._width = width
        v, q = ca.SX.sym("v", function.size1_in(0)), ca.SX.sym("q", function.size1_in(1))
        dv, dq = ca.SX.sym("dv", width, v.numel()), ca.SX.sym("dq", width, len(self._active))
        moving, seeds = ca.vertcat(v, *(q[place] for place in self._active)), ca.horzcat(dv, dq).T
        outputs = [ca.densify(ca.jtimes(ca.vec(output), moving, seeds).T) for output in function.call([v, q])]
        self.function = ca.Function("forward", [v, q, dv, dq], outputs)
        self._kernel = Kernel(self.function)

    def __call__(self, point: Point, tangent: Tangent) -> list[np.ndarray]:
        return [each.reshape(-1, self._width) for each in self._kernel(*point, tangent.v, tangent.q[self._active])]


class Sensitivities:
    """`places` are the parameters, as places in p."""

    def __init__(self, engine: Engine, places: Sequence[int], solver: Solver) -> None:
        self._engine, self._width = engine, len(places)
        program = engine.program
        given = ca.SX.sym("given", program.parameters.bind.size1_in(0))
        slopes = ca.jacobian(program.parameters.bind(given), given[list(places)])
        self._bind = Kernel(ca.Function("slopes", [given], [ca.densify(slopes.T)]))
        late = set(range(given.numel())) - set(program.parameters.order)
        discrete = {*program.events.changing.tolist(), *program.events.previous.tolist()}
        self._active = sorted({*slopes.sparsity().row(), *late, *discrete})

        def forward(function: ca.Function) -> _Forward:
            return _Forward(function, self._active, self._width)

        self._start_loops = forward(program.initialization.loops.function.slice("residuals", [0, 1], [0]))
        self._first_point = forward(program.initialization.point.slice("point", [0, 1], [0, 1]))
        self._dae, self._signals = forward(program.dae), forward(program.signals)
        self._events, self._geometry = forward(program.events.function), forward(program.events.geometry)
        self._states = program.state_count
        self._integrator = Integrator(self._variational_dae(), solver, _LOOSER * engine.tolerance, program.forced, 1)

    def of_parameters(self, given: Mapping[int, float], steps: np.ndarray) -> np.ndarray:
        """The change of p, as each of the places changes by its step. Steps of a telling size keep errors relative."""
        return np.asarray(self._bind(self._engine.binder.vector(given))[0].reshape(-1, self._width) * steps)

    def of_signals(
        self, history: History, dp: np.ndarray, probes: Sequence[tuple[int, Location]]
    ) -> tuple[np.ndarray, np.ndarray]:
        """The change of each probed row, and of p after the start. A place at an event moves with that event.

        Raises Stalled if the derivatives cannot be integrated.
        """
        changes = np.zeros((len(probes), self._width))
        asked: dict[tuple[int, str], dict[float, list[int]]] = {}
        for k, (_, location) in enumerate(probes):
            asked.setdefault((location.event, location.side), {}).setdefault(location.time, []).append(k)

        def answer(numbers: list[int], point: Point, tangent: Tangent) -> None:
            if numbers:
                changes[numbers] = self._signals(point, tangent)[0][[probes[k][0] for k in numbers]]

        tangent = self._start(history, dp)
        dp = tangent.q[: len(dp)]
        for number, event in enumerate(history.events):
            answer(sum(asked.pop((number, "before"), {}).values(), []), event.before, tangent)
            tangent = self._through(event, tangent)
            answer(sum(asked.pop((number, "after"), {}).values(), []), event.after, tangent)
            if not asked:
                break
            point, tangent = event.after, self._shifted(event.after, tangent, -tangent.v[0])
            for time, numbers in sorted(asked.pop((number, "later"), {}).items()):
                point, tangent = self._integrate(point, tangent, time, history.sampler.nominal)
                answer(numbers, point, tangent)
            if not asked:
                break
            end = history.events[number + 1].before
            tangent = self._integrate(point, tangent, end.time, history.sampler.nominal)[1]
            tangent = self._shifted(end, tangent, self._delay(end, tangent, history.triggers[number + 1]))
        return changes, dp

    def _variational_dae(self) -> ca.Function:
        """Its v is time, x, dx, z, dz; its q is q, dq."""
        dae, count = self._engine.program.dae, self._states
        v, q, dv, dq = self._dae.function.sx_in()
        rates, residuals = dae(v, q)
        dx, dz = ca.horzsplit(dv, [0, 1, 1 + count, v.numel()])[1:]
        time, x, z = ca.vertsplit(v, [0, 1, 1 + count, v.numel()])
        more_rates, more_residuals = self._dae.function(v, q, ca.horzcat(ca.SX.zeros(self._width), dx, dz), dq)
        inputs = [ca.vertcat(time, x, ca.vec(dx), z, ca.vec(dz)), ca.vertcat(q, ca.vec(dq))]
        outputs = [ca.vertcat(rates, ca.vec(more_rates)), ca.vertcat(residuals, ca.vec(more_residuals))]
        return ca.Function("variational", inputs, outputs)

    def _integrate(self, point: Point, tangent: Tangent, end: float, nominal: np.ndarray) -> tuple[Point, Tangent]:
        if end <= point.time:
            return point, tangent
        split, width = 1 + self._states, self._width

        def packed(v: np.ndarray, dv: np.ndarray) -> np.ndarray:
            return np.concatenate((v[:split], dv[1:split].ravel(), v[split:], dv[split:].ravel()))

        scales = np.append(1.0, nominal)
        # A derivative passes through zero far from where its variable does, so its tolerance is mostly absolute.
        sizes = packed(scales, np.repeat((scales + 0.1 * np.abs(point.v))[:, None], width, axis=1))[1:]
        q = np.append(point.q, tangent.q[self._active])
        last = self._integrator.for_one_run().integrate(packed(point.v, tangent.v), q, sizes, end, 1)[-1]
        head, dx, z, dz = np.split(last, np.cumsum([split, (split - 1) * width, len(point.v) - split]))
        arrived = solve_loops(self._engine, Point(np.append(head, z), point.q))
        return arrived, self._completed(
            arrived, Tangent(np.concatenate((np.zeros(width), dx, dz)).reshape(-1, width), tangent.q)
        )

    def _start(self, history: History, dp: np.ndarray) -> Tangent:
        dv = np.zeros((len(history.start.v), self._width))
        if len(dv) > 1:
            disturbance = self._start_loops(history.start, Tangent(dv, dp))[0]
            dv[1:] = self._engine.start_loops.response(*history.start, disturbance)
        tangent = Tangent(*self._first_point(history.start, Tangent(dv, dp)))
        return self._reselected(history.events[0].before, history.events[0].before, tangent)

    def _completed(self, point: Point, tangent: Tangent) -> Tangent:
        """The tangent, with the part that the loops determine."""
        if len(point.v) == 1 + self._states:
            return tangent
        dv = tangent.v.copy()
        dv[1 + self._states :] = 0
        disturbance = self._dae(point, Tangent(dv, tangent.q))[1]
        dv[1 + self._states :] = self._engine.loops.response(*point, disturbance)
        return Tangent(dv, tangent.q)

    def _shifted(self, point: Point, tangent: Tangent, delay: np.ndarray) -> Tangent:
        """The tangent at an instant that itself comes later by `delay`."""
        if not delay.any():
            return tangent
        dv = tangent.v.copy()
        dv[: 1 + self._states] += np.outer(np.append(1.0, self._engine.dae(*point)[0]), delay)
        return self._completed(point, Tangent(dv, tangent.q))

    def _delay(self, point: Point, tangent: Tangent, trigger: Trigger) -> np.ndarray:
        """How much later an event comes."""
        if trigger.instant is not None:
            return np.asarray(EventValues(*self._events(point, tangent)).instants[trigger.instant])
        if trigger.row is None:
            return np.zeros(self._width)
        passing = self._shifted(
            point, Tangent(np.zeros_like(tangent.v), np.zeros_like(tangent.q)), np.ones(self._width)
        )
        rate = self._signals(point, passing)[0][trigger.row, 0]
        return np.asarray(-self._signals(point, tangent)[0][trigger.row] / (rate or np.inf))

    def _through(self, event: Event, tangent: Tangent) -> Tangent:
        """Mirrors what `settle` did."""
        if not event.rounds:
            return tangent
        events = self._engine.program.events
        changes = EventValues(*self._events(event.before, tangent))
        for each in event.rounds:
            tangent = Tangent(tangent.v.copy(), tangent.q.copy())
            tangent.q[events.previous] = changes.previous
            for _ in range(each.passes + 1):
                tangent = self._completed(each.point, tangent)
                changes = EventValues(*self._events(each.point, tangent))
                tangent.q[events.changing] = changes.changing
            tangent.v[events.reinits[each.reinit_due]] = changes.reinit_values[each.reinit_due]
        return self._reselected(event.rounds[-1].point, event.after, tangent)

    def _reselected(self, old: Point, new: Point, tangent: Tangent) -> Tangent:
        state_sets = self._engine.program.events.state_sets
        for state_set, members in zip(state_sets, self._geometry(old, tangent)[::2] if state_sets else (), strict=True):
            tangent.v[state_set.states] = (
                new.q[state_set.weights].reshape(len(members), -1)[: len(state_set.states)] @ members
            )
        return tangent
