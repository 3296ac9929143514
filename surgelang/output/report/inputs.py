"""The parameters of a report's load cases. An array, or a parameter of an array of components, takes one line."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from surgelang.compiler.metadata import Declaration, is_given
from surgelang.output.cases import LoadCase
from surgelang.output.numbers import pretty_unit, with_unit
from surgelang.results.parts import enclosing

_MOST_VALUES, _MOST_VARIANTS = 24, 3
_INDEX = re.compile(r"\[[\d, ]+\]")


class Input(NamedTuple):
    text: str
    unit: str
    description: str
    values: tuple[float, ...]
    is_default: bool  # it has the value that the library gives it


class Group(NamedTuple):
    """A component and its parameters."""

    name: str
    class_name: str
    description: str
    rows: list[tuple[str, str, str, str]]  # name, value, unit, description
    defaults: list[str]  # such as "K = 0"


def input_groups(cases: Sequence[LoadCase]) -> list[Group]:
    """The study's own parameters, then those of the plants. A value that differs is given for each load case."""
    groups = _groups([_study(cases[0], cases)]) if cases[0].instance else []
    return groups + _groups(cases)


def _study(case: LoadCase, cases: Sequence[LoadCase]) -> LoadCase:
    """What lies outside the plants, and is the same in all worst cases."""
    study, plants = LoadCase(case.run, "", case.run.name, []), {each.instance for each in cases}
    goals, declarations = case.run.program.goals, case.run.program.parameters.declarations
    values = np.array([each.run.parameter_values[: len(declarations)] for each in cases])
    places = np.flatnonzero((values != values[0]).any(axis=0)).tolist()
    places += [place for place in goals.uncertain if place not in case.run.configured.given] if goals else []
    varying = {_folded(study, declarations[place].name) for place in places}  # an array goes as a whole
    study.parameters = {
        each: value
        for each, value in study.parameters.items()
        if _folded(study, each.name) not in varying and not any(enclosing(each.name, plants))
    }
    return study


def _groups(cases: Sequence[LoadCase]) -> list[Group]:
    components = {_folded(case, part.name): part.component for case in reversed(cases) for part in case.parts}
    inputs = [_inputs(case) for case in cases]
    groups: dict[str, Group] = {}
    for name in dict.fromkeys(name for each in inputs for name in each):
        found = {case: each[name] for case, each in zip(cases, inputs, strict=True) if name in each}
        first, owner = next(iter(found.values())), next(enclosing(name, components), "")
        same = len(found) == len(cases) and len({each.values for each in found.values()}) == 1
        component, own = components[owner], name.removeprefix(f"{owner}.")
        group = groups.setdefault(owner, Group(owner, component.class_name, component.description, [], []))
        if len({each.text for each in found.values()}) == 1 and all(each.is_default for each in found.values()):
            group.defaults.append(with_unit(f"{own} = {first.text}", first.unit))
        else:
            group.rows.append(
                (own, first.text if same else _by_case(found), pretty_unit(first.unit), first.description)
            )
    return list(groups.values())


def _by_case(inputs: dict[LoadCase, Input]) -> str:
    numbers: dict[str, dict[str, None]] = {}
    for case, each in inputs.items():
        is_of_plant = all(other.text == each.text for x, other in inputs.items() if x.instance == case.instance)
        numbers.setdefault(each.text, {})[case.plant_number if is_of_plant else case.number] = None
    if len(numbers) > _MOST_VARIANTS:
        return "see the load cases"
    return "\n".join(f"{text} in case {', '.join(cases)}" for text, cases in numbers.items())


def differences(cases: Sequence[LoadCase]) -> list[list[str]]:
    """For each load case, the inputs that it has in common with another but sets otherwise."""
    inputs = [_inputs(case) for case in cases]
    return [
        [
            with_unit(f"{name} = {each.text}", each.unit)
            for name, each in own.items()
            if any(other.get(name, each).values != each.values for other in inputs)
        ]
        for own in inputs
    ]


def _folded(case: LoadCase, name: str) -> str:
    return "" if name == case.instance else _INDEX.sub("[:]", case.local(name))


def _inputs(case: LoadCase) -> dict[str, Input]:
    elements: dict[str, list[tuple[Declaration, float]]] = {}
    defaults = case.defaults
    for each, value in case.parameters.items():
        if not (each.final and each.origin.built_in):
            elements.setdefault(_folded(case, each.name), []).append((each, value))
    return {
        name.removesuffix("[:]"): Input(
            _text(pairs),
            pairs[0][0].unit,
            pairs[0][0].description,
            tuple(value for _, value in pairs),
            pairs[0][0].name in defaults,
        )
        for name, pairs in elements.items()
        if any(is_given(value) for _, value in pairs)
    }


def _text(elements: Sequence[tuple[Declaration, float]]) -> str:
    """Nested as the indices are. What every component of an array has alike is given once."""
    tree: dict[str, list[tuple[Declaration, float]]] = {}
    declaration, value = elements[0]
    if not _INDEX.search(declaration.name):
        return _scalar(declaration, value)
    for each, number in elements:
        _, index, after = re.split(r"\[([\d, ]+)\]", each.name, maxsplit=1)
        first, _, rest = index.partition(",")
        tree.setdefault(first, []).append((each._replace(name=f"[{rest}]{after}" if rest else after), number))
    texts = [_text(branch) for branch in tree.values()]
    if after.startswith(".") and len(set(texts)) == 1:
        return texts[0]
    if len(texts) > _MOST_VALUES:
        return f"{{{', '.join(texts[: _MOST_VALUES - 1])}, …, {texts[-1]}}} ({len(texts)} values)"
    return f"{{{', '.join(texts)}}}"


def _scalar(declaration: Declaration, value: float) -> str:
    if declaration.type == "Boolean":
        return "true" if value else "false"
    if declaration.literals:
        return declaration.literals[int(value) - 1]
    if not is_given(value):
        return "none"
    return f"{value:.0f}" if 1e6 <= abs(value) < 1e12 else f"{value + 0.0:.6g}"
