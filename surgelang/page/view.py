"""What goes between the page and its worker, as plain data."""

from collections.abc import Mapping
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np

from surgelang.dsl.errors import Notice
from surgelang.output.tables import TextTable
from surgelang.subject import Subject

INSTANTS = 401  # of the time slider


class Order(NamedTuple):
    """A model as the page has it."""

    subject: Subject
    unsaved: Mapping[Path, str]
    values: Mapping[str, float]  # of the sliders that have been moved
    case: str = ""  # the load case to show
    component: str = ""  # whose curves to show


class Trace(NamedTuple):
    name: str
    points: np.ndarray  # [point, (x, y)]


class Bound(NamedTuple):
    text: str
    level: float
    colour: str


class Plot(NamedTuple):
    quantity: str
    traces: list[Trace]
    bounds: list[Bound]


class Section(NamedTuple):
    chainages: np.ndarray
    highest: np.ndarray
    lowest: np.ndarray
    walls: list[Trace]  # the crowns and the floors
    times: np.ndarray
    heads: np.ndarray  # [time, chainage]
    tanks: list[tuple[str, float, float, float]]  # name, chainage, lowest and highest level
    levels: np.ndarray  # [time, tank]


class Margin(NamedTuple):
    words: str
    case: str  # in which it is least
    margin: str
    is_met: bool


class Outcome(NamedTuple):
    """What changes with every move of a slider."""

    name: str
    description: str
    is_study: bool
    cases: list[str]
    case: str
    plots: list[Plot]
    section: Section | None
    extremes: TextTable
    margins: list[Margin]
    objective: str
    solver: str
    warnings: list[Notice]


class Parameter(NamedTuple):
    name: str
    value: float
    unit: str
    description: str
    low: float  # of its slider
    high: float
    role: Literal["free", "uncertain", "suggested", ""]


class Component(NamedTuple):
    name: str
    class_name: str
    documentation: str
    plots: list[Plot]
    chart: str  # SVG


class Details(NamedTuple):
    """What takes longer to make, and is brought up to date when the sliders rest."""

    schematic: str  # SVG
    labels: dict[str, str]  # the component that each of its captions stands for
    start: list[TextTable]
    parameters: dict[str, Parameter]
    component: Component | None
    model_files: list[Path]
    other_files: list[Path]


class Sized(NamedTuple):
    is_optimal: bool
    text: str
    values: dict[str, float]
    warnings: list[Notice]
