"""Runs native solves side by side. The native solver lets other threads work, so they need no processes."""

from collections.abc import Callable, Collection, Hashable, Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import TypeVar

from surgelang.compiler.interpreter import core_count

COSTLY = 20_000  # values that a run stores, or about half a millisecond: a shorter run does not repay the handover

Key = TypeVar("Key", bound=Hashable)
Result = TypeVar("Result")


def side_by_side(jobs: Mapping[Key, Callable[[], Result]], long: Collection[Key]) -> dict[Key, Result]:
    """Return the result of each job. The `long` ones go to other threads."""
    ahead = {key: _threads().submit(jobs[key]) for key in long} if len(long) > 1 else {}
    try:
        return {key: ahead[key].result() if key in ahead else job() for key, job in jobs.items()}
    finally:
        for each in ahead.values():
            each.cancel()


@cache
def _threads() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(core_count())
