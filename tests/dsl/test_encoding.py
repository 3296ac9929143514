import pytest

from surgelang.dsl.encoding import decode
from surgelang.dsl.errors import Invalid

JAPANESE = ['Real h "水位";', "時刻,流量(m3/s)", "サージタンクの水位", "Q流量", "ﾀﾝｸ水位", "t,H\n調圧水槽", "隧道"]
WESTERN = ['Real h "Höhe über Meer";', "débit (m³/s)", "Größe", "20 °C", "cheminée d’équilibre", "Año", "Ø 3 m", "ação"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp932"])
@pytest.mark.parametrize("text", JAPANESE)
def test_japanese(text, encoding):
    assert decode(f"// {text}\r\n".encode(encoding), "f").text == f"// {text}\n"


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
@pytest.mark.parametrize("text", WESTERN)
def test_western(text, encoding):
    assert decode(f"{text}\r".encode(encoding), "f").text == f"{text}\n"


def test_binary_data_is_refused():
    with pytest.raises(Invalid, match="not a text file"):
        decode(b"PK\x03\x04\x00\x00\x00\x00\x08", "f")


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        *(("gbk", text) for text in ("时间(s),流量(m3/s)", "t,流量", 'Real h "调压井水位";', "高程,面积", "日期,水位")),
        *(("cp950", text) for text in ("時間(s),流量(m3/s)", 'Real h "平壓塔水位";')),
        *(("cp949", text) for text in ("시간(s),유량(m3/s)", "t,수위", 'Real h "조압수조 수위";')),
        ("euc_jp", "サージタンクの水位"),
        *(
            (encoding, text)
            for encoding in ("cp1251", "koi8_r", "cp866")
            for text in ("Время, с;Расход, м3/с", 'Real h "уровень воды в резервуаре";')
        ),
    ],
)
def test_other_code_pages_are_read_and_named(encoding, text):
    found = decode(text.encode(encoding), "f")
    assert (found.text, found.doubtful) == (text, True)


def test_an_unknown_code_page_is_doubtful():
    assert decode("เวลา,ระดับน้ำ".encode("cp874"), "f").doubtful
    assert not decode("Größe,débit".encode("cp1252"), "f").doubtful
