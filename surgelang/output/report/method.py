"""The statement of method and assumptions, made from the components that a plant has."""

from collections.abc import Sequence

from surgelang.compiler.metadata import listing
from surgelang.output.cases import LoadCase
from surgelang.output.run_text import solver_line
from surgelang.output.tables import TextTable
from surgelang.output.words import component_words
from surgelang.results.design_data import DesignData
from surgelang.results.parts import enclosing
from surgelang.results.run_data import RunData

_MOST_NAMES = 6


def method_text(result: RunData | DesignData) -> list[str]:
    if isinstance(result, RunData):
        return [f"The equations of the components below were solved together over time. {solver_line(result)}"]
    sentences = method_text(result.runs[0])
    if result.parameters:
        sentences.append(
            "A search from several starting points chose the free parameters, and new runs then checked its design. "
            "That does not prove that no better design exists."
        )
    if result.uncertain:
        sentences.append(
            "The worst case of each limit was searched for over the ranges of the uncertain parameters. "
            "The search samples those ranges, so it does not prove that no case is worse."
        )
    return sentences


def models_table(cases: Sequence[LoadCase]) -> TextTable:
    """A row for each kind of component: its class's description, and what its `assumes` annotation says."""
    kinds: dict[tuple[str, str], dict[str, None]] = {}
    for case in cases:
        drawn = {part.name for part in case.parts if part.symbol}
        for part in case.parts:
            assumed, owner = " ".join(part.applying("assumes")), next(enclosing(part.name, drawn), None)
            if assumed or (part.symbol and not owner):
                kind = part.component.class_description or f"The equations of {part.component.class_name}"
                kinds.setdefault((kind, assumed), {})[component_words(case, owner or part.name)] = None
    rows = [[listing(list(names), _MOST_NAMES), *kind] for kind, names in kinds.items()]
    return TextTable(["components", "modelled as", "assumptions"], rows, "<<<").without()
