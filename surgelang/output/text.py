"""Numbers and tables for a terminal."""

import math
from collections.abc import Sequence

from surgelang.dsl.errors import display_width, printable


def figure(value: float | None, decimals: int = 3) -> str:
    """Millimetres for a level, and three significant digits for what is far smaller or larger."""
    if value is None or math.isnan(value):
        return ""
    if abs(value) < 1e-9:
        value = 0.0
    return f"{value:.{decimals}f}" if value == 0 or 10.0 ** (1 - decimals) <= abs(value) < 1e9 else f"{value:.2e}"


def seconds(time: float | None, span: float) -> str:
    """An instant, to about a ten-thousandth of the run."""
    return "" if time is None else f"{time:.{max(1, 3 - math.floor(math.log10(span or 1)))}f}"


def table(header: Sequence[str], rows: Sequence[Sequence[str]], align: str) -> str:
    """`align` has a `<` or `>` for each column."""
    lines = [[printable(cell) for cell in line] for line in (header, *rows)]
    widths = [max(map(display_width, column)) for column in zip(*lines, strict=True)]

    def padded(cell: str, width: int, side: str) -> str:
        padding = " " * (width - display_width(cell))
        return cell + padding if side == "<" else padding + cell

    return "\n".join("  ".join(map(padded, line, widths, align)).rstrip() for line in lines)
