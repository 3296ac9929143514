"""A time column as seconds, from numbers, clock times or dates."""

import re
from dataclasses import replace
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from surgelang.dsl.errors import Invalid
from surgelang.dsl.tables.cells import is_gap
from surgelang.dsl.tables.column import Column
from surgelang.dsl.tables.units import factor

_DAY = 86400
_SERIAL_DAYS = (25569, 73051)  # 1970 to 2100, as spreadsheets count
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?:{'|'.join(_MONTHS)})[a-z]*"
_DATE = rf"(?P<date>(?:\d{{1,4}}|{_MONTH})[-/. 年]+(?:\d{{1,2}}|{_MONTH})[-/., 月]+\d{{1,4}}(?![\d:])日?)"
_CLOCK = (
    r"(?P<first>\d{1,5}):(?P<second>[0-5]\d)(?::(?P<third>[0-5]\d))?(?P<fraction>[.,]\d+)? ?(?:(?P<half>[ap])\.?m\.?)?"
    r" ?(?P<zone>z|utc|[+-]\d\d(?::?\d\d)?)?"
)
_MOMENT = re.compile(rf"{_DATE}?[t, ]*(?:{_CLOCK})?", re.IGNORECASE)


class _Moment(NamedTuple):
    date: str  # "" if there is none
    clock: float | None  # seconds since midnight
    zone: str


def is_time_format(text: str) -> bool:
    """Such as hh:mm or dd/mm/yyyy."""
    return bool(re.fullmatch(r"(?:[ymdhs]+|min|sec)(?:[-/.: t]+(?:[ymdhs]+|min|sec))+", text.lower()))


def holds_clock_times(column: Column) -> bool:
    first = _first_moment(column)
    return first is not None and not first.date


def holds_dates(column: Column) -> bool:
    first = _first_moment(column)
    return first is not None and bool(first.date)


def seconds(*columns: Column) -> list[float]:
    """Of one column, or of a column of dates and one of clock times."""
    column = _joined(*columns) if len(columns) == 2 else columns[0]
    times = _elapsed(column) if _first_moment(column) else _plain_seconds(column)
    if (index := _first_fall(times)) is not None:
        hint = "put the rows in the order of time; for a record of several days, give the dates too"
        raise column.fault(index, "is earlier than the row before it", hint)
    return times


def _first_fall(times: list[float]) -> int | None:
    return next((index for index, (before, after) in enumerate(pairwise(times), 1) if after < before), None)


def _plain_seconds(column: Column) -> list[float]:
    times = column.numbers("s")
    if not column.unit and _SERIAL_DAYS[0] <= min(times) and max(times) <= _SERIAL_DAYS[1]:
        hint = f"format the cells as dates, or head the column {column.name} [s]"
        raise column.fault(0, "could be seconds, or a date as a spreadsheet's serial number", hint)
    padded = [k for k, cell in enumerate(column.cells) if isinstance(cell, str) and re.match(r"0\d", cell.strip())]
    if not column.unit and padded:
        hint = f"write clock times like 09:50, or head the column {column.name} [s]"
        raise column.fault(padded[0], "could be seconds, or a clock time without its colon", hint)
    if not column.unit and re.search("date|datum|stamp|日", column.name.lower()):
        hint = f"write dates like 2024-01-31 14:30, or give a unit, as in {column.name} [s]"
        raise column.fault(0, "is neither a date nor a number with a unit", hint)
    return times


def _joined(dates: Column, clocks: Column) -> Column:
    """A date may be written only where it changes."""
    cells = []
    day = ""
    for index, (written, clock) in enumerate(zip(dates.texts(), clocks.texts(), strict=True)):
        if written:
            day = _moment(dates, index, written).date
        _moment(clocks, index, clock)
        cells.append(f"{day} {clock}".strip())
    return replace(dates, name=f"{dates.name} and {clocks.name}", cells=list(cells))


def _first_moment(column: Column) -> _Moment | None:
    first = next((cell for cell in column.cells if not is_gap(cell)), "")
    return (
        _parse(first, column.unit) if isinstance(first, str) and not re.fullmatch(r"[\d ]+([.,]\d+)?", first) else None
    )


def _moment(column: Column, index: int, text: str) -> _Moment:
    if moment := _parse(text, column.unit):
        return moment
    raise column.fault(index, "is not a date or a clock time", "write it like 14:30:00 or 2024-01-31 14:30")


