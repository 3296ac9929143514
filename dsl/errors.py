"""Places in source text, and the errors and warnings that point at them."""

import errno
from collections.abc import Callable, Iterable, Sequence
from typing import Any, ClassVar, NamedTuple

_MOST_ROWS_NAMED = 8
MOST_ERRORS = 20  # that are told at once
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
    others: "tuple[SurgeError, ...]" = ()  # further faults, which the text lists after this one
    remarks: tuple[str, ...] = ()  # on what may have led to it; each is a line that starts with its kind

    def __init__(self, message: str, span: Span | None = None, hint: str = "") -> None:
        super().__init__(message, span, hint)
        self.message, self.span, self.advice = message, span, hint

    @property
    def hint(self) -> str:
        """The advice, and then the remarks."""
        return "\n".join([self.advice, *self.remarks])

    @hint.setter
    def hint(self, text: str) -> None:
        self.advice, self.remarks = text, ()

    @property
    def file(self) -> str | None:
        return self.span.file if self.span else None

    @property
    def line(self) -> int | None:
        return self.span.line if self.span else None

    def __str__(self) -> str:
        return "\n\n".join([_describe(self.label, self.message, self.span, self.hint), *map(str, self.others)])


class Invalid(SurgeError):
    """The model or its data is wrong."""

    kind = "invalid"


class OverLimit(Invalid):
    """The model is larger or deeper than a limit allows, so it is not searched for further faults."""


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
    assertion: Any = None  # the one that it broke, if any

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.message, self.span, self.advice), {"others": self.others, "remarks": self.remarks}


class Name(str):
    """The full name of a variable or a component, as a part of a `Message`."""


class Message(str):
    """A text that knows which of its parts are the model's names, so that a report can put words in their place."""

    parts: tuple[str, ...]

    def __new__(cls, *parts: str) -> "Message":
        message = super().__new__(cls, "".join(parts))
        message.parts = tuple(each for part in parts for each in getattr(part, "parts", (part,)))
        return message

    def worded(self, words: Callable[[str], str]) -> str:
        return "".join(words(each) if isinstance(each, Name) else each for each in self.parts)


class Notice(NamedTuple):
    """A warning: the result stands, but the user should look."""

    message: str
    span: Span | None = None
    hint: str = ""

    def __str__(self) -> str:
        return _describe("warning", self.message, self.span, self.hint)


def together(errors: Iterable[SurgeError]) -> SurgeError:
    """Return the first of some independent faults by its line, with the others attached. Each is told once."""
    distinct = {(each.span, each.message): each for error in errors for each in (error, *error.others)}
    files = {file: k for k, file in enumerate(dict.fromkeys(each.file for each in distinct.values()))}
    ordered = sorted(distinct.values(), key=lambda each: (files[each.file], each.line or 0))[:MOST_ERRORS]
    for each in ordered:
        each.others = ()
    ordered[0].others = tuple(ordered[1:])
    return ordered[0]


def after_causes(error: SurgeError, causes: Sequence[Notice]) -> SurgeError:
    """Return an error of the same kind that names the likely causes first, and then this one."""
    if not causes:
        return error
    first, *others = (type(error)(*each) for each in causes[:MOST_ERRORS])
    first.others = (*others, error)
    return first


def unexpected(error: Exception) -> SurgeError:
    """Return a message for what no part of surgelang has turned into one."""
    if isinstance(error, MemoryError):
        return Failed("there is not enough memory", hint="make the model smaller, or the run shorter")
    if isinstance(error, OSError) and error.errno:
        return Unavailable(f"cannot use {error.filename or 'the output'}: {error.strerror}", hint=disk_hint(error))
    hint = "this is a fault of surgelang: please report it, with the output of a run under SURGELANG_DEBUG=1"
    return Failed(f"{INTERNAL_ERROR}: {type(error).__name__}: {str(error)[:300]}", hint=hint)


def disk_hint(error: Exception) -> str:
    if getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return "make room on the disk, and try again"
    return "check that you may write there, and that no other program, such as Excel, has the file open"


def row_numbers(spans: Iterable[Span]) -> str:
    """Name the lines of some places in a table, as in "rows 3, 7 and 2 more"."""
    lines = [str(line) for line in dict.fromkeys(span.line for span in spans)]
    more = f" and {len(lines) - _MOST_ROWS_NAMED} more" if len(lines) > _MOST_ROWS_NAMED else ""
    return f"row{'s' * (len(lines) > 1)} {', '.join(lines[:_MOST_ROWS_NAMED])}{more}"


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """A hint that offers the nearest known name, or "" if none is near."""
    from difflib import get_close_matches

    by_lower_case = {candidate.lower(): candidate for candidate in known}
    nearest = get_close_matches(name.lower(), by_lower_case, n=1)
    return f"did you mean {by_lower_case[nearest[0]]}?" if nearest else ""
