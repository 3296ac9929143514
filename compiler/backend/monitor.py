"""The functions by which a run is checked between its events."""

from collections.abc import Mapping

import casadi as ca
import numpy as np

from surgelang.compiler.backend.critical import critical_arguments
from surgelang.compiler.graphs import hoist
from surgelang.compiler.program import Critical, Delays, Monitor, SignalRows


def build_monitor(
    inputs: list[ca.SX],
    signals: ca.SX,
    rows: SignalRows,
    tied: list[int],
    examined: ca.SX,
    equations: ca.SX,
    conditions: ca.SX,
    tables: Mapping[str, np.ndarray],
    delays: Delays | None,
) -> Monitor:
    """`tied` are the signals that must not jump, and `examined` is all that may have a critical argument.

    `conditions` are those of the assertions that may be undefined.
    """
    continuous, held = inputs
    quantities, margins, observed = ca.vertsplit(
        signals, [0, rows.relations.start, rows.warnings.stop, signals.numel()]
    )
    unbroken = ca.vcat([ca.SX(0, 1), *(signals[row] for row in tied)])
    arguments = [] if delays else critical_arguments(inputs, examined, unbroken, tables)
    total = ca.sum1(ca.vertcat(0, quantities, observed, conditions))
    operands = delays.operands(*inputs) if delays else ca.SX(0, 1)
    outputs = ca.densify(ca.vertcat(margins, *(each.value for each in arguments), total, equations, operands))
    fixed, taps = ca.vertsplit(held, [0, held.numel() - (len(delays.sources) if delays else 0), held.numel()])
    if delays and (idle := np.setdiff1d(np.arange(taps.numel()), delays.live).tolist()):
        outputs = ca.densify(ca.substitute(outputs, taps[idle, 0], ca.SX.zeros(len(idle))))  # only the sum had them
    [outputs], names, constants = hoist([outputs], fixed)
    given, first = [continuous, ca.vertcat(taps, names)], margins.numel() + len(arguments) + 1
    return Monitor(
        constants=ca.Function("constants", [held], [ca.vertcat(taps, constants)]),
        equations=ca.Function(
            "equations", given, [ca.vertsplit(outputs, [0, first, first + equations.numel(), outputs.numel()])[1]]
        ),
        function=ca.Function("monitor", given, [outputs]),
        kinds=np.array([*[Critical.MARGIN] * margins.numel(), *(each.kind for each in arguments)], dtype=int),
        tables={k: each.table for k, each in enumerate(arguments, margins.numel()) if each.table is not None},
    )
