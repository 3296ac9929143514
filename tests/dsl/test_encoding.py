import pytest

from surgelang.dsl.encoding import decode
from surgelang.dsl.errors import Invalid

JAPANESE = ['Real h "水位";', "時刻,流量(m3/s)", "サージタンクの水位", "Q流量", "ﾀﾝｸ水位", "t,H\n調圧水槽", "隧道"]
WESTERN = ['Real h "Höhe über Meer";', "débit (m³/s)", "Größe", "20 °C", "cheminée d’équilibre", "Año", "Ø 3 m", "ação"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp932"])
@pytest.mark.parametrize("text", JAPANESE)
def test_japanese(text, encoding):
    assert decode(f"// {text}\r\n".encode(encoding), "f") == f"// {text}\n"


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
@pytest.mark.parametrize("text", WESTERN)
def test_western(text, encoding):
    assert decode(f"{text}\r".encode(encoding), "f") == f"{text}\n"


def test_binary_data_is_refused():
    with pytest.raises(Invalid, match="not a text file"):
        decode(b"PK\x03\x04\x00\x00\x00\x00\x08", "f")
