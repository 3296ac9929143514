"""All that is known of a sweep. The output reads this; `Sweep` shows a part of it to users."""

import csv
import math
import tempfile
import weakref
from collections.abc import Iterator
from contextlib import suppress
from typing import IO, Any, NamedTuple

import numpy as np

from surgelang.dsl.errors import Notice, did_you_mean
from surgelang.files import disk_faults
from surgelang.model import Options, Provenance
from surgelang.results.run_data import UnknownName

FAILED = "failed"  # the status of a case
LABEL = "label"  # the column of the cases' names
SweepRow = dict[str, Any]
_IN_MEMORY = 1 << 20  # bytes


class SweepColumns(NamedTuple):
    columns: list[str]
    units: dict[str, str]
    swept: list[str]  # the columns of the parameters
    results: list[str]
    is_study: bool


class RowStore:
    """Lines of CSV, which move to a temporary file as they grow, so that memory stays flat."""

    def __init__(self, layout: SweepColumns) -> None:
        self.layout, self.count, self.failed = layout, 0, 0
        self._file = tempfile.SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115 - it lives as long as the result
        weakref.finalize(self, _discard, self._file)

    def add(self, lines: bytes) -> None:
        with disk_faults("a temporary file"):
            self._file.write(lines)
            self._file.flush()
        place = self.layout.columns.index("status")
        for cells in csv.reader(lines.decode().splitlines()):
            self.count += 1
            self.failed += cells[place] == FAILED

    def __iter__(self) -> Iterator[SweepRow]:
        columns, units = self.layout.columns, self.layout.units
        readers = [int if name == "case" else _value if name in units else _text for name in columns]
        self._file.seek(0)
        while lines := self._file.readlines(1 << 16):
            offset = self._file.tell()
            for cells in csv.reader(line.decode() for line in lines):
                yield {name: read(cell) for name, read, cell in zip(columns, readers, cells, strict=False)}
            self._file.seek(offset)


def _discard(file: IO[bytes]) -> None:
    with suppress(OSError):  # closing writes what a full disk has refused
        file.close()


def _text(cell: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from taking it for a formula."""
    return cell[1:] if cell.startswith("'") and cell[1:].lstrip().startswith(tuple("=+-@")) else cell


def _value(cell: str) -> float | bool | str | None:
    with suppress(ValueError):
        if math.isfinite(number := float(cell)):
            return number
    return {"": None, "true": True, "false": False}.get(cell, _text(cell))


class SweepData:
    """Iterating gives each case's row as a dict; `sweep["tank.level.max"]` is a column, as a NumPy array."""

    def __init__(
        self, provenance: Provenance, rows: RowStore, resumed: int, warnings: list[Notice], options: Options
    ) -> None:
        self.options, self.provenance, self._rows, self.layout = options, provenance, rows, rows.layout
        self.name, self.columns, self.units = provenance.name, rows.layout.columns, rows.layout.units
        self.failed, self.resumed, self.warnings = rows.failed, resumed, warnings

    def __len__(self) -> int:
        return self._rows.count

    def __iter__(self) -> Iterator[SweepRow]:
        return iter(self._rows)

    def __getitem__(self, column: str) -> np.ndarray:
        """Where a case has no such figure, it is NaN."""
        self.require(column)
        values = [row[column] for row in self]
        numeric = column in self.layout.results or all(type(value) in (float, type(None)) for value in values)
        return np.array(values, dtype=float if numeric else object if column in self.layout.swept else None)

    def require(self, column: str) -> None:
        if column not in self.columns:
            hint = did_you_mean(str(column), self.columns) or "`columns` lists them"
            raise UnknownName(f"the sweep has no column {column}", hint=hint)
