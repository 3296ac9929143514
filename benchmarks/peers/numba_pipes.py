"""What the scripts in numba share: pipes by the method of characteristics, and the laws at their ends."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numba import njit

from benchmarks.peers.headrace import G

LEAK = 1e-6  # the share of a gate or valve that never shuts
SEGMENTS = 40  # an ElasticPipe gives its heads in the middle of so many
Extremes = dict[str, tuple[float, float]]  # the highest and the lowest value, by the variable's name in the model


class Pipe(NamedTuple):
    name: str
    length: float
    diameter: float
    wave_speed: float
    darcy: float

    @property
    def area(self) -> float:
        return math.pi / 4 * self.diameter**2

    @property
    def resistance(self) -> float:
        """The loss of head, over the square of the flow."""
        return self.darcy * self.length / (2 * G * self.diameter * self.area**2)


class Grid(NamedTuple):
    """The nodes of all pipes, end to end. `inlets` and `outlets` hold each pipe's first and last node."""

    inlets: np.ndarray
    outlets: np.ndarray
    impedances: np.ndarray
    resistances: np.ndarray
    heads: np.ndarray
    flows: np.ndarray
    down: np.ndarray  # the wave that leaves each node towards the outlet, less its loss on the way
    up: np.ndarray
    highest: np.ndarray
    lowest: np.ndarray


def steady_grid(pipes: Sequence[Pipe], inlet_heads: Sequence[float], flows: Sequence[float], step: float) -> Grid:
    """The grid in steady flow. Each wave speed is adjusted so that a wave takes a whole number of steps."""
    reaches = np.array([max(round(pipe.length / pipe.wave_speed / step), 1) for pipe in pipes])
    impedances = np.array([pipe.length / (G * pipe.area) for pipe in pipes]) / (reaches * step)
    resistances = np.array([pipe.resistance for pipe in pipes]) / reaches
    outlets = np.cumsum(reaches + 1) - 1
    inlets = outlets - reaches

    def spread(values: Sequence[float] | np.ndarray) -> np.ndarray:
        return np.repeat(np.asarray(values, float), reaches + 1)

    passed = np.arange(outlets[-1] + 1) - spread(inlets)
    heads = spread(inlet_heads) - passed * spread(resistances * flows * np.abs(flows))
    waves_and_envelopes = (heads.copy() for _ in range(4))
    return Grid(inlets, outlets, spread(impedances), spread(resistances), heads, spread(flows), *waves_and_envelopes)


def outlet_heads(grid: Grid, pipes: Sequence[Pipe]) -> Extremes:
    """The extremes of the head at each pipe's outlet."""
    return {f"{p.name}.outlet.H": (grid.highest[i], grid.lowest[i]) for p, i in zip(pipes, grid.outlets, strict=True)}


def envelopes(grid: Grid, pipes: Sequence[Pipe]) -> Extremes:
    """The extremes of the head along each pipe, at the places where an ElasticPipe has them."""
    found, nodes, shares = {}, np.arange(len(grid.heads)), (np.arange(SEGMENTS) + 0.5) / SEGMENTS
    for pipe, inlet, outlet in zip(pipes, grid.inlets, grid.outlets, strict=True):
        places = inlet + shares * (outlet - inlet)
        pairs = zip(np.interp(places, nodes, grid.highest), np.interp(places, nodes, grid.lowest), strict=True)
        found |= {f"{pipe.name}.heads[{k}]": pair for k, pair in enumerate(pairs, 1)}
    return found


@njit(inline="always")
def advance(grid: Grid) -> None:
    """Move the inner nodes one step on. The caller then sets both ends of every pipe."""
    _, _, impedances, resistances, heads, flows, down, up, _, _ = grid
    for i in range(len(heads)):
        push = (impedances[i] - resistances[i] * abs(flows[i])) * flows[i]
        down[i], up[i] = heads[i] + push, heads[i] - push
    for i in range(len(heads) - 2):
        heads[i + 1], flows[i + 1] = (down[i] + up[i + 2]) / 2, (down[i] - up[i + 2]) / (2 * impedances[i + 1])


@njit(inline="always")
def record(grid: Grid) -> None:
    """Widen the envelopes to hold the present heads."""
    heads, highest, lowest = grid.heads, grid.highest, grid.lowest
    for i in range(len(heads)):
        highest[i], lowest[i] = max(highest[i], heads[i]), min(lowest[i], heads[i])


@njit(inline="always")
def at_inlet(grid: Grid, pipe: int) -> tuple[float, float]:
    """The wave that arrives there, and the impedance. The head is the wave less impedance times the flow out."""
    return grid.up[grid.inlets[pipe] + 1], grid.impedances[grid.inlets[pipe]]


@njit(inline="always")
def at_outlet(grid: Grid, pipe: int) -> tuple[float, float]:
    return grid.down[grid.outlets[pipe] - 1], grid.impedances[grid.outlets[pipe]]


@njit(inline="always")
def set_inlet(grid: Grid, pipe: int, head: float) -> None:
    i = grid.inlets[pipe]
    grid.heads[i], grid.flows[i] = head, (head - grid.up[i + 1]) / grid.impedances[i]


@njit(inline="always")
def set_outlet(grid: Grid, pipe: int, head: float) -> None:
    i = grid.outlets[pipe]
    grid.heads[i], grid.flows[i] = head, (grid.down[i - 1] - head) / grid.impedances[i]


@njit
def joined(one: tuple[float, float], other: tuple[float, float]) -> tuple[float, float]:
    """The wave and the impedance of two ends that meet."""
    return (one[0] * other[1] + other[0] * one[1]) / (one[1] + other[1]), one[1] * other[1] / (one[1] + other[1])


@njit
def orifice_flow(drop: float, impedance: float, area: float) -> float:
    """The flow at which an impedance and an orifice of this effective area together take up the drop."""
    return 2 * drop / (impedance + math.sqrt(impedance**2 + 2 * abs(drop) / (G * area**2)))


@njit
def stroke(time: float, start: float, duration: float) -> float:
    """The share of a stroke that is done."""
    return min(max((time - start) / duration, 0.0), 1.0)
