"""What the compiler remembers about a model beside its equations. Plain data: it outlives SymPy, in the cache."""

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, Literal, NamedTuple, get_args

import numpy as np

from surgelang.dsl.errors import Invalid, Message, Span

ValueType = Literal["Real", "Integer", "Boolean"]
Variability = Literal["parameter", "discrete", "continuous"]
UnitCheck = Literal["error", "warn"]  # what it means when units differ in the user's own model
INFINITY = 1e60  # Modelica.Constants.inf: the value of an optional parameter that is not given
SteadyMeasure = Literal["damping", "phaseMargin", "gainMargin"]  # a study takes these from a load case's start
ExtremeKind = Literal["highest", "lowest", "final"] | SteadyMeasure
STEADY_MEASURES = get_args(SteadyMeasure)
EVERY_PERIOD = (0.0, INFINITY)
Annotation = bool | float | str | tuple["Annotation", ...]


def is_given(value: Any) -> Any:
    """False for an optional value that is not given, and for a distance from one. It takes numbers and arrays."""
    return abs(value) < INFINITY / 10


class Wording(NamedTuple):
    """A study's constraint in parts: "`subject` is at most (if `upper`) or at least `bound`"."""

    subject: str
    upper: bool
    bound: str
    is_named: bool  # the bound is the name of one parameter
    is_fixed: bool  # the bound does not vary in time
    description: str


class Origin(NamedTuple):
    """Where an equation or a variable comes from."""

    span: Span  # the line to blame: for text in a built-in library, the user's declaration that led to it
    instance: str  # full name of the component it belongs to; "" for the main model
    text: str = ""  # an equation or condition as written
    built_in: bool = False  # the text is a built-in library's, so `span` does not show it
    connection: bool = False  # it is an equation that a connect() stands for
    wording: Wording | None = None  # of a study's constraint

    def describe(self) -> str:
        """The equation, for a message."""
        text = " ".join(self.text.split())
        quoted = f"`{text if len(text) <= 70 else text[:67] + '...'}`" if text else "an equation"
        return f"{quoted}{f' of {self.instance}' if self.instance else ''} (line {self.span.line})"


class UsualRange(NamedTuple):
    """The values that a quantity has in practice. One outside them is legal, but most likely a slip."""

    low: float
    high: float
    slip: str

    def complaint(self, unit: str) -> str:
        """What follows the value in a warning."""
        unit = f" {unit}" if unit not in ("", "1") else ""
        return f"{unit}, far outside the usual {self.low:g} to {self.high:g}{unit}"


class Declaration(NamedTuple):
    """A scalar variable or parameter, as results and reports show it."""

    name: str
    type: ValueType  # an enumeration is an Integer, counted from 1
    variability: Variability
    origin: Origin
    unit: str = ""
    description: str = ""
    protected: bool = False
    final: bool = False
    literals: tuple[str, ...] = ()  # an enumeration's names
    usual: UsualRange | None = None

    @property
    def is_expression(self) -> bool:
        """Whether it stands for an expression that a study limits, whose text is its name."""
        return self.name == self.origin.text

    @property
    def is_open(self) -> bool:
        """Whether it may be set from outside the model."""
        return not (self.final or self.protected)


class DataVector(NamedTuple):
    """A long parameter vector that the model was compiled with."""

    declaration: Declaration  # of the whole
    numbers: np.ndarray
    minimum: float
    maximum: float


def disturbance_of(name: str) -> str:
    """Return the name of the parameter that is added to a variable, for the response to that variable."""
    return f"the disturbance of {name}"


def missing_value(declaration: Declaration) -> Invalid:
    name = declaration.name.rpartition("[")[0] if declaration.name.endswith("]") else declaration.name
    about = ", ".join(filter(None, (declaration.description, declaration.unit)))
    hint = f"give it one, as in ({name.rpartition('.')[2]} = ...)" + (f": {about}" if about else "")
    return Invalid(f"parameter {name} has no value", declaration.origin.span, hint)


