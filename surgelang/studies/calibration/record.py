"""A measured record, with its columns matched to a model's variables and in their units."""

import os
from collections.abc import Mapping, Sequence
from itertools import compress
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from surgelang.compiler.metadata import listing
from surgelang.dsl.errors import Invalid, Notice, Span, did_you_mean
from surgelang.loading import File
from surgelang.model import Compiled, Options
from surgelang.results.fit_data import Series
from surgelang.studies.varied import require_plant

_UNIX_TIME = 3e8  # seconds, at least
_MATCH_HINT = "head a column with a variable's name, or match them, as in --match tank.level=COLUMN"


class Measurements(NamedTuple):
    series: list[Series]
    warnings: list[Notice]
    options: Options = ()


class _Columns(NamedTuple):
    times: np.ndarray
    values: dict[str, np.ndarray]  # by variable
    unused: list[str]
    span: Span | None = None
    rows: Sequence[Span] = ()


def read_record(
    compiled: Compiled, source: File | Mapping[str, Any], match: Mapping[str, str], sheet: str
) -> Measurements:
    require_plant(compiled, "fit")
    chosen = {name: column for name, column in match.items() if name != "time"}
    for name in chosen:
        if name not in compiled.results:
            raise Invalid(f"{compiled.program.name} has no variable {name}", hint=did_you_mean(name, compiled.results))
    if isinstance(source, str | os.PathLike):
        columns = _from_file(compiled, source, sheet, match.get("time", ""), chosen)
    else:
        columns = _from_arrays(compiled, source, match.get("time", "time"), chosen)
    if not columns.values:
        near = next(filter(None, (did_you_mean(name, compiled.results) for name in columns.unused)), "")
        message = f"no column of the record is named after a variable of {compiled.program.name}"
        raise Invalid(message, columns.span, f"{near} {_MATCH_HINT}".strip())
    options = [("record", Path(source) if isinstance(source, str | os.PathLike) else "(given in Python)")]
    options += [*[("sheet", sheet)] * bool(sheet), *(("match", f"{name}={column}") for name, column in match.items())]
    return _record(compiled, columns)._replace(options=options)


def _record(compiled: Compiled, columns: _Columns) -> Measurements:
    times, start = columns.times, compiled.program.experiment.start
    warnings, series = compiled.inputs.tables.warnings(), []
    if len(times) and times[0] - start > _UNIX_TIME:
        hint = "if these are Unix times, take [s] out of the heading, or subtract the first from all"
        raise Invalid(f"the record begins {times[0] - start:.12g} s after the start of the run", columns.span, hint)
    if columns.unused:
        warnings.append(
            Notice(f"no variable is named like column {listing(columns.unused)}", columns.span, _MATCH_HINT)
        )
    if early := np.count_nonzero(times < start):
        warnings.append(Notice(f"{early} rows of the record lie before the start at t = {start:g} s, and are left out"))
    for name, values in columns.values.items():
        kept = ~np.isnan(values) & (times >= start)
        if not kept.any():
            raise Invalid(f"the record has no reading of {name} from t = {start:g} s on", columns.span)
        rows = list(compress(columns.rows, kept))
        series.append(Series(name, compiled.results[name].declaration.unit, times[kept], values[kept], rows))
    return Measurements(series, warnings)


def _from_file(compiled: Compiled, file: File, sheet: str, time: str, match: dict[str, str]) -> _Columns:
    from surgelang.dsl.tables import read_seconds, read_table, time_columns

    table = read_table(file, sheet, compiled.inputs.tables)
    units = {name: result.declaration.unit for name, result in compiled.results.items()}
    flags = {each.flags.place for each in table.columns if each.flags and each.flags.name not in units}
    taken = time_columns(table, time).places | flags
    others = [column for column in table.columns if column.place not in taken]
    if match:
        found = {name: table.column(column, units[name]) for name, column in match.items()}
    else:
        found = {}
        for column in others:
            # A heading may end in a bare unit, and differ in letter case.
            alike = [name for name in units if column.name.casefold().startswith(name.casefold())]
            named = [name for name in alike if (each := table.find(name, units[name])) and each.place == column.place]
            if len(named := [name for name in named if name == column.name] or named) == 1:
                found[named[0]] = table.column(named[0], units[named[0]])
    unused = [column.name for column in others if column.place not in {each.place for each in found.values()}]
    times = np.array(read_seconds(table, time))
    values = {name: np.array(column.numbers(units[name], gaps=True)) for name, column in found.items()}
    return _Columns(times, values, [] if match else unused, table.span, table.spans)


def _from_arrays(compiled: Compiled, arrays: Mapping[str, Any], time: str, match: dict[str, str]) -> _Columns:
    if not hasattr(arrays, "keys"):
        raise Invalid("a record is a file, or a dict of columns", hint='such as {"time": [...], "tank.level": [...]}')
    others = [str(name) for name in arrays if name != time]
    times = _numbers(arrays, time)
    columns = match or {name: name for name in others if name in compiled.results}
    values = {name: _numbers(arrays, column) for name, column in columns.items()}
    if np.isnan(times).any() or (np.diff(times) < 0).any():
        raise Invalid("the times of a record must be numbers, in order")
    if uneven := [name for name in values if len(values[name]) != len(times)]:
        raise Invalid(f"the record has {len(times)} times, but {len(values[uneven[0]])} values of {uneven[0]}")
    return _Columns(times, values, [] if match else [name for name in others if name not in values])


def _numbers(arrays: Mapping[str, Any], column: str) -> np.ndarray:
    if column not in arrays:
        raise Invalid(f"the record has no column {column}", hint=did_you_mean(column, map(str, arrays)))
    try:
        given = np.asarray(arrays[column])
        numbers = given.astype(float)
        if numbers.ndim == 1 and given.dtype.kind not in "mM" and not np.isinf(numbers).any():
            return numbers
    except (TypeError, ValueError):
        pass
    raise Invalid(f"column {column} of the record is no list of numbers", hint="give seconds, and NaN for a gap")
