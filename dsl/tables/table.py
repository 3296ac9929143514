"""A table's columns, found by name or by what they hold."""

import re
import unicodedata
from dataclasses import dataclass, replace

from surgelang.dsl.errors import Invalid, Span, did_you_mean
from surgelang.dsl.tables.cells import is_gap
from surgelang.dsl.tables.column import Column
from surgelang.dsl.tables.times import holds_clock_times, holds_dates, seconds
from surgelang.dsl.tables.units import factor

_TIME_NAMES = ("time", "elapsed", "elapsed time", "zeit", "temps", "tiempo", "tempo", "tid", "時刻", "時間")
_SUMMARIES = {"total", "totals", "grand total", "sum", "summe", "gesamt", "average", "mean", "合計", "計", "平均"}


@dataclass(frozen=True)
class Table:
    columns: list[Column]  # those that have a name
    span: Span  # of the row of names
    spans: list[Span]  # of each row of data

    def column(self, name: str, unit: str = "") -> Column:
        """The column of this name, in any letter case. With `unit`, "flow" also finds "flow l/s" and "flow_cfs"."""
        if column := self.find(name, unit):
            return column
        names = [column.name for column in self.columns]
        raise Invalid(f"there is no column {name}", self.span, did_you_mean(name, names) or self._listing())

    def find(self, name: str, unit: str = "") -> Column | None:
        """Like `column`, but None if there is none."""
        readings = [(column, _with_bare_unit(column, unit)) for column in self.columns]
        found = [read for column, read in readings if name == column.name] or [
            read for column, read in readings if _key(name) in _keys(column) | _keys(read)
        ]
        if len(found) > 1:
            raise Invalid(f"{len(found)} columns are called {name}", self.span, "give each its own name")
        return found[0] if found else None

    def only_column_in(self, unit: str) -> Column:
        """The one column whose heading has a unit that can be converted to this."""
        found = self._columns_in(unit)
        if len(found) == 1:
            return found[0]
        if found:
            names = ", ".join(column.name for column in found)
            raise Invalid(f"several columns could be meant: {names}", self.span, "name the one to read")
        hint = f"name the one to read, or put its unit in its heading, like [{unit}]; {self._listing()}"
        raise Invalid(f"no column is headed with {unit}, or with a unit that converts to it", self.span, hint)

    def time_columns(self, name: str = "") -> list[Column]:
        """The column of times, after that of their dates if those stand apart. Without `name`, the obvious one."""
        clocks = [column for column in self.columns if holds_clock_times(column)]
        dates = [column for column in self.columns if holds_dates(column)]
        column = self.column(name, "s") if name else self._obvious_time(clocks or dates)
        if holds_dates(column) and len(clocks) == 1 and ":" not in "".join(column.texts()):
            return [column, clocks[0]]
        return [dates[0], column] if holds_clock_times(column) and len(dates) == 1 else [column]

    def times(self, name: str = "") -> list[float]:
        """Seconds, never falling. Dates and clock times count from the first row."""
        self.refuse_summary()
        return seconds(*self.time_columns(name))

    def refuse_summary(self) -> None:
        """In a series, a last row of sums would pass for one more point."""
        for column in self.columns:
            last = column.cells[-1]
            if not is_gap(last) and str(last).lower().rstrip(":") in _SUMMARIES and column.cells.count(last) == 1:
                raise column.fault(-1, "marks a row that sums up the others", "delete that row")

    def _obvious_time(self, moments: list[Column]) -> Column:
        if named := next(filter(None, (self.find(each, "s") for each in _TIME_NAMES)), None):
            return named
        if len(moments) == 1:
            return moments[0]
        # Last, since T may be a temperature.
        if not self._columns_in("s") and (named := self.find("t")):
            return named
        return self.only_column_in("s")

    def _columns_in(self, unit: str) -> list[Column]:
        columns = [_with_bare_unit(column, unit) for column in self.columns]
        return [column for column in columns if column.unit and factor(column.unit, unit)]

    def _listing(self) -> str:
        return f"the columns are {', '.join(column.name for column in self.columns[:30])}"


def _key(name: str) -> str:
    return re.sub(r"[\s_]", "", unicodedata.normalize("NFKC", name).casefold())


def _keys(column: Column) -> set[str]:
    return {_key(text) for text in (column.name, f"{column.name}[{column.unit}]", f"{column.name}({column.unit})")}


def _with_bare_unit(column: Column, unit: str) -> Column:
    """The column with a unit that its name ends in, or is: "time in h", "t/min", "flow_cfs", "hours"."""
    if column.unit or not unit:
        return column
    for gap in re.finditer(r" in |, ?| ?/ ?|[ _]|^(?=...)", column.name):
        ending = column.name[gap.end() :]
        if ending.lower() not in ("in", "1", "時間") and factor(ending.replace("_", "/"), unit):
            return replace(column, name=column.name[: gap.start()] or column.name, unit=ending.replace("_", "/"))
    return column
