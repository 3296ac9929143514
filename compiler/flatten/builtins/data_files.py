"""The external functions that read a column of a data file into a model."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from surgelang.dsl import limits
from surgelang.dsl.errors import Invalid, did_you_mean
from surgelang.dsl.sources import entries
from surgelang.dsl.syntax.literals import Literal

if TYPE_CHECKING:
    from surgelang.compiler.flatten.builtins.externals import ExternalCall
    from surgelang.dsl.tables import Column, Table


def read_column(call: "ExternalCall") -> Literal:
    file, name, unit, sheet = _strings(call, 4)
    table = _read(file, sheet, call)
    table.refuse_summary()
    return list(_first_found(table, name, unit).numbers(unit))


def read_times(call: "ExternalCall") -> Literal:
    file, name, sheet = _strings(call, 3)
    from surgelang.dsl.tables import read_seconds

    return list(read_seconds(_read(file, sheet, call), name))


def _strings(call: "ExternalCall", count: int) -> list[str]:
    strings = [argument for argument in call.arguments if isinstance(argument, str)]
    if not len(strings) == len(call.arguments) == count:
        raise Invalid(f"this external function takes {count} strings", call.span)
    return strings


def _first_found(table: "Table", names: str, unit: str) -> "Column":
    """`names` are alternatives, as in "a|b|*", where * is the only column in a unit that fits."""
    alternatives = names.split("|")
    for name in alternatives:
        if column := table.only_column_in(unit) if name == "*" else table.find(name, unit):
            return column
    return table.column(alternatives[0], unit)


def _read(file: str, sheet: str, call: "ExternalCall") -> "Table":
    from surgelang.dsl.tables import read_table

    key = _locate(file, call), sheet
    if (table := call.tables.get(key)) is None:
        table = call.tables[key] = read_table(*key, call.sources, call.span, limits.ARRAY_ELEMENTS)
    return table


def _locate(file: str, call: "ExternalCall") -> Path:
    """A path starts at the model file that spells it out; after --set, at the declaring one or the working folder."""
    if not file or min(file) < " ":  # as when \n or \t in a Windows path is taken for an escape
        raise Invalid(f"{file!r} is not a path", call.span, 'write it with forward slashes, like "data/flood.csv"')
    spellings = (f'"{file}"', '"{}"'.format(file.replace("\\", "\\\\")))
    folders = [Path(path).parent for path, text in call.sources.texts.items() if any(map(text.count, spellings))]
    paths = [folder / file.replace("\\", "/") for folder in folders or (call.folder, Path())]
    found = list({path.absolute().resolve(): path for path in paths if _is_there(path, call)}.values())
    if len(found) > 1:
        raise Invalid(f"{file} could be {found[0]} or {found[1]}", call.span, "give one of the files another name")
    if not found:
        hint = did_you_mean(paths[0].name, entries(paths[0].parent)) or "a path starts at the model file that names it"
        raise Invalid(f"there is no file {paths[0]}", call.span, hint)
    return found[0]


def _is_there(path: Path, call: "ExternalCall") -> bool:
    # The probe tells a cached model when the file appears; the system may accept another letter case as well.
    return call.sources.holds(path.parent, path.name) or os.path.exists(path)  # noqa: PTH110 (Path's can raise)
