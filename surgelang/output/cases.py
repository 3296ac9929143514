"""Load cases: a run is one, and a design has one for each plant in its study and each worst case that bears on it."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from surgelang.compiler.metadata import ComponentInfo, Declaration, junctions
from surgelang.output.limits import LimitRow, asserted_limits, constraint_limit, tightest_of_each
from surgelang.output.numbers import letters, spelled_out
from surgelang.results.design_data import DesignData
from surgelang.results.parts import ComponentView, enclosing, inner_peaks, is_within, joined
from surgelang.results.run_data import RunData
from surgelang.summary import summary_names

_LONGEST_TITLE = 60  # characters


@dataclass(eq=False)
class LoadCase:
    run: RunData
    instance: str  # "" for the whole model
    name: str  # in words
    assertions: list[LimitRow]
    constraints: list[LimitRow] = field(default_factory=list)
    elsewhere: list[LimitRow] = field(default_factory=list)  # its plant's constraints that are worst in another case
    worst_case: dict[str, float] = field(default_factory=dict)
    decisive: bool = False  # for an overall extreme
    number: str = ""  # among several. The worst cases of one plant are 3a, 3b and so on

    @property
    def title(self) -> str:
        return f"{self.number}. {self.name}" if self.number else self.name

    @property
    def plant_number(self) -> str:
        """Its number without the letter of the worst case."""
        return "".join(filter(str.isdigit, self.number))

    @property
    def has_run(self) -> bool:
        """False if only its steady state counts."""
        return self.run.stop_of(self.instance) > self.run.start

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
        """Its plant's limits on a variable or on any of its aliases."""
        results = self.run.variables
        return [
            each
            for each in (*self.limits, *self.elsewhere)
            if each.variable in results and results[each.variable][1:] == results[variable][1:]
        ]

    def local(self, text: str) -> str:
        """A name or an expression as seen from inside the load case."""
        if not self.instance:
            return text
        return re.sub(rf"(?<![\w.]){re.escape(self.instance)}(\.|: )", "", text)

    @cached_property
    def components(self) -> dict[str, ComponentInfo]:
        return {part.name: part.component for part in self.parts}

    @cached_property
    def namesakes(self) -> dict[str, list[str]]:
        """The components that have each description."""
        found: dict[str, list[str]] = {}
        for name, each in self.components.items():
            found.setdefault(each.description, []).append(name)
        return found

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
        more = [joined(part.name, each) for part in self.parts for each in part.applying("curves")]
        names = [*(str(each.variable) for each in tightest_of_each(limited)), *usual, *more]
        return [x for x in dict.fromkeys([*names, *inner_peaks(self.run, self.instance)]) if x in self.run.variables]

    @cached_property
    def parameters(self) -> dict[Declaration, float]:
        pairs = zip(self.run.compiled.declarations, self.run.parameter_values.tolist(), strict=True)
        return {each: value for each, value in pairs if not each.protected and is_within(each.name, self.instance)}

    @cached_property
    def defaults(self) -> set[str]:
        """The names of the parameters that have the value which the library gives them."""
        parameters, settings = self.run.program.parameters, self.run.configured.settings
        pairs = zip(parameters.declarations, parameters.value_spans, strict=True)
        names = {each.name for each, span in pairs if each.origin.built_in and span == each.origin.span}
        return {name for name in names if settings.keys().isdisjoint((name, name.rpartition("[")[0]))}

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
    for constraint, statement in zip(result.constraints, result.statements, strict=True):
        if not statement.reads:  # it limits the design alone
            continue
        case = table[constraint.run][min(_holding(statement.reads, instances), default=0)]
        case.constraints.append(constraint_limit(constraint, statement))
        case.worst_case = constraint.worst_case or case.worst_case
    for overall in result.overall:
        for case in (table[overall.run][k] for k in _holding(overall.reads, instances) or range(len(instances))):
            case.decisive, case.worst_case = True, overall.worst_case or case.worst_case
    columns = [_deciding(list(dict.fromkeys(column))) for column in zip(*table, strict=True)]
    cases = [case for column in columns for case in column]
    for number, variants in enumerate(columns if len(cases) > 1 else (), 1):
        for k, case in enumerate(variants):
            case.number = f"{number}{letters(k) * (len(variants) > 1)}"
            case.elsewhere = [x for other in variants if other is not case for x in other.constraints if not x.asserted]
    return cases


def _holding(names: Sequence[str], instances: list[str]) -> list[int]:
    """The places of the plants that hold any of these names."""
    return [k for k, instance in enumerate(instances) if any(is_within(name, instance) for name in names)]


def _deciding(variants: list[LoadCase]) -> list[LoadCase]:
    """The worst cases of one plant that decide something, or else its first."""
    return [case for case in variants if case.constraints or case.decisive] or variants[:1]


def _cases(run: RunData, instances: list[str]) -> list[LoadCase]:
    asserted = asserted_limits(run)
    said = {x.name: x.description for x in run.program.components if x.name in instances and x.name}
    counts = Counter(said.values())
    names = {name: text for name, text in said.items() if 0 < len(text) <= _LONGEST_TITLE and counts[text] == 1}
    return [
        LoadCase(
            run,
            instance,
            names.get(instance, spelled_out(instance) or run.name),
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
