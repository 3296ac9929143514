"""Looks a value up in a table of data. That takes a few nodes of the graph, and log time."""

from functools import lru_cache

import casadi as ca
import numpy as np

from surgelang.compiler.operators import Lookup


def look_up(table: Lookup, argument: ca.SX) -> ca.SX:
    """The floor has no derivative, so neither has the result."""
    last = np.append(np.diff(table.rows) > 0, True)  # of rows with the same key, the last counts
    values = np.concatenate((table.values[:1], table.values[last]))
    read_row = _interpolant("read_row", np.arange(len(values), dtype=float), values)
    return read_row(ca.floor(_row_finder(table.name, table.rows[last].tobytes())(argument)))


@lru_cache(maxsize=16)
def _row_finder(name: str, packed: bytes) -> ca.Function:
    """From the argument to a row's number and a fraction. The columns of one table share it."""
    keys = np.frombuffer(packed)
    # An interpolant goes on with the slope of its ends, so these are made flat, halfway between two whole numbers.
    room = (1 + np.abs(keys).max()) * np.array([1, 2])
    numbers = np.concatenate(([0.5, 0.5], np.arange(len(keys)) + 1.0, [len(keys) + 0.5] * 2))
    return _interpolant(name, np.concatenate((keys[0] - room[::-1], keys, keys[-1] + room)), numbers)


def _interpolant(name: str, xs: np.ndarray, ys: np.ndarray) -> ca.Function:
    return ca.interpolant(name, "linear", [xs], ys, {"lookup_mode": ["binary"]})
