"""A study runs all its load cases together, so one of them cannot end by itself."""

import re

from surgelang.compiler.program import Program
from surgelang.dsl.errors import Unsupported


def refuse_partial_end(program: Program, terminations: tuple[int, ...]) -> None:
    """Raises if one load case has ended the run with `terminate`, and so cut another short."""
    ends = [program.events.terminations[k][1] for k in terminations]
    if not ends or not all(origin.instance for origin in ends):
        return
    ended = {_outermost(origin.instance) for origin in ends}
    classes = {
        each.name: each.class_name for each in program.components if each.name and _outermost(each.name) == each.name
    }
    links = [(_outermost(first), _outermost(second)) for first, second in program.connections]
    # A load case stands alone: nothing is connected to it from outside.
    alone = set(classes) - {name for link in links if link[0] != link[1] for name in link}
    cases = {name for name in alone if (name, name) in links or classes[name] in {classes.get(each) for each in ended}}
    if others := sorted(cases - ended):
        message = f"terminate in {ends[0].instance} would also end the load case {others[0]}, since all run together"
        raise Unsupported(
            message, ends[0].span, "switch it off in the study, or give that load case a study of its own"
        )


def _outermost(name: str) -> str:
    return re.split(r"\.(?![^\[]*\])", name)[0]  # a subscript such as Case.trip has a dot too
