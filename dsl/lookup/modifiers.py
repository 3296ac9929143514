"""Modifiers as layers, outermost first. They are never merged, so each keeps its scope and its line."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

from surgelang.dsl.errors import Invalid
from surgelang.dsl.syntax.places import Place
from surgelang.dsl.syntax.tree import Declaration, Modification

if TYPE_CHECKING:
    from surgelang.dsl.lookup.scopes import Scope


class Position(NamedTuple):
    """One element of an array of components."""

    at: tuple[int, ...]  # from 0
    shape: tuple[int, ...]


class Layer(NamedTuple):
    modification: Modification
    scope: "Scope"  # where its names are looked up
    place: Place
    final: bool = False
    declaration: Declaration | None = None  # if the layer declares or redeclares the element
    picks: tuple[Position | str, ...] = ()  # the elements and record fields that lead to this one's share of a value
    rank: int | None = None  # how many of the component's last dimensions its arguments span; None is all
    position: Position | None = None  # the array element that its arguments are about to apply to
    superseded: bool = False  # it was written for a class that has since been replaced

    @property
    def from_record(self) -> bool:
        """Whether it is only a field's share of the value of a whole record."""
        return bool(self.picks) and isinstance(self.picks[-1], str)

    def at(self, position: Position) -> "Layer":
        """The layer as it applies to one element of an array."""
        if self.rank == 0:
            return self
        first = 0 if self.rank is None else -self.rank
        return self._replace(position=Position(position.at[first:], position.shape[first:]))


def layers_of(name: str, layers: Iterable[Layer]) -> list[Layer]:
    """What the modifiers of a class or component say about one of its elements."""
    found = []
    for layer in layers:
        spread = (*layer.picks, layer.position) if layer.position else layer.picks
        if layer.modification.value is not None:  # a whole record's value
            found.append(
                Layer(Modification((), layer.modification.value), layer.scope, layer.place, picks=(*spread, name))
            )
        arguments = [argument for argument in layer.modification.arguments if argument.name == name]
        if len(arguments) > 1:  # a modifier beside a redeclaration is meant for the new class
            arguments.sort(key=lambda argument: argument.declaration is not None)
        for _, modification, place, each, final, declaration in arguments:
            found.append(Layer(modification, layer.scope, place, final, declaration, spread[:-1] if each else spread))
    return found


def binding_of(layers: Iterable[Layer]) -> Layer | None:
    """The outermost layer that gives a value."""
    for layer in layers:
        if layer.modification.value is not None:
            return layer
    return None


def check_final(name: str, layers: list[Layer]) -> None:
    """Refuse a modifier on top of a final one."""
    changed = None
    for layer in layers:
        if layer.final and changed:
            value = layer.modification.value
            hint = f"{layer.scope.cls.name} sets it to {value.place.text[:80]}" if value else ""
            raise Invalid(f"{name} is final, so it cannot be changed", changed.place.span, hint)
        if not layer.from_record and (layer.declaration or layer.modification != Modification()):
            changed = layer
