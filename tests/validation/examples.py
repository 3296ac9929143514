"""Runs of the shipped examples, made once however many rows read them."""

from functools import cache
from pathlib import Path

import surgelang

EXAMPLES = Path(__file__).parents[2] / "examples"


@cache
def load(example, class_name=None):
    """The compiled plant of a file, named from examples/ (or by an absolute path)."""
    return surgelang.load(EXAMPLES / example, class_name)


def simulate(example, class_name=None, *, stop=None, interval=None, parameters=None):
    """A run of an example; `parameters` maps full names to values."""
    frozen = tuple((name, tuple(v) if isinstance(v, list) else v) for name, v in (parameters or {}).items())
    return _simulate(example, class_name, stop, interval, frozen)


@cache
def _simulate(example, class_name, stop, interval, frozen):
    parameters = {name: list(v) if isinstance(v, tuple) else v for name, v in frozen}
    return load(example, class_name).simulate(stop=stop, interval=interval, parameters=parameters)
