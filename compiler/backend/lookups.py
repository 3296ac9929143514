"""Looks a value up in a table of data. That takes a few nodes of the graph, and log time."""

from functools import lru_cache
from hashlib import sha256

import casadi as ca
import numpy as np

from surgelang.compiler.operators import Lookup


def look_up(table: Lookup, argument: ca.SX) -> ca.SX:
    """The floor has no derivative, so neither has the result."""
    find_row, read_row = (_interpolant(name, points.tobytes()) for name, points in interpolants(table).items())
    return read_row(ca.floor(find_row(argument)))


def interpolants(table: Lookup) -> dict[str, np.ndarray]:
    """The arguments and values of two: from a key to its row's number and a fraction, and from that number on.

    The columns of one table share the first.
    """
    last = np.append(np.diff(table.rows) > 0, True)  # of rows with the same key, the last counts
    keys, values = table.rows[last], np.concatenate((table.values[:1], table.values[last]))
    # An interpolant goes on with the slope of its ends, so these are made flat, halfway between two whole numbers.
    room = (1 + np.abs(keys).max()) * np.array([1, 2])
    numbers = np.concatenate(([0.5, 0.5], np.arange(len(keys)) + 1.0, [len(keys) + 0.5] * 2))
    return {
        table.name: np.array([np.concatenate((keys[0] - room[::-1], keys, keys[-1] + room)), numbers]),
        f"column_{sha256(values.tobytes()).hexdigest()[:16]}": np.array([np.arange(len(values)), values]),
    }


@lru_cache(maxsize=16)
def _interpolant(name: str, packed: bytes) -> ca.Function:
    xs, ys = np.frombuffer(packed).reshape(2, -1)
    return ca.interpolant(name, "linear", [xs], ys, {"lookup_mode": ["binary"]})
