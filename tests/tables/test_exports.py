"""The layouts of agencies and loggers. All figures are made up."""

import pytest

from surgelang.dsl.tables import read_seconds, read_table

FOOT = 0.3048
USGS = """# U.S. Geological Survey
#    TS_ID       Parameter Description
#    40346       00060     Discharge, cubic feet per second
#    40347       72020     Elevation above NGVD 1929, feet
#
agency_cd|site_no|datetime|tz_cd|40346_00060|40346_00060_cd|40347_72020|40347_72020_cd
5s|15s|20d|6s|14n|10s|14n|10s
USGS|00000001|2024-03-10 01:45|EST|100|A|10|A
USGS|00000001|2024-03-10 03:00|EDT|250|P|20|P
""".replace("|", "\t")
TOA5 = """"TOA5","Intake","CR1000X","12342","CR1000X.Std.03.02","CPU:Intake.CR1X","2438","Min15"
"TIMESTAMP","RECORD","Temp","Lvl_Avg"
"TS","RN","Deg C","cm"
"","","Smp","Avg"
"2024-05-01 00:00:00",0,4.1,9300
"2024-05-01 00:15:00",1,"NAN",9301
"""
HOBO = """"Plot Title: Shaft"
"#","Date Time, GMT-05:00","Abs Pres, kPa (LGR S/N: 1, SEN S/N: 1)","Level, feet (LGR S/N: 1)","Stopped (LGR S/N: 1)"
1,03/04/26 11:45:00 PM,101.2,100,
2,03/04/26 11:50:12 PM,,,Logged
3,03/04/26 11:59:00 PM,101.3,250,
4,03/05/26 12:15:00 AM,101.3,180,Logged
"""
STATION = "水系名,甲川\n河川名,甲川\n観測所名,乙\n観測所記号,0000000000001\n#\n"
DAM = f"""リアルタイムダム諸量一覧表\n{STATION}#年月日,時刻,貯水量,貯水量属性,流入量,流入量属性,貯水率,貯水率属性
#属性　$:欠測 -:未受信
2014/05/31,23:50,158020, ,9.94, ,0.0,-
2014/05/31,24:00,158021, ,8.56, ,89.7, \n"""
HOURS = f"""時刻流量月表検索結果\n{STATION}#  フラグの意味： *:暫定値, $:欠測, #:閉局, -:未登録
,{",".join(f"{hour}時," for hour in range(1, 25))}
2023/01/01,{",".join(f"{hour}.5, " for hour in range(1, 25))}
2023/01/02,25.5,*,{",".join(["-9999.00,-"] * 23)}
"""
DAYS = f"""日水位年表検索結果\n{STATION},{",".join(f"{day}日データ,{day}日フラグ" for day in range(1, 32))}
2023年
2月,{",".join(f"{day}.5, " for day in range(1, 29))}
3月,29.5,
"""


@pytest.mark.parametrize(
    ("text", "name", "unit", "times", "values"),
    [
        (USGS, "40346_00060", "m3/s", [0, 900], [100 * FOOT**3, 250 * FOOT**3]),
        (USGS, "40347_72020", "m", [0, 900], [10 * FOOT, 20 * FOOT]),
        (USGS[USGS.index("agency_cd") :], "40346_00060", "m3/s", [0, 900], [100 * FOOT**3, 250 * FOOT**3]),
        (TOA5, "Lvl_Avg", "m", [0, 900], [93, 93.01]),
        (HOBO, "Level", "m", [0, 840, 1800], [100 * FOOT, 250 * FOOT, 180 * FOOT]),
        (DAM, "流入量", "m3/s", [0, 600], [9.94, 8.56]),
        (DAM, "貯水量", "m3", [0, 600], [158020e3, 158021e3]),
        (HOURS, "流量", "m3/s", [3600 * k for k in range(25)], [k + 1.5 for k in range(25)]),
        (DAYS, "水位", "m", [86400 * k for k in range(29)], [k + 1.5 for k in range(29)]),
    ],
    ids=["USGS flow", "USGS level", "USGS bare", "TOA5", "HOBO", "dam inflow", "dam volume", "hours", "days"],
)
def test_an_export_is_read_as_it_is(tmp_path, text, name, unit, times, values):
    (tmp_path / "export.dat").write_bytes(text.replace("\n", "\r\n").encode("cp932"))
    table = read_table(tmp_path / "export.dat")
    assert read_seconds(table) == times
    assert table.column(name, unit).numbers(unit) == pytest.approx(values)
    assert table.only_column_in(unit).place == table.column(name, unit).place
    assert not table.columns[0].clues.sources.warnings()
