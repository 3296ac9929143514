"""Measures text, and keeps labels clear of each other."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

import numpy as np
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

SMALL = 7  # points
T = TypeVar("T")


class Mark(NamedTuple):
    """A level to be named in the right margin."""

    level: float
    text: str
    colour: str


def text_width(text: str, size: float) -> float:
    """In points."""
    return float(text_to_path.get_text_width_height_descent(text, FontProperties(size=size), ismath=False)[0])


def spread(wanted: Sequence[float], gap: float) -> list[float]:
    """The nearest places to the ascending `wanted` that lie at least `gap` apart."""
    groups: list[list[float]] = []
    for k, place in enumerate(wanted):
        groups.append([place - k * gap])
        while len(groups) > 1 and np.mean(groups[-2]) > np.mean(groups[-1]):
            groups[-2:] = [groups[-2] + groups[-1]]
    means = [float(np.mean(group)) for group in groups for _ in group]
    return [mean + k * gap for k, mean in enumerate(means)]


def label_margin(axes: Axes, marks: Sequence[Mark], height: float) -> None:
    """Each label has a leader to its level. `height` is that of the axes in points, or a little less."""
    low, high = axes.get_ylim()
    marks = sorted(marks, key=lambda mark: -mark.level)[::-1]  # at one level, the first is uppermost
    places = np.array(spread([(mark.level - low) / (high - low) for mark in marks], (SMALL + 2.5) / height))
    places -= max(0, places.max(initial=0) - 1)
    places -= min(0, places.min(initial=0))
    leader = {"arrowstyle": "-", "lw": 0.5, "relpos": (0, 0.5), "shrinkA": 2, "shrinkB": 0, "patchA": None}
    for mark, place in zip(marks, places.tolist(), strict=True):
        axes.annotate(
            mark.text, (1, mark.level), (12, place), xycoords=("axes fraction", "data"),
            textcoords=("offset points", "axes fraction"), color=mark.colour, size=SMALL, va="center",
            annotation_clip=False, arrowprops=leader | {"color": mark.colour},
        )  # fmt: skip


def some_of(things: Sequence[T], most: int, *rankings: Callable[[T], float]) -> list[T]:
    """At most so many, in their order: the first by each ranking, and others at even intervals."""
    if len(things) <= most:
        return list(things)
    places = range(len(things))
    firsts = [min(places, key=[rank(each) for each in things].__getitem__) for rank in rankings]
    even = np.linspace(0, len(things) - 1, most).round().astype(int).tolist()
    return [things[k] for k in sorted(list(dict.fromkeys([*firsts, even[-1], *even]))[:most])]
