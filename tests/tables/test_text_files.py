"""However a table is saved as text, it gives the same numbers, or an error that names the row."""

import math

import pytest

from surgelang.dsl.errors import Invalid
from surgelang.dsl.tables import read_seconds, read_table

CLEAN = "time,flow\n0,1200.5\n1800,-2.25\n3600,0\n"
SAME = {
    "clean": CLEAN,
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": "time [h]   flow [m3/s]\n  0   1200.5\n0.5  -2.25\n  1      0\n",
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "quoted commas": 'time,flow\n0,"1200,5"\n1800,"-2,25"\n3600,0',
    "thousands points": "time;flow\n0;1.200,5\n1.800;-2,25\n3.600;0",
    "thousands commas": 'time,flow\n0,"1,200.5"\n"1,800",-2.25\n"3,600",0',
    "thousands spaces": "time;flow\n0;1\u00a0200,5\n1 800;−2,25\n3'600;0",
    "full width": "time,flow\n０,１２００．５\n1.8E+03,-2.25\n3600,0",
    "titles": "sep=,\nFlood of 1954, left bank\nStation:,12\nExported,2024-01-31\n\n" + CLEAN,
    "comments": "# gauge 12\ntime,flow\n0,1200.5\n# 900,7\n1800,-2.25\n3600,0",
    "names in a comment": "# time flow\n0 1200.5\n1800 -2.25\n3600 0",
    "blank rows and notes": "time,flow,\n\n0,1200.5,\n,,\n1800,-2.25,\n3600,0,\n\nSource: gauge 12\n",
    "case and order": "note, FLOW , Time\na,1200.5,0\n,-2.25,1800\nb,0,3600",
    "units": "Time (min),Flow [L/s]\n0,1200500\n30,-2250\n60,0",
    "bare units": "time in h,flow_l_s\n0,1200500\n0.5,-2250\n1,0",
    "units row": "Storm of 24 h\ntime,flow\nh,m³/s\n0,1200.5\n0.5,-2.25\n1,0",
    "one unit in a row": "time,flow\n[min],\n0,1200.5\n30,-2.25\n60,0",
    "units inside names": "Time_min,Flow_l_s_Avg\n0,1200500\n30,-2250\n60,0",
    "units in words": 'Time in hours,"Flow, litres per second"\n0,1200500\n0.5,-2250\n1,0',
    "units run into names": "TimeHours,FlowLPS\n0,1200500\n0.5,-2250\n1,0",
    "a multiplier": "time,flow (×10³ m³/s)\n0,1.2005\n1800,-0.00225\n3600,0",
    "columns of units": "time,unit,flow,UOM\n0,min,1200500,l/s\n30,min,-2250,l/s\n60,min,0,l/s",
    "harmless flags": "time,flow,flag\n0,1200.5,A\n1800,-2.25,P\n3600,0,A:e",
    "units in cells": "time,flow\n0 h,1200.5\n30 min,-2.25\n1 h,0",
}
REFUSED = [
    ("time;flow\n0;950\n10;1.200", 3, "could be 1.2 or 1200"),
    ('time,flow\n0,"1,200"', 2, "could be 1.2 or 1200"),
    ("time;flow\n0;1.5\n10;2,5", 3, "decimal comma"),
    ("time,flow\n0,1\n10,2,5", 3, "more cells"),
    ("time,flow\n0,1\n10,", 3, "has no value"),
    ("time,flow\n0,1\n10,about 2", 3, "not a number"),
    ("time,flow\n0,1\n10,10²", 3, "not a number"),
    ("time,flow\n0,1\n10,inf", 3, "not a number"),
    ("time,flow\n0,1\n10,1e999", 3, "too large"),
    ("time,flow\n0,1\n10,-9999", 3, "missing value"),
    ("time,flow\n0,1\n10,2 l/s", 3, "another unit"),
    ("time,flow\n0,1\n10,2\nlost,lost", 4, "not a number"),
    ("time,flow\n0,1\n\ntime,flow\n10,2", 4, "both above it"),
    ("time,flow,note\n0,1,\n10,2,\n10,3,Total", 4, "sums up"),
    ('time,flow,note\n0,1,"a\n10,2,b', 2, "not closed"),
    ("time,flow [m]\n0,1", 1, "cannot be converted to m3/s"),
    ("time,flow [buckets]\n0,1", 1, "not a known unit"),
    ("time,flow [l/s]\ns,m3/s\n0,1", 2, "another unit below"),
    ("Flows in l/s\ntime,flow\n0,1", 1, "mentions l/s"),
    ("[h],[l/s]\ntime,flow\n1,1", 1, "mentions h"),
    ("time,flow,other,unit\n0,1,2,cfs", 2, "mentions cfs"),
    ("time,flow [m3/s],UOM\n0,1,cfs", 2, "is in m3/s, and row 2 mentions cfs"),
    ("time,flow,UOM\n0,1,cfs\n5,1,m3/s", 2, "mentions"),
    ("time,flow,UOM\n0,1,buckets", 1, "not a known unit"),
    ("time,flow,Einheit\n0,1,ft", 1, "cannot be converted"),
    ("Discharge in cubic feet per second\ntime,flow\n0,1", 1, "mentions cubic feet per second"),
    ("Flows (1000 m3/s)\ntime,flow\n0,1", 1, "mentions 1000 m3/s"),
    ("Расход, л/с\ntime,flow\n0,1", 1, "mentions л/с"),
    ("time,flow\n0,1\n10,-999999", 3, "missing value"),
    ("time,flow\n0,1\n10,-32768", 3, "missing value"),
    ("time,flow\n0,500\n10,-99.99\n20,0", 3, "missing value"),
    ("time;flow\n0;1,5\n10;-99,9", 3, "missing value"),
    ("time,flow\n0,3\n10,99999.999", 3, "missing value"),
    ("time,flow\n0,3\n10,3.4028235e38", 3, "missing value"),
    ("time,flow,属性\n0,1,\n10,0.00,$", 3, r"flagged \$"),
    ("time,flow,x\n0,1,\n10,0,Bad", 3, "flagged Bad"),
    ("time,flow,level,Quality\n0,1,5,G\n10,0,5,M", 3, "flagged M"),
    ("stamp,flow\nQ1 2024,1", 2, "not a date or a clock time"),
    ("x,flow\n0,1", 1, "no column is called time"),
    ("time,Flow [l/s],FLOW\n0,1,2", 1, "2 columns are called flow"),
    ("time,flwo\n0,1", 1, "did you mean flwo"),
    ("0,1\n10,2", 1, "no names"),
    ("time,flow", 1, "no rows"),
    ("", 1, "empty"),
]


