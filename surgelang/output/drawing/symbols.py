"""The symbols of a schematic. Lengths are in points."""

from collections.abc import Sequence
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.patches import Circle, Polygon

from surgelang.output.figures import COLOURS, INK, MUTED, WATER

Points = Sequence[tuple[float, float]]
BODY = 15  # half the width of a tank
REACH = 19  # half the length of the longest symbol


class Pen(NamedTuple):
    """Draws around an origin. The symbol's own x axis points along `flow`."""

    axes: Axes
    x: float = 0
    y: float = 0
    flow: tuple[int, int] = (1, 0)

    def _placed(self, points: Points) -> Points:
        dx, dy = self.flow
        return [(self.x + dx * u + dy * v, self.y + dy * u + abs(dx) * v) for u, v in points]

    def line(self, *points: tuple[float, float], colour: str = INK, width: float = 1.0) -> None:
        style = {"ec": colour, "lw": width, "joinstyle": "miter", "capstyle": "butt"}
        self.axes.add_artist(Polygon(self._placed(points), closed=False, fill=False, **style))

    def polygon(self, *points: tuple[float, float], fill: str = "white", edge: str = INK) -> None:
        self.axes.add_artist(Polygon(self._placed(points), fc=fill, ec=edge, lw=0.9))

    def box(self, left: float, bottom: float, right: float, top: float, fill: str = "white", edge: str = INK) -> None:
        self.polygon((left, bottom), (right, bottom), (right, top), (left, top), fill=fill, edge=edge)

    def circle(self, radius: float, fill: str = "white") -> None:
        self.axes.add_artist(Circle((self.x, self.y), radius, fc=fill, ec=INK, lw=0.9))

    def arrow(self, tip: float, colour: str = INK) -> None:
        self.polygon((tip, 0), (tip - 5, 2.2), (tip - 5, -2.2), fill=colour, edge="none")


def draw_link(pen: Pen, symbol: str) -> None:
    """A two-ended component, over its wire. An arrow shows which way its flow counts as positive."""
    match symbol:
        case "tunnel" | "channel":
            pen.box(-REACH, -4.5, REACH, 4.5, WATER, "none")
            pen.line((-REACH, -4.5), (REACH, -4.5))
            pen.line((-REACH, 4.5), (REACH, 4.5), colour=INK if symbol == "tunnel" else COLOURS[0])
            pen.line((-7, 0), (3, 0), width=0.7)
            pen.arrow(7)
            return
        case "inflow" | "outflow":
            pen.polygon((-12, 3), (3, 3), (3, 7), (12, 0), (3, -7), (3, -3), (-12, -3), fill=WATER)
            return
        case "wall":
            pen.box(-2, -8, 2, 8, INK)
            return
        case "port":
            for side in (1, -1):
                pen.polygon((0, 2 * side), (-3, 8 * side), (3, 8 * side), fill=INK)
        case "weir":
            pen.polygon((-6, -8), (-6, 5), (-2, 5), (7, -8), fill="#aab4be")
            pen.line((-10, 7.5), (-2, 7.5), (2, 5), (6, -1), colour=COLOURS[0])
        case "valve":
            pen.polygon((-8, -6), (8, 6), (8, -6), (-8, 6))
        case "loss":
            pen.box(-8, -2, 8, 2, "white", "none")
            pen.line((-8, 0), (-6, 5), (-2, -5), (2, 5), (6, -5), (8, 0))
        case "pump":
            pen.circle(8)
            pen.polygon((-4, 6.5), (7.5, 0), (-4, -6.5), fill=WATER)
        case "turbine":
            pen.circle(8, WATER)
            for u, v in ((8, 0), (4, 6.9), (-4, 6.9)):
                pen.line((u, v), (-u, -v), width=0.7)
        case _:
            pen.box(-10, -7, 10, 7, "#f0f2f5")
    pen.arrow(REACH - 1, MUTED)


def draw_body(pen: Pen, symbol: str, height: float, closed: bool) -> None:
    """A tank, a lake or a box, with the origin in the middle of its bottom."""
    if symbol not in ("tank", "reservoir"):
        pen.box(-BODY, 0, BODY, height, "#f0f2f5")
        return
    surface = height / 2 if closed else height - 8
    if symbol == "tank":
        pen.box(-BODY, 0, BODY, height, "white", "none")
        pen.box(-BODY, 0, BODY, surface, WATER, "none")
        pen.line((-BODY, height), (-BODY, 0), (BODY, 0), (BODY, height), width=1.2)
        pen.line((-BODY, surface), (BODY, surface), colour=COLOURS[0], width=0.8)
        if closed:
            pen.line((-BODY, height - 1), (-BODY, height), (BODY, height), (BODY, height - 1), width=1.2)
    else:
        pen.polygon((-BODY - 5, surface), (-BODY + 3, 0), (BODY - 3, 0), (BODY + 5, surface), fill=WATER, edge="none")
        pen.line((-BODY - 5, surface), (BODY + 5, surface), colour=COLOURS[0], width=0.8)
        pen.line((-BODY - 6, surface + 3), (-BODY + 3, 0), (BODY - 3, 0), (BODY + 6, surface + 3), width=1.2)
    pen.polygon((0, surface), (-3, surface + 4.5), (3, surface + 4.5), fill=COLOURS[0], edge="none")
