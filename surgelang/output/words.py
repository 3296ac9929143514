"""The model's names in words: by their descriptions where those are short, and else spelled out."""

import re
from collections.abc import Sequence

from surgelang.dsl.errors import Message
from surgelang.output.cases import LoadCase
from surgelang.output.limits import LimitRow
from surgelang.output.numbers import significant, spelled_out, with_unit
from surgelang.results.parts import ComponentView, enclosing, is_within
from surgelang.results.run_data import RunData

_LONGEST = 32  # characters of a description that serves as a name
_CLAUSE = re.compile(r"[,;:] *")


def _owner(case: LoadCase, name: str) -> str:
    """The innermost component that holds a name, or else the plant."""
    return next(enclosing(name, case.components), case.instance)


def component_words(case: LoadCase, name: str) -> str:
    """Its description, if that is short and tells it from the others. An array's elements are numbered."""
    if name == case.instance:
        return case.name
    said, outer = case.components[name].description, _owner(case, name)
    namesakes = case.namesakes[said] if 0 < len(said) <= _LONGEST else []
    if namesakes == [name]:
        return said
    own = name.removeprefix(f"{outer}.")
    array, bracket, index = own.partition("[")
    siblings = {x.removeprefix(f"{outer}.").partition("[")[0] for x in namesakes if is_within(x, outer)}
    words = f"{said} {spelled_out(bracket + index)}".strip() if siblings == {array} else spelled_out(own)
    return words if outer == case.instance else f"{component_words(case, outer)}, {words}"


def _owner_and_quantity(case: LoadCase, variable: str, article: str) -> tuple[str, str]:
    """A variable's component and what it measures, in words.

    The former is empty for the plant's own variable, and for an expression, which goes by its limit's description.
    """
    if variable not in case.run.variables or case.run.variables[variable].declaration.is_expression:
        said = next((x.description for x in (*case.constraints, *case.elsewhere) if x.variable == variable), "")
        return "", said if 0 < len(said) <= _LONGEST else case.local(variable)
    owner = _owner(case, variable)
    own = variable.removeprefix(f"{owner}.")
    stem, _, index = own.rpartition("[") if own.endswith("]") else (own, "", "")
    connector = stem.rpartition(".")[0]
    quantity = spelled_out(own)
    if said := _CLAUSE.split(case.run.variables[variable].declaration.description)[0]:
        quantity = _lowered(said) + f" at {article} {spelled_out(connector)}" * bool(connector)
        quantity += f" {spelled_out(index)}" * bool(index)
    if owner in case.components and index:
        part = ComponentView(case.run, case.components[owner])
        positions = dict(zip(part.variables("heads"), part.numbers("positions"), strict=False))
        if variable in positions:
            quantity = f"head {significant(positions[variable], 4)} m from {article} inlet"
    return "" if owner == case.instance else component_words(case, owner), quantity


def quantity_words(case: LoadCase, variable: str) -> str:
    """For an axis, such as "water level"."""
    return _owner_and_quantity(case, variable, "the")[1]


def variable_label(case: LoadCase, variable: str) -> str:
    """For a legend or a table's row, such as "Tunnel: head at its outlet"."""
    return ": ".join(filter(None, _owner_and_quantity(case, variable, "its")))


def variable_words(case: LoadCase, variable: str) -> str:
    """For a sentence, such as "head at the outlet of Tunnel"."""
    return " of ".join(filter(None, reversed(_owner_and_quantity(case, variable, "the"))))


def parameter_words(case: LoadCase, name: str) -> str:
    """Such as "Upper tank: rim"."""
    owner = _owner(case, name)
    own = spelled_out(name.removeprefix(f"{owner}."))
    return own if owner == case.instance else f"{component_words(case, owner)}: {own}"


def bound_words(case: LoadCase, limit: LimitRow) -> str:
    """What to write beside a limit's line: the name of its bound, its description, or whose limit it is."""
    if limit.label:
        return parameter_words(case, limit.label)
    if 0 < len(limit.description) <= _LONGEST and not limit.asserted:
        return limit.description
    owner, _ = _owner_and_quantity(case, limit.variable or "", "its")
    return f"{owner}: limit" if owner else "limit"


def limit_in_words(case: LoadCase | None, limit: LimitRow) -> LimitRow:
    """The same limit, to be read by someone who has not seen the model."""
    limit = limit._replace(label=spelled_out(limit.label.rpartition(".")[2]))
    if limit.description and limit.subject and not limit.variable:
        phrase = f"{limit.description}:{limit.phrase.removeprefix(limit.subject)}"
        return limit._replace(phrase=phrase, description=limit.subject)
    if not case:
        return limit
    return limit._replace(
        phrase=case.local(limit.phrase), variable=limit.variable and variable_words(case, limit.variable)
    )


def scenario_words(run: RunData, worst_case: dict[str, float], explained: bool = True) -> str:
    """The uncertain values, such as "wait = 110 s". A pure number is `explained` by the rest of its description."""
    declarations = {x.name: x for x in run.program.parameters.declarations if x.name in worst_case}
    clauses = {name: [*_CLAUSE.split(each.description, 1), ""][:2] for name, each in declarations.items()}
    texts = []
    for name, value in worst_case.items():
        (said, more), unit = clauses[name], declarations[name].unit
        is_own = 0 < len(said) <= _LONGEST and sum(each[0] == said for each in clauses.values()) == 1
        text = with_unit(f"{_lowered(said) if is_own else spelled_out(name)} = {significant(value)}", unit)
        texts.append(text + f" ({more})" * bool(explained and is_own and more and unit in ("", "1")))
    return ", ".join(texts)


def message_words(message: str, cases: Sequence[LoadCase]) -> str:
    """A warning or an error, with words for the variables and components that it names."""

    def words(name: str) -> str:
        for case in (each for each in cases if is_within(name, each.instance)):
            where = f" in load case {case.plant_number}" * bool(case.number)
            if name == case.instance:
                return f"“{case.plant_number}. {case.name}”" if case.number else case.name
            if name in case.components:
                return component_words(case, name) + where
            if name in case.run.variables:
                return variable_words(case, name) + where
        return name

    return message.worded(words) if isinstance(message, Message) else message


def _lowered(text: str) -> str:
    """For the middle of a sentence. An abbreviation keeps its capitals."""
    return text if text[:2].isupper() and len(text) > 1 and text[1].isalpha() else text[:1].lower() + text[1:]
