"""The native solver: a whole run in machine code. What it cannot vouch for, it leaves to IDAS."""

from surgelang.dsl.errors import Failed

CACHE_PREFIX = "native-"


class Unsuited(Exception):
    """The native solver cannot take this model, or does not work on this machine."""


class GaveUp(Failed):
    """The native solver cannot finish this run. With delays it has the `run` so far, which may show the cause."""
