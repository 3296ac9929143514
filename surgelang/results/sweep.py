"""The result of a sweep."""

import csv
import math
import tempfile
import weakref
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from surgelang.dsl.errors import Notice, did_you_mean
from surgelang.loading import File
from surgelang.output.tables import data_frame, html_table
from surgelang.results.run import UnknownName
from surgelang.studies.sweeps.jobs import FAILED

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Row = dict[str, Any]
_IN_MEMORY = 1 << 20  # bytes


class Layout(NamedTuple):
    columns: list[str]
    units: dict[str, str]
    swept: list[str]  # the columns of the parameters
    results: list[str]
    is_study: bool


class Rows:
    """Lines of CSV, which move to a temporary file as they grow, so that memory stays flat."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self.count, self.failed = layout, 0, 0
        self._file = tempfile.SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115 - it lives as long as the result
        weakref.finalize(self, self._file.close)

    def add(self, lines: bytes) -> None:
        self._file.write(lines)
        place = self.layout.columns.index("status")
        for cells in csv.reader(lines.decode().splitlines()):
            self.count += 1
            self.failed += cells[place] == FAILED

    def __iter__(self) -> Iterator[Row]:
        columns, units = self.layout.columns, self.layout.units
        readers = [int if name == "case" else _value if name in units else _text for name in columns]
        self._file.seek(0)
        while lines := self._file.readlines(1 << 16):
            offset = self._file.tell()
            for cells in csv.reader(line.decode() for line in lines):
                yield {name: read(cell) for name, read, cell in zip(columns, readers, cells, strict=False)}
            self._file.seek(offset)


def _text(cell: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from taking it for a formula."""
    return cell[1:] if cell.startswith("'") and cell[1:].lstrip().startswith(tuple("=+-@")) else cell


def _value(cell: str) -> float | bool | str | None:
    with suppress(ValueError):
        if math.isfinite(number := float(cell)):
            return number
    return {"": None, "true": True, "false": False}.get(cell, _text(cell))


class Sweep:
    """Iterating gives each case's row as a dict; `sweep["tank.level.max"]` is a column, as a NumPy array."""

    def __init__(self, name: str, rows: Rows, resumed: int, warnings: list[Notice]) -> None:
        self._rows, self._layout = rows, rows.layout
        self.name, self.columns, self.units = name, rows.layout.columns, rows.layout.units
        self.failed, self.resumed, self.warnings = rows.failed, resumed, warnings

    def __len__(self) -> int:
        return self._rows.count

    def __iter__(self) -> Iterator[Row]:
        return iter(self._rows)

    def __repr__(self) -> str:
        return f"<Sweep of {self.name}: {len(self)} cases, {self.failed} failed>"

    def __getitem__(self, column: str) -> np.ndarray:
        """Where a case has no such figure, it is NaN."""
        self._require(column)
        values = [row[column] for row in self]
        numeric = column in self._layout.results or all(type(value) in (float, type(None)) for value in values)
        return np.array(values, dtype=float if numeric else object if column in self._layout.swept else None)

    def _require(self, column: str) -> None:
        if column not in self.columns:
            hint = did_you_mean(str(column), self.columns) or "`columns` lists them"
            raise UnknownName(f"the sweep has no column {column}", hint=hint)

    def __str__(self) -> str:
        from surgelang.output.sweep_text import sweep_text

        return sweep_text(self)

    def _repr_html_(self) -> str:
        from surgelang.output.sweep_text import case_table, headline

        return html_table(*case_table(self), headline(self))

    def to_pandas(self) -> Any:
        """One row a case."""
        return data_frame(list(self), self.columns).astype(dict.fromkeys(self._layout.results, float))

    def plot(self, path: File | None = None, columns: Iterable[str] = ()) -> "Figure":
        """Some columns, by default the most telling, against the one or two parameters that were swept."""
        from surgelang.output.figures import save
        from surgelang.output.sweep_plot import sweep_figure

        chosen = [columns] if isinstance(columns, str) else list(columns)
        for column in chosen:
            self._require(column)
        return save(sweep_figure(self, chosen), path)
