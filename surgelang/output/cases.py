"""Load cases: a run is one, and a design has one for each plant in its study and each worst case that bears on it."""

import re
from dataclasses import dataclass, field
from functools import cached_property

from surgelang.compiler.metadata import Declaration, junctions
from surgelang.output.limits import LimitRow, asserted_limits, constraint_limit, tightest_of_each
from surgelang.output.numbers import significant, with_unit
from surgelang.output.parts import ComponentView, enclosing, inner_peaks, is_within, joined
from surgelang.results.design_data import DesignData
from surgelang.results.run_data import RunData
from surgelang.summary import summary_names


@dataclass(eq=False)
class LoadCase:
    run: RunData
    instance: str  # "" for the whole model
    title: str
    assertions: list[LimitRow]
    constraints: list[LimitRow] = field(default_factory=list)
    worst_case: dict[str, float] = field(default_factory=dict)
    decisive: bool = False  # for an overall extreme

    @cached_property
    def limits(self) -> list[LimitRow]:
        """A study lists the assertions that are within reach among its constraints; each counts once here.

        One that is a component's internal check is left out, unless it binds or is missed.
        """
        stated = {limit.text for limit in self.constraints}
        asserted = {limit.text: limit for limit in self.assertions}
        merged = [
            asserted[each.text]._replace(standing=each.standing, saving=each.saving) if each.text in asserted else each
            for each in self.constraints
            if each.text in asserted or each.standing or not each.asserted
        ]
        return merged + [limit for limit in self.assertions if limit.text not in stated]

    def limits_on(self, variable: str) -> list[LimitRow]:
        """The limits on a variable or on any of its aliases."""
        results = self.run.variables
        return [
            each
            for each in self.limits
            if each.variable in results and results[each.variable][1:] == results[variable][1:]
        ]

    @property
    def heading(self) -> str:
        units = {each.name: each.unit for each in self.run.program.parameters.declarations}
        values = [with_unit(f"{name} = {significant(value)}", units[name]) for name, value in self.worst_case.items()]
        return f"{self.title}, with {', '.join(values)}" if values else self.title

    def local(self, text: str) -> str:
        """A name or an expression as seen from inside the load case."""
        if not self.instance:
            return text
        return re.sub(rf"(?<![\w.]){re.escape(self.instance)}(\.|: )", "", text)

    def full(self, name: str) -> str:
        return joined(self.instance, name)

    @cached_property
    def parts(self) -> list[ComponentView]:
        return [
            ComponentView(self.run, each) for each in self.run.program.components if is_within(each.name, self.instance)
        ]

    @cached_property
    def tanks(self) -> list[ComponentView]:
        return [part for part in self.parts if part.symbol == "tank" and part.variable("level")]

    @cached_property
    def summary(self) -> list[str]:
        """The limited variables, then those that an engineer looks for."""
        limited = [limit for limit in self.constraints if limit.variable in self.run.variables]
        usual = [name for name in summary_names(self.run.program) if is_within(name, self.instance)]
        return list(
            dict.fromkeys(
                [
                    *(str(each.variable) for each in tightest_of_each(limited)),
                    *usual,
                    *inner_peaks(self.run, self.instance),
                ]
            )
        )

    @cached_property
    def parameters(self) -> dict[Declaration, float]:
        pairs = zip(self.run.compiled.declarations, self.run.parameter_values.tolist(), strict=True)
        return {each: value for each, value in pairs if not each.protected and is_within(each.name, self.instance)}

    @cached_property
    def ports(self) -> dict[str, dict[str, int]]:
        """For each component, the junction at each of its connected connectors. Signals count only if they are all."""
        connections, names = self.run.program.connections, {part.name for part in self.parts}
        physical = [each for each in connections if each.first not in self.run.variables]
        ports: dict[str, dict[str, int]] = {}
        for connector, junction in junctions(physical or connections).items():
            if owner := next(enclosing(connector, names), None):
                ports.setdefault(owner, {})[connector.removeprefix(f"{owner}.")] = junction
        return ports

    def junctions_of(self, part: ComponentView) -> set[int]:
        return set(self.ports.get(part.name, {}).values())

    def crests(self, tank: ComponentView) -> dict[str, float]:
        """The crests that a tank spills over: its own, and those of the weirs connected to it."""
        return {
            part.member("crest"): crest
            for part, crest in self._crests
            if part.name == tank.name or self.junctions_of(tank) & self.junctions_of(part)
        }

    @cached_property
    def _crests(self) -> list[tuple[ComponentView, float]]:
        return [(part, crest) for part in self.parts if (crest := part.number("crest")) is not None]


def load_cases(result: RunData | DesignData) -> list[LoadCase]:
    if isinstance(result, RunData):
        return _cases(result, [""])
    instances = _plants(result.runs[0])
    table = [_cases(run, instances) for run in result.runs]
    for column in range(len(instances)):  # a worst case that does not touch a plant repeats it
        for row in table:
            row[column] = next(other[column] for other in table if other[column].parameters == row[column].parameters)
    for case in table[0]:
        case.worst_case = result.worst_case
    for constraint, origin in zip(result.constraints, result.origins, strict=True):
        named = _named(constraint.variable or constraint.text, instances)
        if not named and constraint.time is None:  # it limits the design alone
            continue
        case = table[constraint.run][named[0] if named else 0]
        case.constraints.append(constraint_limit(constraint, origin))
        case.worst_case = constraint.worst_case or case.worst_case
    for overall in result.overall:
        for case in (table[overall.run][k] for k in _named(overall.source, instances) or range(len(instances))):
            case.decisive, case.worst_case = True, overall.worst_case or case.worst_case
    return [case for column in zip(*table, strict=True) for case in _distinct(list(dict.fromkeys(column)))]


def _named(text: str, instances: list[str]) -> list[int]:
    """The places of the plants that an expression names."""
    words = re.findall(r"(?<![\w.])\w+(?:\[[\w.,]+\])?|'[^']*'", text)
    return [instances.index(word) for word in words if word in instances]


def _distinct(variants: list[LoadCase]) -> list[LoadCase]:
    """The variants of one plant that decide something, numbered if there are several."""
    kept = [case for case in variants if case.constraints or case.decisive or case is variants[0]]
    for number, case in enumerate(kept if len(kept) > 1 else (), 1):
        case.title += f" ({number})"
    return kept


def _cases(run: RunData, instances: list[str]) -> list[LoadCase]:
    asserted = asserted_limits(run)
    return [
        LoadCase(
            run,
            instance,
            instance or run.name,
            [limit for owner, limits in asserted.items() if is_within(owner, instance) for limit in limits],
        )
        for instance in instances
    ]


def _plants(run: RunData) -> list[str]:
    """A study's plants. A study that connects components of its own is one plant itself."""
    names = {each.name for each in run.program.components}
    outermost = [each for each in run.program.components if each.name and not any(enclosing(each.name, names))]
    if any(each.connectors or "symbol" in each.annotations for each in outermost):
        return [""]
    return [each.name for each in outermost] or [""]
