"""One column of a table, read as numbers in a wanted unit, as Modelica literals or as text."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from surgelang.dsl.errors import Invalid, Span
from surgelang.dsl.syntax.literals import Literal, parse_literal
from surgelang.dsl.tables.cells import TRUTHS, Cell, Written, decimal_marks, is_gap, written_number
from surgelang.dsl.tables.units import factor, is_unit

_MISSING = (-999, -999.9, -999.99, -9999, -9999.9, -9999.99, -99999)  # what loggers write for no reading


class Clues(NamedTuple):
    """What the rest of the file tells about a column."""

    decimal_marks: set[str]  # those that its numbers prove
    point_is_likely: bool  # if they prove none: the file is of a kind that is not written with decimal commas
    units: dict[str, Span]  # those that its titles and notes mention


@dataclass(frozen=True)
class Column:
    name: str  # without the unit
    unit: str  # as written; "" if none is
    span: Span  # of the heading
    cells: list[Cell]
    spans: list[Span]  # of each cell's row
    clues: Clues

    def texts(self) -> list[str]:
        return [cell if isinstance(cell, str) else f"{cell:.15g}" for cell in self.cells]

    def numbers(self, unit: str, gaps: bool = False) -> list[float]:
        """In `unit`, which a column that states none is taken to have. With `gaps`, an empty or n/a cell is NaN."""
        scale = self._scale(unit)
        numbers = []
        for index, cell in enumerate(self.cells):
            if gaps and is_gap(cell):
                numbers.append(math.nan)
            elif written := written_number(cell):
                numbers.append(self._number(index, written, unit, scale))
                if written.readings.get(".") in _MISSING or written.readings.get(",") in _MISSING:
                    raise self.fault(index, "looks like a mark for a missing value", "empty the cell or delete the row")
            elif is_gap(cell):
                raise self.fault(index, "has no value", "fill it in, or delete the row")
            else:
                raise self.fault(index, "is not a number", "write it like -1234.5, or delete the row")
        return numbers

    def literals(self, unit: str) -> list[Literal | None]:
        """Numbers and arrays of them in `unit`, true or false, strings and names. None for an empty cell."""
        scale = self._scale(unit)
        return [self._literal(index, unit, scale) for index in range(len(self.cells))]

    def fault(self, index: int, complaint: str, hint: str = "") -> Invalid:
        """An error about one cell. `complaint` goes on from the cell's text, as in "is not a number"."""
        text, span = self.texts()[index], self.spans[index]
        if text and span.text.count(text) == 1:
            span = span._replace(column=span.text.index(text) + 1, length=len(text))
        shown = repr(text[:60]) if text else "the cell"
        return Invalid(f"row {span.line}, column {self.name}: {shown} {complaint}", span, hint)

    def _literal(self, index: int, unit: str, scale: float) -> Literal | None:
        cell = self.cells[index]
        if written := written_number(cell):
            number = self._number(index, written, unit, scale)
            return int(number) if number.is_integer() and abs(number) < 2**53 else number
        text = str(cell)
        if not text or text.lower() in TRUTHS:
            return TRUTHS.get(text.lower())
        try:
            if not is_gap(text):
                return _scaled(parse_literal(text), scale)
        except Invalid:
            pass
        raise self.fault(index, "is not a value", "write a number, true, false or an array such as {10, 20}")

    def _scale(self, unit: str) -> float:
        if not self.unit:
            self._refuse_unit_elsewhere(unit)
            return 1.0
        if scale := factor(self.unit, unit or "1"):
            return scale
        if not unit:
            message = f"column {self.name} is in {self.unit}, but what it stands for has no unit to convert it to"
            raise Invalid(message, self.span, "take the unit out of the heading, or declare one in the model")
        cause = f"which cannot be converted to {unit}" if is_unit(self.unit) else "which is not a known unit"
        hint = f"if its numbers are in {unit}, head it {self.name} [{unit}]"
        raise Invalid(f"column {self.name} is in {self.unit}, {cause}", self.span, hint)

    def _refuse_unit_elsewhere(self, unit: str) -> None:
        for other, span in self.clues.units.items():
            if factor(other, unit) not in (None, 1) and not self._all_have_units:
                message = f"column {self.name} has no unit, and row {span.line} mentions {other}"
                raise Invalid(message, span, f"head the column {self.name} [{other}] or {self.name} [{unit}]")

    def _number(self, index: int, written: Written, unit: str, scale: float) -> float:
        if written.unit:
            own = factor(written.unit, unit or "1")
            if own is None:
                raise self.fault(index, f"cannot be converted to {unit or 'a plain number'}")
            if own != scale and not self._all_have_units:
                raise self.fault(index, "has another unit than the rest of its column", "give one unit, in the heading")
            scale = own
        number = _times(self._reading(index, written.readings), scale)
        if not math.isfinite(number):
            raise self.fault(index, "is too large")
        return number

    def _reading(self, index: int, readings: dict[str, float]) -> float:
        if len(self._marks) > 1 and set(readings) == {","}:
            hint = "use the same decimal mark throughout"
            raise self.fault(index, "has a decimal comma, but others in its column have a decimal point", hint)
        if len(set(readings.values())) == 1:
            return next(iter(readings.values()))
        marks = self._marks or self.clues.decimal_marks
        if marks in ({"."}, {","}):
            return readings[next(iter(marks))]
        if not marks and self.clues.point_is_likely and "." in str(self.cells[index]):
            return readings["."]
        small, large = sorted(readings.values(), key=abs)
        hint = f"write {large:.0f} without the separator, or {small:g} with a fourth decimal"
        raise self.fault(index, f"could be {small:g} or {large:.0f}, and no other number shows which", hint)

    @cached_property
    def _marks(self) -> set[str]:
        return decimal_marks(self.cells)

    @cached_property
    def _all_have_units(self) -> bool:
        numbers = filter(None, map(written_number, self.cells))
        return not self.unit and all(number.unit or not any(number.readings.values()) for number in numbers)


def _times(number: float, scale: float) -> float:
    """Without the rounding of the product, so that 110 cm is the same number as 1.1 m."""
    return number if scale == 1 else float(f"{number * scale:.15g}")


def _scaled(value: Literal, scale: float) -> Literal:
    if isinstance(value, list):
        return [_scaled(each, scale) for each in value]
    return value if isinstance(value, bool | str) else _times(value, scale)
