"""Chooses the handful of variables that an engineer looks for."""

import re
from collections.abc import Collection, Iterable
from fnmatch import fnmatchcase

from surgelang.compiler.program import Program
from surgelang.dsl.errors import Invalid, did_you_mean


def summary_names(program: Program) -> list[str]:
    """What each component's `summary` annotation names; for a user's model without one, its own variables."""
    public = {
        result.declaration.name: result.declaration for result in program.results if not result.declaration.protected
    }
    own: dict[str, list[str]] = {}
    for name, declaration in public.items():
        if not declaration.origin.built_in:
            own.setdefault(_holder(name), []).append(name)
    names: list[str] = []
    summarised: set[str] = set()
    for component in sorted(program.components, key=lambda each: each.name.count(".") if each.name else -1):
        prefix = f"{component.name}." if component.name else ""
        if component.name and _holder(component.name) in summarised:
            summarised.add(component.name)
        elif (entries := component.annotations.get("summary")) is not None:
            summarised.add(component.name)
            for entry in entries if isinstance(entries, tuple) else (entries,):
                names += _with_elements(f"{prefix}{entry}", public)
        else:
            names += own.get(component.name, [])
    return list(dict.fromkeys(names)) or list(public)


def _holder(name: str) -> str:
    """A name without its last part. A dot between quotes parts nothing."""
    return re.sub(r"\.?(?:'[^']*'|[^.'])*+$", "", name, count=1)


def _with_elements(name: str, known: Collection[str]) -> list[str]:
    return [name] if name in known else [each for each in known if each.startswith(f"{name}[")]


def matching_names(patterns: Iterable[str], known: Collection[str]) -> list[str]:
    """The names that patterns such as `tank.*` select. Brackets stand for themselves."""
    names = []
    for pattern in patterns:
        found = [name for name in known if fnmatchcase(name, pattern.replace("[", "[[]"))]
        if not found:
            raise Invalid(
                f"no variable is called {pattern}", hint=did_you_mean(pattern, known) or "* stands for anything"
            )
        names += found
    return list(dict.fromkeys(names))
