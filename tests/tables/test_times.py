"""Clock times and dates become seconds from the first row."""

import pytest

from surgelang.dsl.errors import Invalid
from surgelang.dsl.tables import read_table

DAY = 86400


def times(tmp_path, rows):
    """`rows` has a bar between one row and the next; the first is the heading."""
    heading, *others = rows.split("|")
    (tmp_path / "record.csv").write_text("\n".join([f"{heading};x", *(f"{row};1" for row in others)]), encoding="utf-8")
    return read_table(tmp_path / "record.csv").times()


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("time|5|5|7,5", [5, 5, 7.5]),
        ("time;lag|2024-01-31 9:00;0:05|2024-01-31 10:00;0:07", [0, 3600]),
        ("hours|0|2", [0, 7200]),
        ("T;minutes|7;0|8;2", [0, 120]),
        ("time [s]|45322|45323", [45322, 45323]),
        ("clock|23:50|0:10|12:10|00:10", [0, 1200, 1200 + DAY / 2, 1200 + DAY]),
        ("time|23:00|24:00|1:00", [0, 3600, 7200]),
        ("time|0:00|30:00", [0, 30 * 3600]),
        ("time|11:59:59.5 PM|12:00:01 AM|12:00:01 PM", [0, 1.5, 1.5 + DAY / 2]),
        ("time [mm:ss]|0:00|1:30", [0, 90]),
        ("time|00:00.0|01:30.5", [0, 90.5]),
        ("when|2024-02-28T23:00|2024-03-01 01:00:00", [0, DAY + 7200]),
        ("time|2024-03-31T01:30+01:00|2024-03-31T03:30+02:00", [0, 3600]),
        ("date|31/01/2024|01/02/2024", [0, DAY]),
        ("date|1/31/2024|2/1/2024", [0, DAY]),
        ("date|01.02.2024|02.02.2024", [0, DAY]),
        ("date|01/02/2024 10:00|01/02/2024 11:00", [0, 3600]),
        ("date [mm/dd/yyyy]|01/02/2024|02/02/2024", [0, 31 * DAY]),
        ("date|31 Jan 2024|1 February 2024", [0, DAY]),
        ("date|Jan 31, 2024|Feb 1, 2024", [0, DAY]),
        ("日時|2024年1月31日 9:00|2024年2月1日 9:30", [0, DAY + 1800]),
        ("date;time|2024-01-31;9:00|;10:00|2024-02-03;9:00", [0, 3600, 3 * DAY]),
    ],
)
def test_times(tmp_path, rows, expected):
    assert times(tmp_path, rows) == expected


@pytest.mark.parametrize(
    ("rows", "line", "cause"),
    [
        ("time|0|10|5", 4, "earlier than"),
        ("time|12:30|1:00", 3, "earlier than"),
        ("time|10:00|soon", 3, "not a date or a clock time"),
        ("time|10:00|10:00|10:00", 4, "same instant"),
        ("date;hour|2024-01-31;1|2024-01-31;2", 3, "same instant"),
        ("date|01/02/2024|02/02/2024", 3, "day or the month first"),
        ("date|2024-02-28|2024-02-30", 3, "not a date"),
        ("time|2024-01-31 10:00|11:00", 3, "not written like"),
        ("time|45322.5|45322.75", 2, "serial number"),
        ("time|0950|1000", 2, "without its colon"),
    ],
)
def test_doubtful_times_are_refused(tmp_path, rows, line, cause):
    with pytest.raises(Invalid, match=cause) as caught:
        times(tmp_path, rows)
    assert caught.value.line == line
