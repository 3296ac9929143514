"""The flat model while it is gathered, and copying a slice of it for the other elements of an array."""

from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from functools import cache, partial
from itertools import chain
from typing import Any, NamedTuple, TypeVar, cast

from surgelang.compiler.flat import (
    Assertion,
    Equation,
    Formula,
    Reinit,
    StructuralValue,
    Termination,
    Variable,
)
from surgelang.compiler.flatten.equations.connectors import Joint, Side
from surgelang.compiler.metadata import ComponentInfo, DataVector, Declaration, Origin

T = TypeVar("T")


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

    def copy_slice(self, piece: "DraftSlice", names: list[str]) -> None:
        """Add the slice again for the instance of each of these names."""
        first, last = piece.start["variables"], piece.end["variables"]
        shifts = [len(self.variables) - first + k * (last - first) for k in range(len(names))]
        copier = _Copier(range(first, last), shifts, piece.name, names)
        for key in _LISTS:
            items = getattr(self, key)
            copies = map(getattr(copier, key), items[piece.start[key] : piece.end[key]])
            items += chain.from_iterable(zip(*copies, strict=True))


_LISTS = [each.name for each in fields(Draft)][1:]


class DraftSlice(NamedTuple):
    """All that one instance added."""

    name: str
    start: dict[str, int]
    end: dict[str, int]


class _Copier:
    """For each list of a draft, a method that makes all the copies of one item at once, for speed."""

    def __init__(self, own: range, shifts: list[int], old_name: str, new_names: list[str]) -> None:
        self.own, self.shifts, self.old_name, self.new_names = own, shifts, old_name, new_names
        self.number, self.origin = cache(self._number), cache(self._origin)
        self.flows = self.free = self.uncertain = self.number

    def same(self, value: T) -> list[T]:
        return [value] * len(self.shifts)

    def changed(self, item: T, **copies: list[Any]) -> list[T]:
        """The copies of a named tuple, from those of the fields that change."""
        columns = [copies.get(name) or self.same(value) for name, value in cast(Any, item)._asdict().items()]
        return list(map(partial(cast(Any, tuple.__new__), type(item)), zip(*columns, strict=True)))

    def joined(self, parts: Iterable[list[Any]]) -> list[tuple[Any, ...]]:
        """The copies of a plain tuple, from those of its parts."""
        return list(zip(*parts, strict=True)) or self.same(())

    def _number(self, number: int | None) -> list[int | None]:
        if number is None or number not in self.own:
            return self.same(number)
        return [number + shift for shift in self.shifts]

    def name(self, name: str) -> list[str]:
        rest = name[len(self.old_name) :]
        return [each + rest for each in self.new_names] if name.startswith(self.old_name) else self.same(name)

    def _origin(self, origin: Origin) -> list[Origin]:
        return self.changed(origin, instance=self.name(origin.instance))

    def formula(self, formula: Formula | str | None) -> list[Any]:
        if not (isinstance(formula, Formula) and formula.variables):
            return self.same(formula)
        return self.changed(formula, variables=self.joined(map(self.number, formula.variables)))

    def formulas(self, item: object, *names: str) -> dict[str, list[Any]]:
        return {name: self.formula(getattr(item, name)) for name in names}

    def declaration(self, old: Declaration) -> list[Declaration]:
        return self.changed(old, name=self.name(old.name), origin=self.origin(old.origin))

    def variables(self, old: Variable) -> list[Variable]:
        formulas = self.formulas(old, "binding", "start", "minimum", "maximum", "nominal")
        return self.changed(old, declaration=self.declaration(old.declaration), **formulas)

    def data(self, old: DataVector) -> list[DataVector]:
        return self.changed(old, declaration=self.declaration(old.declaration))

    def equations(self, old: Equation) -> list[Equation]:
        residual, origin = self.formula(old.residual), self.origin(old.origin)
        return self.changed(old, residual=residual, origin=origin, target=self.number(old.target))

    initial_equations = equations

    def assertions(self, old: Assertion) -> list[Assertion]:
        sides = old.comparison
        return self.changed(
            old,
            condition=self.formula(old.condition),
            message=self.joined(map(self.formula, old.message)),
            origin=self.origin(old.origin),
            comparison=self.changed(sides, **self.formulas(sides, "lesser", "greater")) if sides else self.same(None),
        )

    def reinits(self, old: Reinit) -> list[Reinit]:
        formulas = self.formulas(old, "condition", "value")
        return self.changed(old, state=self.number(old.state), origin=self.origin(old.origin), **formulas)

    def terminations(self, old: Termination) -> list[Termination]:
        return self.changed(old, condition=self.formula(old.condition), origin=self.origin(old.origin))

    def structural_values(self, old: StructuralValue) -> list[StructuralValue]:
        return self.changed(old, formula=self.formula(old.formula), origin=self.origin(old.origin))

    def components(self, old: ComponentInfo) -> list[ComponentInfo]:
        return self.changed(old, name=self.name(old.name))

    def side(self, old: Side) -> list[Side]:
        return self.changed(old, name=self.name(old.name))

    def joints(self, old: Joint) -> list[Joint]:
        pairs = self.joined(self.joined([self.side(a), self.side(b), self.same(flow)]) for a, b, flow in old.pairs)
        first, second = self.side(old.first), self.side(old.second)
        return self.changed(old, first=first, second=second, pairs=pairs, origin=self.origin(old.origin))
