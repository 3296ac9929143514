"""Sorted equations to CasADi functions."""

from collections.abc import Iterable, Iterator

import casadi as ca
import numpy as np

from surgelang.compiler.backend import state_sets
from surgelang.compiler.backend.assertions import build_checks
from surgelang.compiler.backend.goals import build_goals
from surgelang.compiler.backend.initialization import build_start
from surgelang.compiler.backend.loops import build_loops, computed, in_stages, quantities, unknowns_of
from surgelang.compiler.backend.parameters import build_parameters
from surgelang.compiler.backend.values import Values, is_explicit, opened
from surgelang.compiler.program import ChartLayout, Events, Program, Result, Rows
from surgelang.compiler.symbols import Role
from surgelang.compiler.system import Check, Loop, System


def build_program(system: System) -> Program:
    return _Builder(system).program()


class _Builder:
    """Lays out the vectors v and q, and holds every variable as an expression of the two."""

    def __init__(self, system: System) -> None:
        self.system, self.dae, self.symbols = system, system.dae, system.symbols
        roles = self.symbols.roles
        implicit = [step for step in system.steps if isinstance(step, Loop) and not is_explicit(step)]
        self.stages = in_stages(system.steps, implicit)
        self.parameters = [k for k, role in enumerate(roles) if role is Role.PARAMETER]
        self.moving = [self.symbols.time, *system.states, *unknowns_of(self.stages)]
        self.held = self.parameters + [k for k, role in enumerate(roles) if role in (Role.DISCRETE, Role.MODE)]
        self.values = Values(len(roles))
        self.v, self.q = self.values.declare("v", self.moving), self.values.declare("q", self.held)
        self.values.run(opened(system.steps, implicit))
        self.origins = {state: self.symbols.origins[state] for state in system.states}
        self.origins |= computed(system.discrete_steps) | computed(system.steps)
        self.row_of = {variable: row for row, variable in enumerate(self.origins)}
        self.place_of = {variable: place for place, variable in enumerate(self.held)}

    def function(self, name: str, *outputs: ca.SX) -> ca.Function:
        return ca.Function(name, [self.v, self.q], list(outputs))

    def places(self, variables: Iterable[int]) -> np.ndarray:
        return np.array([self.place_of[variable] for variable in variables], dtype=int)

    def is_static(self, check: Check) -> bool:
        formulas = [check.holds, *(part for part in check.message if not isinstance(part, str))]
        roles, late = self.symbols.roles, self.system.parameters.late
        return all(roles[k] is Role.PARAMETER and k not in late for formula in formulas for k in formula.variables)

    def program(self) -> Program:
        system, model, values = self.system, self.system.model, self.values
        static = [check for check in self.dae.checks if self.is_static(check)]
        running = [check for check in self.dae.checks if not self.is_static(check)]
        running.sort(key=lambda check: (check.momentary, check.warning))
        signals, rows = self.signals([check for check in running if not check.momentary])
        loops = build_loops(self.stages, values, self.v, self.q, self.symbols)
        rates = values[[self.symbols.derivatives[state] for state in system.states]]
        return Program(
            name=model.name,
            description=model.description,
            span=model.span,
            experiment=model.experiment,
            components=model.components,
            connections=model.connections,
            warnings=(*model.warnings, *system.start.warnings),
            results=tuple(self.results()),
            parameters=build_parameters(system, self.parameters, self.moving[1:], static),
            beginning=build_start(system, self.parameters, self.moving, self.held),
            dae=self.function("dae", rates, loops.function(self.v, self.q)[0]),
            loops=loops,
            forced=self.dae.forced,
            signals=signals,
            rows=rows,
            quantities=quantities(self.origins, self.symbols),
            checks=build_checks(running, values, [self.v, self.q]),
            goals=build_goals(system, self.parameters, rows.warnings.stop),
            events=self.events(),
        )

    def signals(self, checks: list[Check]) -> tuple[ca.Function, Rows]:
        values = self.values
        switches = [values.evaluate([switch.due for switch in self.dae.switches if not switch.timed])]
        switches += [state_sets.fitness(chart, values) for chart in self.system.charts]
        parts = [
            values[list(self.origins)],
            ca.vcat(switches),
            values.evaluate([check.margin for check in checks if not check.warning]),
            values.evaluate([check.margin for check in checks if check.warning]),
            values.evaluate(self.dae.observed),
        ]
        ends = np.cumsum([part.numel() for part in parts]).tolist()
        return self.function("signals", ca.densify(ca.vcat(parts))), Rows(*map(slice, ends[:3], ends[1:4]))

    def results(self) -> Iterator[Result]:
        for number, variable in enumerate(self.system.model.variables):
            if variable.declaration.variability != "parameter":
                root, sign = self.dae.aliases.get(number, (number, 1))
                yield Result(variable.declaration, self.row_of[root], sign)

    def events(self) -> Events:
        system, dae, symbols, values = self.system, self.dae, self.symbols, self.values
        switches = [switch.variable for switch in dae.switches]
        changing = [*switches, *(step.variable for step in system.discrete_steps)]
        outputs = [
            values[list(symbols.previous)],
            values.evaluate([reinit.condition for reinit in dae.reinits]),
            values.evaluate([reinit.value for reinit in dae.reinits]),
            values.evaluate([termination.condition for termination in dae.terminations]),
            values.evaluate([switch.due for switch in dae.switches if switch.timed]),
        ]
        geometry = [
            part for each in system.charts for part in (values[each.members], state_sets.normals(each, values).T)
        ]
        rigid = sorted(dae.integrated - set(system.states))
        # The discrete equations see the switches' new values, but the continuous variables' old ones.
        values[switches] = values.evaluate([switch.value for switch in dae.switches])
        values.run(system.discrete_steps)
        updated = values[changing]
        values[self.held] = self.q
        return Events(
            function=self.function("events", updated, *outputs),
            geometry=self.function("geometry", *geometry),
            initial=self.place_of[symbols.initial],
            changing=self.places(changing),
            changing_origins=tuple(self.origins.get(k) or symbols.origins[k] for k in changing),
            previous=self.places(list(symbols.previous.values())),
            previous_origins=tuple(self.origins.get(k) or symbols.origins[k] for k in symbols.previous),
            reinits=np.array([self.moving.index(reinit.state) for reinit in dae.reinits], dtype=int),
            terminations=tuple((each.message, each.origin) for each in dae.terminations),
            switch_origins=(
                *(switch.origin for switch in dae.switches if not switch.timed),
                *(chart.constraints[0].origin for chart in system.charts),
            ),
            tied=np.array([self.row_of[variable] for variable in rigid], dtype=int),
            charts=tuple(
                ChartLayout(np.array([self.moving.index(k) for k in chart.states]), self.places(chart.weights))
                for chart in system.charts
            ),
        )
