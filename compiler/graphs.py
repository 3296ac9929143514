"""Prepares CasADi graphs that are evaluated many times."""

from typing import NamedTuple

import casadi as ca

# Nodes. Merging costs as much as a thousand evaluations, and a graph this large is mostly separate components.
_MOST_MERGED = 30_000


class Hoisted(NamedTuple):
    """The outputs in terms of new symbols, and the value of each symbol."""

    outputs: list[ca.SX]
    symbols: ca.SX
    values: ca.SX


def merged(outputs: list[ca.SX]) -> list[ca.SX]:
    """With equal subexpressions as one."""
    return list(ca.cse(outputs)) if ca.n_nodes(ca.veccat(*outputs)) <= _MOST_MERGED else outputs


def hoist(outputs: list[ca.SX], fixed: list[ca.SX]) -> Hoisted:
    """Merge equal subexpressions, and take out those that depend on `fixed` alone, to be worked out once."""
    if sum(each.numel() for each in fixed) <= _MOST_MERGED:  # or else even counting the nodes is a waste
        outputs = merged(outputs)
    outputs, symbols, values = ca.extract_parametric(outputs, fixed, {"extract_trivial": True})
    return Hoisted(outputs, ca.vcat([ca.SX(0, 1), *symbols]), ca.vcat([ca.SX(0, 1), *values]))
