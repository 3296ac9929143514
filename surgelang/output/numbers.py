"""Numbers, units and names as plots and reports show them."""

import math
import re
from collections.abc import Sequence

from surgelang.dsl.errors import printable

_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


def pretty_unit(unit: str) -> str:
    """m3/s as m³/s; nothing for a pure number."""
    raised = re.sub(r"(?<=[A-Za-z])-?\d+", lambda power: power[0].translate(_RAISED), unit)
    return "" if unit == "1" else printable(raised).replace(".", "·")


def significant(value: float, digits: int = 5) -> str:
    """Without an exponent, unless it is very large or small. The whole part is never rounded."""
    return f"{value:.0f}" if 10 ** (digits - 1) <= abs(value) < 1e12 else f"{value + 0.0:.{digits}g}"


def with_unit(text: str, unit: str) -> str:
    return f"{text} {pretty_unit(unit)}".rstrip()


def real_areas(areas: Sequence[float]) -> list[float]:
    """A hairline slot, which only carries the head of an empty chamber, does not count."""
    return [area for area in areas if area > 1e-5 * max(areas)]


def area_range(areas: Sequence[float]) -> str:
    real = real_areas(areas)
    return " to ".join(significant(each, 4) for each in sorted({min(real), max(real)})) + " m²" if real else ""


def within_range(value: float, low: float, high: float) -> str:
    """A value of a curve, to about a thousandth of its range: more digits would be noise."""
    scale = max(high - low, 1e-2 * max(abs(low), abs(high)))
    if scale < 1e-6 or scale > 1e9:
        return "0" if abs(value) < 1e-9 else f"{value:.3g}"
    decimals = max(0, (3 if scale >= 10 else 2) - math.floor(math.log10(scale)))
    return f"{value:z.{decimals}f}"


def spelled_out(name: str) -> str:
    """A name as words: upperLake as "upper lake", and unit1 or unit[1] as "unit 1"."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z\d])|[_.\[\]']", " ", name).split()
    return " ".join(word.lower() if k and word.istitle() and len(word) > 1 else word for k, word in enumerate(words))


def letters(place: int) -> str:
    """a to z for the places 0 to 25, and then aa, bb and so on."""
    return chr(ord("a") + place % 26) * (1 + place // 26)


def shortened(text: str, most: int = 36) -> str:
    text = printable(text)
    return text if len(text) <= most else f"{text[: most // 2 - 1]}…{text[-(most // 2) :]}"
