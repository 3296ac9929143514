"""Places in source text, and the errors and warnings that point at them."""

from collections.abc import Iterable
from typing import Any, ClassVar, NamedTuple

_MOST_ROWS_NAMED = 8
INTERNAL_ERROR = "internal error"  # begins the message for a fault of our own


class Span(NamedTuple):
    """A place in a file. Lines and columns count from 1; `text` is the whole line, for the caret."""

    file: str
    line: int
    column: int = 1
    length: int = 1
    text: str = ""

    def __str__(self) -> str:
        return f"{self.file}:{self.line}"

    def excerpt(self) -> str:
        """The line, cut down to the part around the fault if it is long, with a caret underneath."""
        skipped = max(0, self.column - 100)
        shown = printable(self.text[skipped : skipped + 160]).rstrip()
        before = shown[: self.column - 1 - skipped].ljust(self.column - 1 - skipped)
        marked = shown[len(before) : len(before) + self.length]
        return f"  {shown}\n  {' ' * display_width(before)}{'^' * max(1, display_width(marked))}"


def printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def display_width(text: str) -> int:
    from unicodedata import east_asian_width

    return sum(2 if east_asian_width(c) in "WF" else 1 for c in text)


def _describe(label: str, message: str, span: Span | None, hint: str) -> str:
    lines = [f"{span}: {label}: {message}" if span else f"{label}: {message}"]
    if span and span.text.strip():
        lines.append(span.excerpt())
    if hint:
        lines.append(f"hint: {hint}")
    return "\n".join(lines)


class SurgeError(Exception):
    """Any fault of a model, its data or its run. `str(error)` is the whole text for a person."""

    kind: ClassVar[str]
    label: ClassVar[str] = "error"

    def __init__(self, message: str, span: Span | None = None, hint: str = "") -> None:
        super().__init__(message, span, hint)
        self.message, self.span, self.hint = message, span, hint

    @property
    def file(self) -> str | None:
        return self.span.file if self.span else None

    @property
    def line(self) -> int | None:
        return self.span.line if self.span else None

    def __str__(self) -> str:
        return _describe(self.label, self.message, self.span, self.hint)


class Invalid(SurgeError):
    """The model or its data is wrong."""

    kind = "invalid"


class Unavailable(Invalid):
    """The system cannot read or write a file. That may pass, so it says nothing about the model."""


class Unsupported(SurgeError):
    """The model may be legal Modelica, but uses something outside the subset."""

    kind = "unsupported"
    label = "unsupported"


class MissingPackage(Unsupported, ImportError):
    """An optional package is not installed."""

    __str__ = SurgeError.__str__


class Failed(SurgeError):
    """The model is well formed, but its run could not be completed."""

    kind = "failed"
    run: Any = None  # up to the failure, if it had begun. It stays behind when the error goes to another process

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.message, self.span, self.hint)


class Notice(NamedTuple):
    """A warning: the result stands, but the user should look."""

    message: str
    span: Span | None = None
    hint: str = ""

    def __str__(self) -> str:
        return _describe("warning", self.message, self.span, self.hint)


def row_numbers(spans: Iterable[Span]) -> str:
    """As in "rows 3, 7 and 2 more"."""
    lines = [str(line) for line in dict.fromkeys(span.line for span in spans)]
    more = f" and {len(lines) - _MOST_ROWS_NAMED} more" if len(lines) > _MOST_ROWS_NAMED else ""
    return f"row{'s' * (len(lines) > 1)} {', '.join(lines[:_MOST_ROWS_NAMED])}{more}"


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """A hint that offers the nearest known name, or "" if none is near."""
    from difflib import get_close_matches

    by_lower_case = {candidate.lower(): candidate for candidate in known}
    nearest = get_close_matches(name.lower(), by_lower_case, n=1)
    return f"did you mean {by_lower_case[nearest[0]]}?" if nearest else ""
