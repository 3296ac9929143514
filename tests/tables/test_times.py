"""Clock times and dates become seconds from the first row."""

import pytest

from surgelang.dsl.errors import Invalid
from surgelang.dsl.tables import read_seconds, read_table

DAY = 86400


def times(tmp_path, rows):
    """`rows` has a bar between one row and the next; the first is the heading."""
    heading, *others = rows.split("|")
    (tmp_path / "record.csv").write_text("\n".join([f"{heading};x", *(f"{row};1" for row in others)]), encoding="utf-8")
    return read_seconds(read_table(tmp_path / "record.csv"))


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
        ("time|1716285600|1716286500", [0, 900]),
        ("Timestamp|1716285600000|1716285600250", [0, 0.25]),
        ("Unix time [s]|1716285600|1716286500", [0, 900]),
        ("time [s]|1716285600|1716286500", [1716285600, 1716286500]),
        ("time|202405211045|202405211100", [0, 900]),
        ("time|2024053124|2024060101", [0, 3600]),
        ("date;time|20240521;10:45|20240524;10:45", [0, 3 * DAY]),
        ("time|20240521T104530Z|20240521T110000Z", [0, 870]),
        ("time|21-May-24 23:45:00|22-May-24", [0, 900]),
        ("time|31-Dec-99 23:00|01-Jan-00 00:00", [0, 3600]),
        ("time|21May2024 24:00|22May2024, 0130", [0, 5400]),
        ("time|21MAY2024:10:45:00|21MAY2024:11:00:00", [0, 900]),
        ("time|Tue, 21 May 2024 10:45|Wed, 22 May 2024 10:45", [0, DAY]),
        ("time|03/04/26 11:30 PM|03/04/26 11:45 PM|03/05/26 12:00 AM", [0, 900, 1800]),
        ("日時|2024年5月1日 1時|2024年5月1日 2時30分|2024年5月1日(水) 午後3:00", [0, 5400, 14 * 3600]),
        ("日付;時刻|2024/5/1;24時|2024/5/2;1時", [0, 3600]),
        ("time|2024-10-27 02:45 CEST|2024-10-27 02:00 CET", [0, 900]),
        ("time;tz|2024-03-10 01:45;EST|2024-03-10 03:00;EDT", [0, 900]),
        ("time;UTC offset|2024-03-31 01:45;1|2024-03-31 03:00;2", [0, 900]),
        ("time;zone|2024-03-31 01:45;Europe/Oslo|2024-03-31 03:00;Europe/Oslo", [0, 900]),
        ("time;ms|10:00:00;0|10:00:00;500|10:00:01;250", [0, 0.5, 1.25]),
        ("Date;Time;Millitm|2024-01-31;10:00:00;100|2024-01-31;10:00:00;600", [0, 0.5]),
        ("time;elapsed [ms]|10:00:00;0|10:00:02;2000", [0, 2]),
        ("date;hour|2024-01-31;23|2024-01-31;24|2024-02-01;2", [0, 3600, 3 * 3600]),
        ("date;Min|2024-01-31;23|2024-02-01;2", [0, DAY]),
        ("year;month;day;hour;min|2024;2;28;23;30|2024;3;1;0;0", [0, DAY + 1800]),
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
        ("date;slot|2024-01-31;1|2024-01-31;2", 3, "same instant"),
        ("date;time|2024-01-31;1045|2024-01-31;1100", 2, "time of day"),
        ("time|1705211045|1705211100", 2, "without its separators"),
        ("time|2024-01-31 10:00 CET|2024-01-31 11:00 XYZ", 3, "zone XYZ"),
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


def test_an_hour_that_summer_time_skips_gives_a_warning(tmp_path):
    clocks = ("1:15", "1:30", "1:45", "3:00", "3:15")
    for day, count in (("03-31", 1), ("03-30", 0)):
        (tmp_path / "r.csv").write_text("time,x\n" + "".join(f"2024-{day} {clock},1\n" for clock in clocks))
        read_seconds(table := read_table(tmp_path / "r.csv"))
        assert [each.span.line for each in table.columns[0].clues.sources.warnings()] == [5] * count
