"""The look of every figure. It is applied while one is built or drawn, so the user's own settings stay as they were."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from matplotlib import font_manager, rcsetup, style
from matplotlib.figure import Figure

from surgelang.output.figures import COLOURS, FAINT, INK, MUTED

_JAPANESE_FONTS = (
    "Noto Sans CJK JP", "Noto Sans JP", "Hiragino Sans", "Yu Gothic", "Meiryo", "MS Gothic", "IPAexGothic",
    "IPAGothic", "TakaoGothic", "VL Gothic", "Droid Sans Fallback", "Arial Unicode MS",
)  # fmt: skip


@cache
def _settings() -> dict[str, Any]:
    installed = set(font_manager.get_font_names())  # matplotlib complains of each family that it cannot find
    return {
        "font.family": ["DejaVu Sans", *[name for name in _JAPANESE_FONTS if name in installed][:1], "sans-serif"],
        "font.sans-serif": ["DejaVu Sans", "Arial"],
        "font.size": 8,
        "text.parse_math": False,
        "text.color": INK,
        "axes.prop_cycle": rcsetup.cycler(color=COLOURS),
        "axes.edgecolor": MUTED,
        "axes.labelcolor": INK,
        "axes.linewidth": 0.6,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.grid": True,
        "axes.axisbelow": True,
        "axes.titlesize": 9,
        "axes.titlelocation": "left",
        "axes.formatter.useoffset": False,
        "grid.color": FAINT,
        "grid.linewidth": 0.5,
        "xtick.color": MUTED,
        "ytick.color": MUTED,
        "lines.linewidth": 1.3,
        "legend.frameon": False,
        "figure.titlesize": 10,
        "savefig.dpi": 160,
        "svg.fonttype": "none",  # text stays text, in the fonts of whoever opens the file
        "svg.hashsalt": "surgelang",
    }


@contextmanager
def house_style() -> Iterator[None]:
    with style.context(["default", _settings()]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        yield


class StyledFigure(Figure):
    """Keeps the style when it is drawn later, as ticks are made only then, and shows itself in a notebook."""

    def draw(self, renderer: Any) -> None:
        with house_style():
            super().draw(renderer)

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with house_style():
            super().savefig(*arguments, **options)

    def _repr_png_(self) -> bytes:
        data = io.BytesIO()
        self.savefig(data, format="png", dpi=110)
        return data.getvalue()
