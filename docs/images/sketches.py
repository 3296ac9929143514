"""A sketch of each kind of tank, with the names of its parameters. The drawing area is 10 by 7.5."""

from collections.abc import Callable

from matplotlib.axes import Axes
from matplotlib.patches import Polygon, Rectangle

from surgelang.output.figures import COLOURS, INK, WATER

Points = list[tuple[float, float]]
_TUNNEL = 0.8  # its crown


class Sketch:
    def __init__(self, axes: Axes) -> None:
        self.axes = axes
        axes.set(xlim=(0, 10), ylim=(-0.1, 7.4), aspect="equal")
        axes.set_axis_off()

    def wall(self, *points: tuple[float, float]) -> None:
        self.axes.plot(*zip(*points, strict=True), color=INK, lw=1.5)

    def water(self, outline: Points, level: float) -> None:
        patch = self.axes.add_patch(Polygon(outline, color=WATER, lw=0))
        patch.set_clip_path(Rectangle((0, 0), 10, level, transform=self.axes.transData))

    def shaft(self, left: Points, right: Points, level: float) -> None:
        """Two walls, which rise from the tunnel's crown."""
        self.water([(0, 0), (10, 0), (10, _TUNNEL), (0, _TUNNEL)], _TUNNEL)
        self.water([*left, *right[::-1]], level)
        self.wall((0, 0), (10, 0))
        self.wall((0, _TUNNEL), *left)
        self.wall((10, _TUNNEL), *right)

    def level(self, name: str, x: float, z: float, to: float) -> None:
        """A level, with its leader from x to its name."""
        self.axes.plot([x, to], [z, z], color=COLOURS[0], lw=0.6, ls=":")
        self.axes.text(to, z, f" {name} ", color=COLOURS[0], va="center", ha="left" if to > x else "right")

    def across(self, name: str, left: float, right: float, z: float) -> None:
        """An area."""
        arrow = {"arrowstyle": "<->", "color": COLOURS[1], "shrinkA": 0, "shrinkB": 0, "mutation_scale": 7}
        self.axes.annotate("", (left, z), (right, z), arrowprops=arrow)
        self.axes.text((left + right) / 2, z + 0.15, name, color=COLOURS[1], ha="center", va="bottom")

    def point(self, name: str, at: tuple[float, float], text_at: tuple[float, float]) -> None:
        arrow = {"arrowstyle": "-", "color": COLOURS[1], "lw": 0.6}
        self.axes.annotate(name, at, text_at, color=COLOURS[1], arrowprops=arrow, ha="center", va="center")


def _upright(x: float, top: float) -> Points:
    return [(x, _TUNNEL), (x, top)]


def _on_neck(neck: float, x: float, top: float, floor: float = 1.8) -> Points:
    return [(neck, _TUNNEL), (neck, floor), (x, floor), (x, top)]


def simple(sketch: Sketch) -> None:
    sketch.shaft(_upright(3, 6.8), _upright(6, 6.8), 4.4)
    sketch.across("area", 3, 6, 5.3)
    for name, z in (("rim", 6.8), ("level", 4.4), ("floor", 1.4)):
        sketch.level(name, 6, z, 7)


def throttled(sketch: Sketch) -> None:
    sketch.shaft(_on_neck(4.2, 3, 6.8), _on_neck(4.8, 6, 6.8), 4.4)
    sketch.across("area", 3, 6, 5.3)
    sketch.point("Port:\narea, Cd", (4.5, 1.3), (1.4, 2.2))
    for name, z in (("rim", 6.8), ("level", 4.4), ("floor", 1.8)):
        sketch.level(name, 6, z, 7)


def differential(sketch: Sketch) -> None:
    sketch.shaft(_upright(3, 7), _upright(4.2, 1.8), 5.2)
    sketch.water([(3, 1), (4.2, 1), (4.2, 6), (3, 6)], 5.2)
    sketch.water([(4.2, 1.8), (7.6, 1.8), (7.6, 7), (4.2, 7)], 3.8)
    sketch.wall((4.2, 1.8), (7.6, 1.8), (7.6, 7))
    sketch.wall((4.2, 2.3), (4.2, 6))
    sketch.point("Riser:\narea", (3.6, 4.5), (1.4, 5))
    sketch.point("Port:\narea, Cd", (4.2, 2.05), (1.4, 2.4))
    sketch.across("Chamber:\narea", 4.2, 7.6, 4.3)
    sketch.level("crest,\n width", 4.2, 6, 7.8)
    sketch.level("floor", 7.6, 1.8, 7.8)


