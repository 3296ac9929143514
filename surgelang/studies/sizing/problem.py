"""A sizing study as numbers: what varies, what is measured in each run, and the margins that follow."""

from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

import casadi as ca
import numpy as np

from surgelang.compiler.metadata import INFINITY, Origin, is_given
from surgelang.compiler.program import Goals
from surgelang.compiler.runtime.faults import broken_parameter_assertion
from surgelang.compiler.runtime.influence import influence
from surgelang.compiler.runtime.kernel import Kernel
from surgelang.compiler.runtime.parameters import ParameterJacobian
from surgelang.compiler.runtime.request import RunRequest
from surgelang.dsl.errors import Failed, Invalid
from surgelang.model import Configured
from surgelang.studies.sizing.space import allowed_values, boxes

FOLLOWED_PEAKS = 3  # peaks of one extreme that are followed at once
_RANDOM_POINTS = 3  # at which the margin of an assertion on parameters is compared with that at the guess


class Probe(NamedTuple):
    """An extreme to take from each run."""

    kind: str
    row: int
    text: str  # "" for an assertion's margin


class Varying(NamedTuple):
    """The probes that ask for a highest or a lowest value, as a trajectory's `troughs` takes them."""

    numbers: list[int]
    rows: np.ndarray
    signs: np.ndarray
    ceilings: np.ndarray  # an assertion matters only near zero


class Criterion(NamedTuple):
    """A margin that must not be negative. Number 0 is the objective, negated, so that less is worse there too."""

    text: str
    unit: str
    origin: Origin
    asserted: bool  # it comes from an assert, not from the study


