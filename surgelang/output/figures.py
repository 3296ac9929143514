"""Figures in one style, made without pyplot or a display. matplotlib is imported only when one is drawn."""

import io
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from surgelang.dsl.errors import Invalid, printable
from surgelang.files import write_whole

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Told apart by colour-blind readers too. Red is kept for limits and failures.
COLOURS = ("#0b62a4", "#d97a00", "#1b8a62", "#8e5aa8", "#3fa7d6", "#8a6240", "#c2609a", "#6b7a1e")
INK, MUTED, FAINT, RED, WATER = "#1f2933", "#616e7c", "#e1e5ea", "#c0271d", "#bcdcf5"
WIDTH = 7.2  # inches: the text width of an A4 page

# Without dates, the same result gives the same file.
_METADATA: dict[str, dict[str, Any]] = {
    "png": {},
    "svg": {"Date": None, "Creator": None, "Format": None, "Type": None},
    "pdf": {"CreationDate": None},
}


@contextmanager
def new_figure(width: float = WIDTH, height: float = 3.6) -> Iterator["Figure"]:
    """An empty figure, in inches. Draw inside the `with` block: the style holds there and nowhere else.

    Text is never read as mathtext, so a logarithmic axis needs a plain formatter.
    """
    from surgelang.output.style import StyledFigure, house_style

    with house_style():
        yield StyledFigure(figsize=(width, height), layout="constrained")


def axis_label(name: str, unit: str) -> str:
    return printable(f"{name} ({unit})" if unit and unit != "1" else name)


def check_suffix(path: str | os.PathLike[str] | None) -> None:
    """Refuse a kind of file that `save` cannot write."""
    if path is not None and _format(path) not in _METADATA:
        raise Invalid(f"cannot tell what kind of picture {path} is", hint="end its name with .png, .svg or .pdf")


def save(figure: "Figure", path: str | os.PathLike[str] | None) -> "Figure":
    """Write the figure whole or not at all, as its suffix says; with no path, write nothing."""
    if path is not None:
        check_suffix(path)
        write_whole(Path(path), rendered(figure, _format(path)))
    return figure


def rendered(figure: "Figure", kind: str) -> bytes:
    data = io.BytesIO()
    figure.savefig(data, format=kind, metadata=_METADATA[kind])
    return data.getvalue()


def _format(path: str | os.PathLike[str]) -> str:
    return Path(path).suffix.lower().removeprefix(".")