def shaped(sketch: Sketch) -> None:
    right = [(2.4, _TUNNEL), (2.4, 1.6), (5.6, 1.6), (5.6, 2.8), (2.4, 2.8), (2.4, 5.2), (6.4, 5.2), (6.4, 7)]
    sketch.shaft(_upright(1, 7), right, 4)
    sketch.across("areas[4]", 1, 5.6, 1.9)
    sketch.across("areas[8]", 1, 6.4, 5.9)
    for name, x, z in (("2, 3", 5.6, 1.6), ("4, 5", 5.6, 2.8), ("6, 7", 6.4, 5.2), ("8", 6.4, 7)):
        sketch.level(f"levels[{name}]", x, z, 6.5)


def weir(sketch: Sketch) -> None:
    sketch.shaft(_upright(2, 7), _upright(3.2, 4), 3)
    sketch.wall((3.2, 4), (7.6, 4), (7.6, 7))
    sketch.wall((3.2, 4.4), (3.2, 5.8))
    sketch.across("Chamber: area", 3.2, 7.6, 4.7)
    sketch.point("Port: area,\nCd, sill", (3.2, 4.2), (5.6, 2.4))
    sketch.point("Riser:\narea", (2.6, 2.4), (0.9, 3))
    sketch.level("crest,\n width", 3.2, 5.8, 7.8)
    sketch.level("floor", 7.6, 4, 7.8)


def spilling(sketch: Sketch) -> None:
    sketch.shaft(_upright(2, 7), _upright(5, 5.4), 5.4)
    sketch.water([(2, 5.3), (5, 5.4), (5.6, 4.8), (5.9, 3.2), (6.3, 3.2), (6.1, 5.1), (5.2, 6), (2, 6)], 7)
    sketch.across("area", 2, 5, 3)
    sketch.level("crest,\n width", 5, 5.4, 7)


def closed(sketch: Sketch) -> None:
    left, right = ([*_on_neck(neck, x, 4.4), (vent, 4.4), (vent, 7)] for neck, x, vent in ((4, 1, 4.1), (5, 7, 4.9)))
    sketch.shaft(left, right, 3)
    sketch.across("area", 1, 7, 3.3)
    sketch.point("ventArea", (4.5, 6), (2, 6.2))
    sketch.level("roof", 7, 4.4, 7.6)
    sketch.level("floor", 7, 1.8, 7.6)


def air(sketch: Sketch) -> None:
    sketch.shaft([*_on_neck(3.4, 1, 6), (3.8, 6.8)], [*_on_neck(4.2, 6.6, 6), (3.8, 6.8)], 3.8)
    sketch.across("area", 1, 6.6, 2.4)
    sketch.axes.text(3.8, 5, "airVolume", color=COLOURS[1], ha="center")
    sketch.level("restLevel", 6.6, 3.8, 7)
    sketch.level("floor", 6.6, 1.8, 7)


def sloping(sketch: Sketch) -> None:
    sketch.shaft([(0.8, _TUNNEL), (5.8, 6.8)], [(2.8, _TUNNEL), (7.8, 6.8)], 4.4)
    sketch.axes.plot([4.9, 6.08], [5.72, 4.74], color=COLOURS[1], lw=1)
    sketch.point("crossSection", (5.3, 5.4), (2.4, 6))
    sketch.point("angle", (3.3, 1), (5.2, 1.6))
    sketch.level("level", 5.8, 4.4, 7.8)
    sketch.level("rim", 7.8, 6.8, 8.2)


def one_way(sketch: Sketch) -> None:
    sketch.shaft(_on_neck(3.7, 2.5, 6.8, 2.8), _on_neck(4.3, 5.5, 6.8, 2.8), 5.8)
    sketch.axes.plot(4, 1.8, "v", color=INK, ms=7)
    sketch.point("valveArea", (4.3, 1.8), (7, 1.7))
    sketch.across("area", 2.5, 5.5, 4)
    sketch.level("initialLevel", 5.5, 5.8, 6.2)
    sketch.level("floor", 5.5, 2.8, 6.2)


SKETCHES: dict[str, Callable[[Sketch], None]] = {
    each.__name__.replace("_", "-"): each
    for each in (simple, throttled, differential, shaped, weir, spilling, closed, air, sloping, one_way)
}