class Problem:
    def __init__(self, configured: Configured, ranges: Mapping[int, tuple[float, float]] = {}) -> None:
        """`ranges` are those of the envelopes, by their places. Without them each is held at zero."""
        self.configured, self.compiled = configured, configured.compiled
        self.engine, program = self.compiled.engine, self.compiled.program
        if program.goals is None:
            hint = "write an `optimization` class in a .mop file; run a plant with `surgelang simulate`"
            raise Invalid(f"{program.name} is no sizing study", program.span, hint)
        over_time = any(each.kind != "damping" for each in program.goals.extremes)
        if program.experiment.stop is None and program.state_count and over_time:
            hint = f"write optimization {program.name}(objective = ..., finalTime = 600)"
            raise Invalid("the study does not say how long its load cases last", program.span, hint)
        self.time_span = self.compiled.time_span(None)
        self.envelopes = program.goals.envelopes
        self.free, self.uncertain, guess = boxes(self.compiled, configured.given, ranges)
        self.chosen = np.array([place not in ranges for place in self.free.places], dtype=bool)  # no envelopes
        # For each free axis with steps or choices, the values that it may take.
        self.allowed = {
            axis: allowed_values(*program.goals.allowed[place], self.free.low[axis], self.free.high[axis], program.span)
            for axis, place in enumerate(self.free.places)
            if place in program.goals.allowed
        }
        self.places = [*self.free.places, *self.uncertain.places]
        self._fixed = configured.given | guess
        self.guess = np.concatenate(
            [box.unit(np.array([guess[k] for k in box.places])) for box in (self.free, self.uncertain)]
        )
        self._define(program.goals)
        self._groups: dict[tuple[int, ...], list[list[int]]] = {}
        self.parameter_jacobian = ParameterJacobian(program, self.places)

    def _define(self, goals: Goals) -> None:
        """The study's own limits, then the assertions of the run, then those of the varied parameters."""
        program = self.compiled.program
        self.probes = [Probe(each.kind, each.row, each.origin.text) for each in goals.extremes]
        self.limits = [
            Criterion(origin.text, unit, origin, False) for origin, unit in zip(goals.origins, goals.units, strict=True)
        ]
        running = self._live_assertions()
        self.probes += [Probe("lowest", program.rows.errors.start + k, "") for k in running]
        p, extremes = ca.SX.sym("p", len(program.parameters.declarations)), ca.SX.sym("e", len(self.probes))
        filled = ca.SX(p)
        for k, extreme in enumerate(goals.extremes):
            filled[extreme.place] = extremes[k]
        own, branches = goals.function(filled)
        static = self._varying_assertions()
        # The criterion of each assertion of the run, and of each on the parameters.
        self.of_running = {k: number for number, k in enumerate(running, len(self.limits))}
        self.of_static = {k: number for number, k in enumerate(static, len(self.limits) + len(running))}
        static_margins = program.parameters.assertions.function(p)[1]
        asserted = ca.vertcat(
            *(extremes[k] for k in range(len(goals.extremes), len(self.probes))), *(static_margins[k] for k in static)
        )
        # A guard that is false leaves an assertion an infinite margin, with which no optimiser can reckon.
        asserted = ca.fmin(ca.fmax(asserted, -INFINITY), INFINITY)
        items = [
            *(program.assertions.items[k] for k in running),
            *(program.parameters.assertions.items[k] for k in static),
        ]
        self.limits += [Criterion(assertion.text, "", assertion.origin, True) for assertion in items]
        self.owners = np.array([*goals.owners, *range(len(goals.origins), len(self.limits))])
        margins, branches = ca.vertcat(own, asserted), ca.vertcat(branches, asserted)
        self._margins = Kernel(ca.Function("margins", [extremes, p], [ca.densify(margins)]))
        self._margin_jacobian = directional_derivatives(margins, extremes, p, len(self.places))
        self.branches = ca.Function("branches", [extremes, p], [ca.densify(branches)])
        self.varying = _varying(self.probes)
        self.margin_probes, self.branch_probes = (_dependencies(each, extremes) for each in (margins, branches))

    @cached_property
    def influence(self) -> np.ndarray:
        """[probe, axis]: false where a parameter cannot change an extreme, as in another load case."""
        program = self.compiled.program
        found = influence(program, self.places)[[probe.row for probe in self.probes]]
        found[[probe.kind == "damping" for probe in self.probes]] = True
        return found

    @cached_property
    def uses_late_parameters(self) -> bool:
        """Whether a limit reads a parameter that only the start of a run determines."""
        program = self.compiled.program
        assert program.goals
        known = {*program.parameters.order, *(each.place for each in program.goals.extremes)}
        return not known.issuperset(self.branches.jac_sparsity(0, 1).get_col())

    def groups(self, axes: tuple[int, ...]) -> list[list[int]]:
        """Axes that change no extreme in common share a run for their differences. One that changes none needs none."""
        if axes not in self._groups:
            groups = self._groups[axes] = []
            for axis in axes:
                own = self.influence[:, axis]
                apart = (each for each in groups if not self.influence[own][:, each].any())
                if own.any() and not self.uses_late_parameters and (group := next(apart, None)):
                    group.append(axis)
                elif own.any() or self.uses_late_parameters:
                    groups.append([axis])
        return self._groups[axes]

    def parameter_derivatives(self, point: np.ndarray) -> np.ndarray:
        """[parameter, axis], of those that are known before the run."""
        return self.parameter_jacobian(self.engine.binder.vector(self.given_at(point))) * self.steps_at(point)

    def _live_assertions(self) -> list[int]:
        """The comparisons asserted during a run, but for those against an optional level that is not given."""
        program = self.compiled.program
        given = self.engine.binder.assertion_bounds(self.engine.binder.evaluate(self._fixed).p).given
        errors = program.assertions.items[: program.rows.errors.stop - program.rows.errors.start]
        return [k for k, each in enumerate(errors) if each.has_margin and given[k]]

    def _varying_assertions(self) -> list[int]:
        """The assertions on parameters whose margins change over the box. Any other must simply hold."""
        binder, items = self.engine.binder, self.compiled.program.parameters.assertions.items
        points = [self.guess, *np.random.default_rng(0).random((_RANDOM_POINTS, len(self.guess)))]
        results = [binder.assertions(binder.values(self.given_at(point))) for point in points]
        margins = np.array([result[1] for result in results])
        varying = (margins != margins[0]).any(axis=0)
        for k in np.flatnonzero((results[0][0] == 0) & ~varying):
            if not items[k].warning:
                raise broken_parameter_assertion(items[k], results[0][2])
        return [int(k) for k in np.flatnonzero(varying & is_given(margins).any(axis=0)) if not items[k].warning]

    def given_at(self, point: np.ndarray) -> dict[int, float]:
        size = len(self.free)
        values = self.free.values(point[:size]).tolist() + self.uncertain.values(point[size:]).tolist()
        return self._fixed | dict(zip(self.places, values, strict=True))

    def request_at(self, point: np.ndarray) -> RunRequest:
        return RunRequest(self.given_at(point), *self.time_span, lenient=True)

    def steps_at(self, point: np.ndarray) -> np.ndarray:
        free, uncertain = point[: len(self.free)], point[len(self.free) :]
        return np.append(self.free.derivatives(free), self.uncertain.derivatives(uncertain))

    def margins(self, p: np.ndarray, extremes: np.ndarray) -> np.ndarray:
        margins = self._margins(extremes, p)[0]
        if not (finite := np.isfinite(margins)).all():
            origin = self.limits[int(finite.argmin())].origin
            raise Failed(f"{origin.describe()} has no finite value", origin.span, "look for a division by zero")
        return margins

    def margin_jacobian(
        self, p: np.ndarray, extremes: np.ndarray, dp: np.ndarray, derivatives: np.ndarray
    ) -> np.ndarray:
        return self._margin_jacobian(extremes, p, derivatives, dp)[0].reshape(len(self.limits), len(self.places))


def directional_derivatives(expression: ca.SX, extremes: ca.SX, p: ca.SX, width: int) -> Kernel:
    """From the extremes, p and `width` changes of each, to the changes [element, direction] of the expression."""
    seeds = [ca.SX.sym("de", width, extremes.numel()), ca.SX.sym("dp", width, p.numel())]
    change = ca.jtimes(expression, ca.vertcat(extremes, p), ca.horzcat(*seeds).T) if width else ca.SX(0, 0)
    return Kernel(ca.Function("slopes", [extremes, p, *seeds], [ca.densify(change.T)]))


def _dependencies(expression: ca.SX, extremes: ca.SX) -> list[list[int]]:
    found: list[list[int]] = [[] for _ in range(expression.numel())]
    for row, column in zip(*ca.jacobian_sparsity(expression, extremes).get_triplet(), strict=True):
        found[row].append(column)
    return found


def _varying(probes: list[Probe]) -> Varying:
    chosen = {k: probe for k, probe in enumerate(probes) if probe.kind in ("highest", "lowest")}
    return Varying(
        list(chosen),
        np.array([probe.row for probe in chosen.values()], dtype=int),
        np.array([-1.0 if probe.kind == "highest" else 1.0 for probe in chosen.values()]),
        np.array([np.inf if probe.text else 0.0 for probe in chosen.values()]),
    )
