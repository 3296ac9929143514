"""Progress on the error stream: one changing line on a terminal, and a line now and then in a log."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from typing import TextIO

_LOG_INTERVAL = 15.0  # seconds, so that a short job prints nothing
_BRIEF = 0.3  # seconds


@contextmanager
def progress_line() -> Iterator[Callable[[str], None]]:
    """Gives a function that replaces the line's text. The line is gone afterwards, and a brief job never shows it."""
    if not sys.stderr.isatty():
        yield _log()
        return
    # The stream is named now, since the solver's chatter is silenced by swapping it.
    stream, start = sys.stderr, time.monotonic()
    with ExitStack() as stack:
        spinner = cache(lambda: stack.enter_context(_spinner(stream)))
        yield lambda text: spinner()(text) if time.monotonic() - start > _BRIEF else None


@contextmanager
def _spinner(stream: TextIO) -> Iterator[Callable[[str], None]]:
    from rich.console import Console
    from rich.live import Live
    from rich.spinner import Spinner
    from rich.text import Text

    spinner = Spinner("dots")
    with Live(spinner, console=Console(file=stream), transient=True, redirect_stdout=False, redirect_stderr=False):
        yield lambda text: spinner.update(text=Text(text))


def _log() -> Callable[[str], None]:
    stream, start = sys.stderr, time.monotonic()
    last = start

    def show(text: str) -> None:
        nonlocal last
        if (now := time.monotonic()) - last >= _LOG_INTERVAL:
            last = now
            print(f"after {now - start:.0f} s, {text}", file=stream, flush=True)

    return show
