"""The flat model while it is gathered, and copying a slice of it for the other elements of an array."""

from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

from surgelang.compiler.flat import (
    Assertion,
    Comparison,
    Equation,
    Formula,
    Reinit,
    StructuralValue,
    Termination,
    Variable,
)
from surgelang.compiler.flatten.equations.connectors import Joint, Side
from surgelang.compiler.metadata import ComponentInfo, DataVector, Declaration, Origin


@dataclass
class Draft:
    numbers: dict[str, int]  # of the variables, by name
    variables: list[Variable] = field(default_factory=list)
    data: list[DataVector] = field(default_factory=list)
    equations: list[Equation] = field(default_factory=list)
    initial_equations: list[Equation] = field(default_factory=list)
    assertions: list[Assertion] = field(default_factory=list)
    reinits: list[Reinit] = field(default_factory=list)
    terminations: list[Termination] = field(default_factory=list)
    structural_values: list[StructuralValue] = field(default_factory=list)
    components: list[ComponentInfo] = field(default_factory=list)
    joints: list[Joint] = field(default_factory=list)
    flows: list[int] = field(default_factory=list)
    free: list[int] = field(default_factory=list)
    uncertain: list[int] = field(default_factory=list)

    def mark(self) -> dict[str, int]:
        """How far each list has come."""
        return {name: len(getattr(self, name)) for name in _LISTS}

    def copy_slice(self, piece: "DraftSlice", name: str) -> None:
        """Add the slice again, for the instance of this name."""
        first, last = piece.start["variables"], piece.end["variables"]
        copier = _Copier(first, last, len(self.variables) - first, piece.name, name)
        for key in _LISTS:
            items, copy = getattr(self, key), getattr(copier, key)
            items += [copy(item) for item in items[piece.start[key] : piece.end[key]]]


_LISTS = [each.name for each in fields(Draft)][1:]


class DraftSlice(NamedTuple):
    """All that one instance added."""

    name: str
    start: dict[str, int]
    end: dict[str, int]


class _Copier:
    """For each list of a draft, a method that copies one item."""

    def __init__(self, first: int, last: int, shift: int, old_name: str, new_name: str) -> None:
        self.first, self.last, self.shift, self.old_name, self.new_name = first, last, shift, old_name, new_name
        self._origins: dict[Origin, Origin] = {}  # the variables of a component mostly share one

    def number(self, number: int) -> int:
        return number + self.shift if self.first <= number < self.last else number

    flows = free = uncertain = number

    def name(self, name: str) -> str:
        return self.new_name + name[len(self.old_name) :] if name.startswith(self.old_name) else name

    def formula(self, formula: Any) -> Any:
        if formula is None or not formula.variables:
            return formula
        first, last, shift = self.first, self.last, self.shift
        return Formula(formula.expr, tuple([k + shift if first <= k < last else k for k in formula.variables]))

    def origin(self, origin: Origin) -> Origin:
        if (copy := self._origins.get(origin)) is None:
            copy = self._origins[origin] = Origin(origin.span, self.name(origin.instance), *origin[2:])
        return copy

    def variables(self, variable: Variable) -> Variable:
        (name, type, variability, origin, *rest), binding, span, start, fixed, low, high, nominal = variable[:8]
        declaration = Declaration(self.name(name), type, variability, self.origin(origin), *rest)  # type: ignore[arg-type]
        copy = self.formula
        return Variable(
            declaration, copy(binding), span, copy(start), fixed, copy(low), copy(high), copy(nominal), *variable[8:]
        )

    def data(self, vector: DataVector) -> DataVector:
        old = vector.declaration
        return vector._replace(declaration=old._replace(name=self.name(old.name), origin=self.origin(old.origin)))

    def equations(self, equation: Equation) -> Equation:
        target = None if equation.target is None else self.number(equation.target)
        return Equation(self.formula(equation.residual), self.origin(equation.origin), equation.discrete, target)

    initial_equations = equations

    def assertions(self, assertion: Assertion) -> Assertion:
        message = tuple([part if isinstance(part, str) else self.formula(part) for part in assertion.message])
        if comparison := assertion.comparison:
            comparison = Comparison(
                self.formula(comparison.lesser), self.formula(comparison.greater), comparison.strict
            )
        condition, origin = self.formula(assertion.condition), self.origin(assertion.origin)
        return Assertion(condition, message, origin, assertion.warning, comparison)

    def reinits(self, reinit: Reinit) -> Reinit:
        state, condition, value, origin = reinit
        return Reinit(self.number(state), self.formula(condition), self.formula(value), self.origin(origin))

    def terminations(self, termination: Termination) -> Termination:
        return Termination(self.formula(termination.condition), termination.message, self.origin(termination.origin))

    def structural_values(self, structural: StructuralValue) -> StructuralValue:
        return StructuralValue(self.formula(structural.formula), structural.value, self.origin(structural.origin))

    def components(self, component: ComponentInfo) -> ComponentInfo:
        return component._replace(name=self.name(component.name))

    def side(self, side: Side) -> Side:
        return Side(self.name(side.name), side.outside, side.source)

    def joints(self, joint: Joint) -> Joint:
        pairs = tuple([(self.side(a), self.side(b), flow) for a, b, flow in joint.pairs])
        return Joint(self.side(joint.first), self.side(joint.second), pairs, self.origin(joint.origin))
