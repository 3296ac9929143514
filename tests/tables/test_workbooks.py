"""Tables in xlsx workbooks."""

from datetime import datetime, time, timedelta

import pytest
from openpyxl import Workbook

from surgelang.dsl.errors import Invalid
from surgelang.dsl.tables import read_seconds, read_table


def save(tmp_path, formats=(), **sheets):
    book = Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cell, number_format in formats:
            sheet[cell].number_format = number_format
    book.save(tmp_path / "book.xlsx")
    return tmp_path / "book.xlsx"


@pytest.mark.parametrize(
    "instants",
    [
        (0, 5400),
        (time(23), time(0, 30)),
        (time(23), datetime(1900, 1, 1, 0, 30)),
        (timedelta(hours=23), timedelta(hours=24.5)),
        (datetime(2024, 1, 31, 23), datetime(2024, 2, 1, 0, 30)),
    ],
)
def test_a_table_below_a_title_and_beside_a_margin(tmp_path, instants):
    rows = [["Flood"], [], [None, "Time", "Flow [l/s]"], [None, instants[0], 1.234], [], [None, instants[1], "2,5"]]
    table = read_table(save(tmp_path, Notes=[["Read me"]], Flood=rows))
    assert read_seconds(table) == [0, 5400]
    assert table.column("flow").numbers("m3/s") == [0.001234, 0.0025]
    assert [span.line for span in table.spans] == [4, 6]


def test_a_cell_shown_as_a_percentage_is_not_divided_twice(tmp_path):
    path = save(tmp_path, [("A2", "0%")], Cases=[["opening [%]", "on"], [0.5, True], [25, False]])
    opening, on = read_table(path).columns
    assert opening.numbers("1") == [0.5, 0.25]
    assert on.literals("") == [True, False]


def test_a_formula_without_a_result_is_no_gap(tmp_path):
    table = read_table(save(tmp_path, Record=[["time", "level"], [0, 1], [1, "=B2+1"]]))
    with pytest.raises(Invalid, match="row 3, column level: '=B2"):
        table.column("level").numbers("m", gaps=True)


def test_one_of_several_tables_must_be_chosen(tmp_path):
    path = save(tmp_path, Wet=[["flow"], [9]], Dry=[["flow"], [1]])
    assert read_table(path, "dry").column("flow").numbers("m3/s") == [1]
    with pytest.raises(Invalid, match="several sheets hold a table: Wet, Dry"):
        read_table(path)
    with pytest.raises(Invalid, match="did you mean Dry"):
        read_table(path, "Dyr")


def test_a_damaged_workbook_is_refused(tmp_path):
    path = save(tmp_path, Wet=[["flow"], [9]])
    path.write_bytes(path.read_bytes()[:500])
    with pytest.raises(Invalid, match="damaged"):
        read_table(path)


@pytest.mark.parametrize("shown", ['0 "l/s"', r"0.0\ \l\/\s", '"Q = "0" l/s";-0'])
def test_a_unit_in_the_number_format_is_honoured(tmp_path, shown):
    table = read_table(save(tmp_path, [("A2", shown)], Flood=[["gauge"], [250]]))
    assert table.only_column_in("m3/s").numbers("m3/s") == [0.25]


def test_too_many_rows_are_counted_in_the_chosen_sheet_alone(tmp_path, monkeypatch):
    path = save(tmp_path, Long=[["flow"], *[[1]] * 1200], Short=[["flow"], [2]])
    assert read_table(path, "Short", most_rows=100).column("flow").numbers("m3/s") == [2]
    monkeypatch.delattr("surgelang.dsl.tables.layout.sheet_grids")
    with pytest.raises(Invalid, match="limit of 100"):
        read_table(path, "long", most_rows=100)