def _parse(text: str, unit: str) -> _Moment | None:
    match = _MOMENT.fullmatch(text)
    if not match or not (match["date"] or match["first"]):
        return None
    if not match["first"]:
        return _Moment(match["date"], None, "")
    first, second = int(match["first"]), int(match["second"])
    fraction = float((match["fraction"] or "0").replace(",", "."))
    if match["half"]:
        if first > 12:
            return None
        first = first % 12 + (12 if match["half"].lower() == "p" else 0)
    if not match["third"] and (match["fraction"] or _in_minutes(unit)) and not match["date"]:
        return _Moment("", first * 60 + second + fraction, "")
    clock = first * 3600 + second * 60 + int(match["third"] or 0) + fraction
    return _Moment(match["date"] or "", clock, match["zone"] or "")


def _in_minutes(unit: str) -> bool:
    """Whether the heading says that 12:30 is twelve and a half minutes."""
    return bool(re.match(r"(m+|min):s", unit.lower())) or factor(unit, "s") in (1, 60)


def _elapsed(column: Column) -> list[float]:
    moments = [_moment(column, index, text) for index, text in enumerate(column.texts())]
    for index, moment in enumerate(moments):
        if bool(moment.date) != bool(moments[0].date) or bool(moment.zone) != bool(moments[0].zone):
            raise column.fault(index, "is not written like the first row", "give every row a date or a zone, or none")
    clocks = [(moment.clock or 0) - _offset(moment.zone) for moment in moments]
    times = _with_dates(column, moments, clocks) if moments[0].date else _from_first(_past_midnight(clocks))
    # Two rows at one instant are a step. More, or two on one bare date, mean that the finer part has been lost.
    most = 1 if all(moment.clock is None for moment in moments) else 2
    for index in range(most, len(times)):
        if times[index] == times[index - most]:
            hint = "give the date, hour, minute and second that tell these rows apart, like 2024-01-31 14:30:15"
            raise column.fault(index, "is the same instant as the row before it", hint)
    return times


def _offset(zone: str) -> int:
    digits = re.sub(r"\D", "", zone).ljust(4, "0")
    return (int(digits[:2]) * 3600 + int(digits[2:]) * 60) * (-1 if zone.startswith("-") else 1)


def _from_first(times: list[float]) -> list[float]:
    return [round(time - times[0], 6) for time in times]


def _past_midnight(clocks: list[float]) -> list[float]:
    """A clock that goes back by half a day or more has passed midnight. A smaller step back stays, as a fault."""
    times, days = clocks[:1], 0
    for before, after in pairwise(clocks):
        days += _DAY / 2 <= before - after <= _DAY
        times.append(after + days * _DAY)
    return times


def _with_dates(column: Column, moments: list[_Moment], clocks: list[float]) -> list[float]:
    """Tries each order of day, month and year that the column allows. Those that make sense must agree."""
    days = {order: [_day(moment.date, order) for moment in moments] for order in _orders(moments[0].date, column.unit)}
    readings = [
        _from_first([(day - (each[0] or 0)) * _DAY + clock for day, clock in zip(each, clocks, strict=True) if day])
        for each in days.values()
        if all(each)
    ]
    if not readings:
        raise column.fault(max(each.index(None) for each in days.values()), "is not a date", "write it like 2024-01-31")
    rising = [times for times in readings if _first_fall(times) is None] or readings[:1]
    for index, alternatives in enumerate(zip(*rising, strict=True)):
        if len(set(alternatives)) > 1:
            raise _ambiguous(column, index)
    return rising[0]


def _ambiguous(column: Column, index: int) -> Invalid:
    hint = f"head the column {column.name} [dd/mm/yyyy] or [mm/dd/yyyy], or write dates like 2024-01-31"
    return column.fault(index, "could have the day or the month first, and no other row shows which", hint)


def _orders(first: str, unit: str) -> list[str]:
    if re.match(r"\d{4}", first):
        return ["ymd"]
    stated = "".join(dict.fromkeys(re.findall("[ymd]", unit.lower()))) if is_time_format(unit) else ""
    if len(stated) == 3:
        return [stated]
    if re.fullmatch(r"\d+\.\d+\.\d{4}", first):
        return ["dmy"]
    return ["dmy", "mdy", "ymd"]


def _day(text: str, order: str) -> int | None:
    """The day's number in the calendar; None if the text is no date in this order."""
    parts = dict(zip(order, re.findall(r"[0-9]+|[a-z]+", text.lower()), strict=False))
    try:
        month = _MONTHS.index(parts["m"][:3]) + 1 if parts["m"].isalpha() else int(parts["m"])
        year = int(parts["y"]) + (2000 if len(parts["y"]) == 2 else 0)
        return date(year, month, int(parts["d"])).toordinal() if year > 999 else None
    except (KeyError, ValueError):
        return None