def out_of_range(
    declaration: Declaration, value: float, low: float, high: float, span: Span, hint: str = "change the value"
) -> Invalid:
    """Return the error for a value outside its min and max. A tiny min is told as "above zero"."""
    demand = f"at most {high:g}" if value > high else "above 0" if 0 < low < 1e-30 else f"at least {low:g}"
    if (usual := declaration.usual) and usual.slip and value > usual.high:
        hint += f"; {usual.slip}"
    return Invalid(f"{declaration.name} is {value:.10g}, but must be {demand}", span, hint)


class Envelope(NamedTuple):
    """An extreme over several values and all uncertain parameters.

    The search takes it as one more free parameter, which limits hold beyond each of these values.
    """

    variable: int  # in a compiled study, its place in p
    sign: int  # 1 for the highest, -1 for the lowest
    limits: tuple[int, ...]


class ComponentInfo(NamedTuple):
    """An instance of a model or block, at any depth."""

    name: str
    class_name: str
    description: str
    span: Span
    connectors: tuple[str, ...]  # local names
    annotations: Mapping[str, Annotation]  # its class's __surgelang(...) entries, inherited ones included
    class_description: str

    def listed(self, entry: str, default: tuple[Annotation, ...] = ()) -> tuple[Annotation, ...]:
        """Return the values of an entry that is an array, or a single value in place of one."""
        value = self.annotations.get(entry, default)
        return value if isinstance(value, tuple) else (value,)


def advice(components: Iterable[ComponentInfo], entry: str, names: Iterable[str]) -> str:
    """The text of an annotation's entry, from the innermost component that has it and owns one of these names."""
    inside = [f"{name}." for name in names]
    owners = [each for each in components if entry in each.annotations]
    owners = [each for each in owners if any(name.startswith(f"{each.name}.") for name in inside)]
    return str(max(owners, key=lambda each: len(each.name)).annotations[entry]) if owners else ""


class Connection(NamedTuple):
    """One connect(a, b), by the connectors' full names."""

    first: str
    second: str


class Sides(NamedTuple):
    """The two sides of an assertion that holds a varying value to a bound which is fixed for the run."""

    variable: str  # "" if that side is an expression
    bound: str  # the name of the parameter; "" if that side is a number or an expression
    upper: bool


class Experiment(NamedTuple):
    """The `experiment` annotation, or a study's `startTime` and `finalTime`."""

    start: float = 0.0
    stop: float | None = None
    interval: float | None = None
    tolerance: float | None = None


def listing(names: Sequence[str], most: int = 6) -> str:
    """Names for a message: "a, b and c", or the first few and a count."""
    shown = [*names[:most], f"{len(names) - most} more"] if len(names) > most else list(names)
    joints = [""] + [", "] * (len(shown) - 2) + [" and "]
    return Message(*(each for pair in zip(joints, shown, strict=False) for each in pair))


def outermost(name: str) -> str:
    """Return the first part of a full name. A dot inside quotes or a subscript, as in p[Case.trip], parts nothing."""
    return re.sub(r"^((?:'[^']*'|\[[^\]]*\]|[^.])*).*", r"\1", name, flags=re.DOTALL)


class DisjointSets:
    """Union-find."""

    def __init__(self) -> None:
        self._parents: dict[Hashable, Hashable] = {}

    def join(self, a: Hashable, b: Hashable) -> bool:
        """False if they were in one set already."""
        a, b = self.leader(a), self.leader(b)
        self._parents[b] = a
        return a != b

    def leader(self, item: Hashable) -> Hashable:
        while (parent := self._parents.setdefault(item, item)) != item:
            self._parents[item], item = self._parents[parent], parent
        return item


def junctions(connections: Sequence[tuple[str, str]]) -> dict[str, int]:
    """A number for each connected connector. Those that are joined, directly or through others, share one."""
    sets, numbers = DisjointSets(), dict[Hashable, int]()
    for first, second in connections:
        sets.join(first, second)
    return {each: numbers.setdefault(sets.leader(each), len(numbers)) for pair in connections for each in pair}
