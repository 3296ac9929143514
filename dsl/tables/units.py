"""Units as people spell them in headings. The unit that is wanted tells what a spelling such as "H" must mean."""

import math
import re
import unicodedata
from functools import cache


def _spelt(*groups: tuple[str, float]) -> dict[str, float]:
    return {spelling: size for spellings, size in groups for spelling in spellings.split()}


_FOOT, _GALLON = 0.3048, 0.003785411784
_TIME = _spelt(
    ("s sec secs second seconds sek 秒", 1),
    ("ms msec", 1e-3),
    ("min mins minute minutes 分", 60),
    ("h hr hrs hour hours std 時 時間", 3600),
    ("d day days 日", 86400),
)
_LENGTH = _spelt(
    ("m metre metres meter meters", 1),
    ("masl mamsl mAOD mNN mNHN müM müNN müNHN moh msnm mslm mNGF ELm TPm mH2O mWS mwc", 1),  # above a datum, or of head
    ("mm", 1e-3),
    ("cm", 1e-2),
    ("km", 1e3),
    ("ft foot feet ftasl", _FOOT),
    ("in inch inches", _FOOT / 12),
)
_AREA = _spelt(
    ("m2 sqm", 1),
    ("cm2", 1e-4),
    ("ha hectare hectares", 1e4),
    ("km2 sqkm", 1e6),
    ("ft2 sqft", _FOOT**2),
    ("ac acre acres", 43560 * _FOOT**2),
)
_VOLUME = _spelt(
    ("m3 cum", 1),
    ("l L litre litres liter liters dm3", 1e-3),
    ("ml mL cm3", 1e-6),
    ("ML Ml", 1e3),
    ("hm3", 1e6),
    ("ft3 cuft", _FOOT**3),
    ("acft acreft acre-ft", 43560 * _FOOT**3),
    ("USgal", _GALLON),
)


def _per_time(amounts: dict[str, float]) -> dict[str, float]:
    return {f"{amount}/{time}": size / span for amount, size in amounts.items() for time, span in _TIME.items()}


_QUANTITIES = (
    _TIME,
    _LENGTH,
    _AREA,
    _VOLUME,
    _per_time(_LENGTH),
    _per_time(_VOLUME) | _spelt(("m3s cms cumec cumecs", 1), ("lps", 1e-3), ("cfs cusec cusecs", _FOOT**3)),
    _spelt(("1 -", 1), ("% percent", 1e-2), ("‰", 1e-3)),
    _spelt(("W", 1), ("mW", 1e-3), ("kW", 1e3), ("MW", 1e6), ("GW", 1e9)),
    _spelt(("Pa", 1), ("hPa mbar", 1e2), ("kPa", 1e3), ("bar", 1e5), ("MPa", 1e6), ("psi", 6894.757293168)),
    _spelt(("rad", 1), ("deg ° degree degrees", math.pi / 180)),
    _spelt(("rad/s", 1), ("rpm rev/min", math.pi / 30)),
    _spelt(("kg", 1), ("t", 1e3)),
)
_SPELLINGS = {spelling.lower() for sizes in _QUANTITIES for spelling in sizes}


@cache
def factor(written: str, wanted: str) -> float | None:
    """What turns a number in the written unit into one in the wanted unit; None if nothing known does."""
    if _plain(written) == _plain(wanted):
        return 1.0
    for sizes in _QUANTITIES:
        if _plain(wanted) in sizes and (size := _size(_plain(written), sizes)):
            return size / sizes[_plain(wanted)]
    return None


def is_unit(written: str) -> bool:
    return _plain(written).lower() in _SPELLINGS


def _plain(text: str) -> str:
    """m³ s⁻¹, m^3/s and m3.s-1 are all m3/s."""
    text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("^", "").replace("**", "").strip()
    text = re.sub(r"[ .·*]([A-Za-z]+)-1$| per ([A-Za-z]+)$", lambda match: f"/{match[1] or match[2]}", text)
    if re.fullmatch(r"m[ .·*]s", text):  # a product, not milliseconds
        return "m*s"
    return re.sub(r"[ .·*]", "", text)


def _size(spelling: str, sizes: dict[str, float]) -> float | None:
    if spelling in sizes:
        return sizes[spelling]
    in_any_case = {size for known, size in sizes.items() if known.lower() == spelling.lower()}
    return in_any_case.pop() if len(in_any_case) == 1 else None
