"""What to suggest for a name that is not found."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from surgelang.dsl.errors import did_you_mean
from surgelang.dsl.lookup.elements import PRIMITIVES, Element

if TYPE_CHECKING:
    from surgelang.dsl.lookup.scopes import Scope


def lookup_hint(name: str, scope: "Scope", others: Sequence[str] = ()) -> str:
    """For the first part of a name."""
    known = [*others, *PRIMITIVES, "time", "true", "false"]
    while scope.cls.parent is not None:
        known += scope.all_names() + [clause.alias for clause in scope.definition.imports if clause.alias]
        scope = scope.cls.parent
    if name not in known and (home := scope.library.built_in_home(name)):
        return f"did you mean {home}.{name}?"
    return did_you_mean(name, [each for each in known + scope.library.top.all_names() if each != name])


def member_hint(name: str, scope: "Scope") -> str:
    """For a name after a dot."""
    connectors = [each.name for each in _public(scope) if each.cls.kind == "connector"]
    return did_you_mean(name, scope.all_names()) or _listing("connectors", connectors)


def modifier_hint(name: str, scope: "Scope") -> str:
    """For a name in parentheses."""
    parameters = _parameters(scope)
    for part in _public(scope):
        if not part.cls.is_primitive and name in _parameters(part.cls.scope):
            return f"{name} is a parameter of {part.name}: write {part.name}({name} = ...)"
    others = [] if parameters else scope.names()
    return did_you_mean(name, parameters + others) or _listing("parameters", parameters)


def _public(scope: "Scope") -> list[Element]:
    return [each for each in scope.components() if not each.protected]


def _parameters(scope: "Scope") -> list[str]:
    settable = (each for each in _public(scope) if not any(modifier.final for modifier in each.written))
    return [each.name for each in settable if "parameter" in each.prefixes]


def _listing(kind: str, names: list[str]) -> str:
    return f"its {kind} are {', '.join(names)}" if names else ""
