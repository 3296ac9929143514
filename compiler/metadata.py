"""What the compiler remembers about a model beside its equations. Plain data: it outlives SymPy, in the cache."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from surgelang.dsl.errors import Span

ValueType = Literal["Real", "Integer", "Boolean"]
Variability = Literal["parameter", "discrete", "continuous"]
Annotation = bool | float | str | tuple["Annotation", ...]


class Origin(NamedTuple):
    """Where an equation or a variable comes from."""

    span: Span  # the line to blame: for text in a built-in library, the user's declaration that led to it
    instance: str  # full name of the component it belongs to; "" for the main model
    text: str = ""  # an equation or condition as written
    built_in: bool = False  # the text is a built-in library's, so `span` does not show it

    def describe(self) -> str:
        """The equation, for a message."""
        text = " ".join(self.text.split())
        quoted = f"`{text if len(text) <= 70 else text[:67] + '...'}`" if text else "an equation"
        return f"{quoted}{f' of {self.instance}' if self.instance else ''} (line {self.span.line})"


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


class Component(NamedTuple):
    """An instance of a model or block, at any depth."""

    name: str
    class_name: str
    description: str
    span: Span
    connectors: tuple[str, ...]  # local names
    annotations: Mapping[str, Annotation]  # its class's __surgelang(...) entries, inherited ones included


class Connection(NamedTuple):
    """One connect(a, b), by the connectors' full names."""

    first: str
    second: str


class Experiment(NamedTuple):
    """The `experiment` annotation, or a study's `startTime` and `finalTime`."""

    start: float = 0.0
    stop: float | None = None
    interval: float | None = None
    tolerance: float | None = None


def listing(names: Sequence[str], most: int = 6) -> str:
    """Names for a message: "a, b and c", or the first few and a count."""
    shown = [*names[:most], f"{len(names) - most} more"] if len(names) > most else list(names)
    return " and ".join(filter(None, (", ".join(shown[:-1]), shown[-1])))
