"""Sets Python's interpreter up for compiling."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def room_to_work(frames: int = 0) -> Iterator[None]:
    """A stack this deep, and no garbage collection: it would scan a large model again and again and free nothing."""
    limit, collecting = sys.getrecursionlimit(), gc.isenabled()
    sys.setrecursionlimit(max(limit, frames))
    gc.disable()
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)
        if collecting:
            gc.enable()
