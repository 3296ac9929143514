"""Which parameters can change which signals of a run, as far as the equations' structure tells."""

from collections.abc import Iterator, Sequence

import casadi as ca
import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import breadth_first_order

from surgelang.compiler.program import Program

Edges = tuple[np.ndarray, np.ndarray]  # from these nodes, to those


def influence(program: Program, places: Sequence[int]) -> np.ndarray:
    """[signal, parameter] for the parameters at these places, which are given values."""
    size, held = program.dae.size1_in(0), program.dae.size1_in(1)
    signals = program.signals.size1_out(0)
    if program.events.terminations or program.events.state_sets or program.delays:  # each ties everything together
        return np.ones((signals, len(places)), dtype=bool)
    # The nodes of the graph: continuous, held, the signals, and the start's own unknowns.
    counts = [size, held, signals, program.initialization.point.size1_in(0)]
    nodes = np.split(np.arange(sum(counts)), np.cumsum(counts[:-1]))
    sources, targets = map(np.concatenate, zip(*_edges(program, *nodes), strict=True))
    graph = coo_array((np.ones(len(sources)), (sources, targets)), shape=(sum(counts),) * 2).tocsr()
    found = np.zeros((signals, len(places)), dtype=bool)
    for k, place in enumerate(places):
        found[:, k] = np.isin(nodes[2], breadth_first_order(graph, size + place, return_predecessors=False))
    return found


def _edges(
    program: Program, continuous: np.ndarray, held: np.ndarray, signals: np.ndarray, unknowns: np.ndarray
) -> Iterator[Edges]:
    events, start, p = program.events, program.initialization, held[: len(program.parameters.declarations)]
    for place, needs in enumerate(program.parameters.needs):
        yield p[list(needs)], np.full(len(needs), p[place])
    states, loops, reinits = *np.split(continuous[1:], [program.state_count]), continuous[events.reinits]
    yield from _of_function(program.dae, [continuous, held], [states, loops])
    yield from _of_function(program.signals, [continuous, held], [signals])
    yield from _of_function(
        events.function, [continuous, held], [held[events.changing], held[events.previous], reinits, reinits]
    )
    yield from _of_function(start.guess, [p], [unknowns[1:]] * 3)
    yield from _of_function(start.loops.function, [unknowns, p], [unknowns[1:]])
    yield from _of_function(start.point, [unknowns, p], [continuous, held])
    for layout, members in ((program.loops, loops), (start.loops, unknowns[1:])):
        for ring in (members[loop.unknowns] for stage in layout.stages for loop in stage):
            yield ring, np.roll(ring, 1)  # any residual of a loop moves all its unknowns


def _of_function(function: ca.Function, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> Iterator[Edges]:
    for j, targets in enumerate(outputs):
        for i, sources in enumerate(inputs):
            rows, columns = function.jac_sparsity(j, i).get_triplet()
            yield sources[columns], targets[rows]
