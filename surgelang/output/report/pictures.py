"""Figures as parts of a page."""

import re
from typing import NamedTuple

from markupsafe import Markup
from matplotlib.figure import Figure

from surgelang.output.figures import rendered


class Picture(NamedTuple):
    svg: Markup
    caption: str = ""


def inline(figure: Figure) -> Markup:
    """matplotlib escapes the text. The ids of its groups go, since they would repeat from one figure to the next."""
    svg = rendered(figure, "svg").decode()
    svg = re.sub(r' xmlns(?::xlink)?="[^"]*"', "", svg[svg.index("<svg") :], count=2)
    return Markup(re.sub(r'<g id="[^"]*"', "<g", svg))