@pytest.fixture
def read(tmp_path):
    def save_and_read(text, encoding="utf-8"):
        (tmp_path / "data.csv").write_bytes(text.encode(encoding))
        return read_table(tmp_path / "data.csv")

    return save_and_read


def hydrograph(table):
    return read_seconds(table), table.column("flow", "m3/s").numbers("m3/s")


@pytest.mark.parametrize("form", SAME)
def test_each_form_gives_the_same_numbers(read, form):
    assert hydrograph(read(SAME[form])) == ([0, 1800, 3600], [1200.5, -2.25, 0])


@pytest.mark.parametrize(("text", "line", "cause"), REFUSED)
def test_what_could_be_misread_is_refused(read, text, line, cause):
    with pytest.raises(Invalid, match=cause) as caught:
        hydrograph(read(text))
    assert caught.value.line == line
    assert caught.value.file.endswith("data.csv")


@pytest.mark.parametrize(
    ("name", "unit", "encoding"),
    [("Débit", "m³/s", each) for each in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252")]
    + [("Q", "m³/s", "cp1252"), ("流量", "ｍ3/秒", "cp932"), ("流量", "㎥/s", "utf-8")],
)
def test_encodings(read, name, unit, encoding):
    assert read(f"t,{name} ({unit})\n0,2.5", encoding).column(name).numbers("m3/s") == [2.5]


@pytest.mark.parametrize(
    ("written", "wanted", "size"),
    [
        ("cm", "m", 0.01),
        ("FT", "m", 0.3048),
        ("m a.s.l.", "m", 1),
        ("ft NAVD88", "m", 0.3048),
        ("feet above NGVD 1929", "m", 0.3048),
        ("m AHD", "m", 1),
        ("mH2O", "m", 1),
        ("м3/с", "m3/s", 1),
        ("cubic metres per hour", "m3/s", 1 / 3600),
        ("ha", "m2", 1e4),
        ("m3 h-1", "m3/s", 1 / 3600),
        ("cfs", "m3/s", 0.028316846592),
        ("ML/d", "m3/s", 1000 / 86400),
        ("MW", "W", 1e6),
        ("%", "1", 0.01),
        ("s/m(1/3)", "s/m(1/3)", 1),
        ("rad", "deg", 180 / math.pi),
    ],
)
def test_units_are_converted(read, written, wanted, size):
    assert read(f"x [{written}]\n2").column("x").numbers(wanted) == pytest.approx([2 * size], rel=1e-12)


def test_a_name_that_ends_like_a_unit_has_none(read):
    table = read("level_in,level_min,T_d\n1,2,3")
    assert [table.column(name, "m").numbers("m") for name in ("level_in", "level_min")] == [[1], [2]]
    assert table.columns[2].literals("s") == [3]


def test_a_record_may_have_gaps(read):
    levels = read("time,level\n0,1\n1,\n2,n/a\n3,4").column("level").numbers("m", gaps=True)
    assert levels == pytest.approx([1, math.nan, math.nan, 4], nan_ok=True)


def test_cases_hold_literals(read):
    table = read('case,reach[2].length [km],k[1,2],on,times [min]\n#1,1.5,3.0,TRUE,{0, 1}\nbase,,4,false,"{0,2}"')
    label, length, k, on, times = table.columns
    assert [length.name, k.name] == ["reach[2].length", "k[1,2]"]
    assert label.texts() == ["#1", "base"]
    assert length.literals("m") == [1500, None]
    assert repr(k.literals("") + on.literals("")) == "[3, 4, True, False]"
    assert times.literals("s") == [[0, 60], [0, 120]]


@pytest.mark.parametrize("levels", [[998.2, 999.9, 1001], [-100.4, -99.99, -99.5], [950, 9999, 4000]])
def test_a_reading_among_its_like_is_no_mark(read, levels):
    assert read("\n".join(["level", *map(str, levels)])).column("level").numbers("m") == levels


def test_a_record_leaves_out_marked_and_flagged_rows_and_names_them(read):
    column = read("time,level [m],qc\n0,1,0\n1,-99.99,0\n2,0,bad\n3,4,7\n4,5,0").column("level")
    assert column.numbers("m", gaps=True) == pytest.approx([1, math.nan, math.nan, 4, 5], nan_ok=True)
    assert [each.message for each in column.clues.sources.warnings()] == [
        "column level is flagged 7 in row 5",
        "column level has a mark or a flag for a missing value in rows 3, 4, which is left out",
    ]


@pytest.mark.parametrize(
    ("name", "cause"), [("Abs Pres, kPa", "kPa, which cannot be converted"), ("Level at foot", "mentions foot")]
)
def test_a_unit_in_a_name_that_may_be_misread_is_refused(read, name, cause):
    with pytest.raises(Invalid, match=cause):
        read(f'time,"{name}"\n0,2').column(name, "m").numbers("m")


def test_a_missing_column_names_the_guessed_encoding(read):
    with pytest.raises(Invalid, match="if the encoding is GBK"):
        read("时间,水位\n0,1", "gbk").column("flow")


def test_too_many_rows_are_refused_before_they_are_read(tmp_path, monkeypatch):
    (tmp_path / "long.csv").write_text("time,flow\n" + "0,1\n" * 1200)
    assert len(read_table(tmp_path / "long.csv", most_rows=1200).spans) == 1200
    with pytest.raises(Invalid, match="limit of 1,199"):
        read_table(tmp_path / "long.csv", most_rows=1199)
    monkeypatch.delattr("surgelang.dsl.tables.layout.text_grid")
    with pytest.raises(Invalid, match="limit of 100"):
        read_table(tmp_path / "long.csv", most_rows=100)
