"""A network of elastic pipes by the method of characteristics, with no code of surgelang's.

Each pipe's travel time is a whole number of ticks, so that the waves go from one point of the grid to the next.
"""

from math import pi
from typing import NamedTuple

import numpy as np
from network_parts import KINDS, RESERVOIR, G, begin_step, drawn, end_step, record, settle
from numba import njit
from scipy.optimize import root

SEGMENTS, WATCHED = 40, (1, 7, 14, 20, 27, 33, 40)
LUMPS = 4  # the places at which an ElasticPipe of so many segments has its friction
STATES = {"Francis": "speed", "Pump": "speed", "Tank": "level", "AirCushion": "level"}

LINE = np.dtype([("inlet", "i8"), ("outlet", "i8"), ("first", "i8"), ("last", "i8"), ("impedance", "f8")])
GAUGE = np.dtype([("point", "i8"), ("has_read", "?")] + [(name, "f8") for name in ("share", "offset", "early", "late")])


class Pipe(NamedTuple):
    name: str
    inlet: int
    outlet: int
    length: float
    diameter: float
    speed: float
    darcy: float

    @property
    def area(self):
        return pi * self.diameter**2 / 4

    @property
    def impedance(self):
        return self.speed / (G * self.area)

    @property
    def resistance(self):
        return self.darcy * self.length / (2 * G * self.diameter * self.area**2)


class Network(NamedTuple):
    """A tree of pipes, whose nodes are numbered from 0."""

    pipes: list
    parts: list
    tick: float
    stop: float


def extremes(network, steps_per_tick=1, lumped=False):
    """The lowest and highest of each head, level and speed, by its name in surgelang.

    Friction acts all along each pipe, or with `lumped` only where an ElasticPipe has it.
    """
    step, parts = network.tick / steps_per_tick, np.array([record(part) for part in network.parts])
    heads, flows = steady_state(network.pipes, parts)
    for part in parts:
        settle(part, heads[part["node"]])
    lines, gauges, grid = lay_out(network.pipes, heads, flows, step, lumped)
    spans = np.tile([np.inf, -np.inf], (len(heads) + len(parts) + len(gauges), 1))
    march(lines, parts, gauges, *grid, heads, step, round(network.stop / step), spans)
    return {name: tuple(span) for name, span in zip(names(network), spans.tolist(), strict=True) if name}


def names(network):
    """Those of the nodes, the parts and the gauges. A part with no state to compare has none."""
    ends = {pipe.inlet: f"{pipe.name}.inlet.H" for pipe in network.pipes}
    ends |= {pipe.outlet: f"{pipe.name}.outlet.H" for pipe in network.pipes}
    return [
        *(ends[node] for node in sorted(ends)),
        *(f"{part.name}.{STATES[part.kind]}" if part.kind in STATES else None for part in network.parts),
        *(f"{pipe.name}.heads[{k}]" for pipe in network.pipes for k in WATCHED),
    ]


def steady_state(pipes, parts):
    """The head at each node, and the flow in each pipe."""
    count, lakes = len(pipes) + 1, parts[parts["kind"] == RESERVOIR]
    passing = [part for part in parts if KINDS[part["kind"]] in ("Outflow", "Valve", "Francis", "Pump")]

    def errors(unknowns):
        heads, spare, drops = unknowns[:count], np.zeros(count), []
        for pipe, flow in zip(pipes, unknowns[count:], strict=True):
            spare[[pipe.inlet, pipe.outlet]] += -flow, flow
            drops.append(heads[pipe.inlet] - heads[pipe.outlet] - pipe.resistance * flow * abs(flow))
        for part in passing:
            spare[part["node"]] -= drawn(part, heads[part["node"]])
        spare[lakes["node"]] = heads[lakes["node"]] - lakes["lake"]
        return np.concatenate((spare, drops))

    found = root(errors, [lakes["lake"][0]] * count + [pipe.area for pipe in pipes], tol=1e-13)
    assert np.abs(found.fun).max() < 1e-9, "the reference finds no steady state"
    return found.x[:count].copy(), found.x[count:]


def lay_out(pipes, heads, flows, step, lumped):
    """Puts all pipes on one grid, whose rows are the two waves, and the friction of the reach behind each point."""
    lines, gauges, pieces, first = [], [], [], 0
    for pipe, flow in zip(pipes, flows, strict=True):
        reaches = round(pipe.length / pipe.speed / step)
        assert abs(reaches * step * pipe.speed / pipe.length - 1) < 1e-9, f"{pipe.name} does not fit the grid"
        shares = friction_shares(reaches, lumped)
        passed = np.cumsum(shares) - shares
        grade = heads[pipe.inlet] - pipe.resistance * flow * abs(flow) * passed
        # The waves differ by twice the impedance times the flow, so friction is scaled to that difference.
        drag, push = pipe.resistance / (2 * pipe.impedance) ** 2, pipe.impedance * flow
        pieces.append([grade + push, grade - push, drag * shares])
        lines.append((pipe.inlet, pipe.outlet, first, first + reaches, pipe.impedance))
        for place in (np.array(WATCHED) - 0.5) / SEGMENTS:
            point, share = divmod(place * reaches, 1)
            # The two waves give the head in the middle of the reach. The grade line's slope leads on to the gauge.
            offset = drag * (passed[int(point)] + shares[int(point)] / 2 - place)
            gauges.append((first + int(point), False, share, offset, 0, 0))
        first += reaches + 1
    return np.array(lines, LINE), np.array(gauges, GAUGE), np.concatenate(pieces, axis=1)


def friction_shares(reaches, lumped):
    """One for each point. The last has no reach behind it."""
    places = (np.arange(LUMPS) + 0.5) / LUMPS * reaches if lumped else np.arange(reaches)
    return np.bincount(places.astype(int), minlength=reaches + 1) / len(places)


@njit
def march(lines, parts, gauges, down, up, drag, heads, step, steps, spans):
    """`down` is head plus impedance times flow, and `up` is head minus it. Widens `spans` at every step."""
    next_down, next_up = down.copy(), up.copy()
    for count in range(1, steps + 1):
        travel(down, up, drag, next_down, next_up)
        down, up, next_down, next_up = next_down, next_up, down, up
        for part in parts:
            begin_step(part, count * step, step)
        for node in range(len(heads)):
            heads[node] = node_head(node, lines, parts, down, up, heads[node])
            widen(spans, node, heads[node])
        for line in lines:
            down[line.first] = 2 * heads[line.inlet] - up[line.first]
            up[line.last] = 2 * heads[line.outlet] - down[line.last]
        for i in range(len(parts)):
            end_step(parts[i])
            widen(spans, len(heads) + i, parts[i].state)
        for i in range(len(gauges)):
            read(gauges[i], down, up, spans, len(heads) + len(parts) + i)


@njit
def travel(down, up, drag, next_down, next_up):
    """What crosses from one pipe's end to the next one's start is nonsense, and the nodes replace it."""
    for i in range(len(down) - 1):
        here, there = down[i] - up[i], down[i + 1] - up[i + 1]
        next_down[i + 1] = down[i] - drag[i] * here * abs(here)
        next_up[i] = up[i + 1] + drag[i] * there * abs(there)


@njit
def node_head(node, lines, parts, down, up, guess):
    for part in parts:
        if part.node == node and part.kind == RESERVOIR:
            return part.lake
    admittance = supply = 0.0
    for line in lines:
        if node in (line.inlet, line.outlet):
            admittance += 1 / line.impedance
            supply += (up[line.first] if node == line.inlet else down[line.last]) / line.impedance
    return balance(node, parts, supply, admittance, guess)


@njit
def balance(node, parts, supply, admittance, old):
    """False position, in the Illinois form. The excess falls faster than the head rises, which gives a bracket."""
    old_excess = excess(node, parts, supply, admittance, old)
    new = old + old_excess
    new_excess = excess(node, parts, supply, admittance, new)
    for _ in range(500):
        if abs(new_excess) < 1e-8 or abs(new - old) < 1e-11:
            return new
        head = new - new_excess * (new - old) / (new_excess - old_excess)
        head_excess = excess(node, parts, supply, admittance, head)
        old, old_excess = (new, new_excess) if head_excess * new_excess < 0 else (old, old_excess / 2)
        new, new_excess = head, head_excess
    raise ArithmeticError("the reference finds no head at a node")


@njit
def excess(node, parts, supply, admittance, head):
    """What the pipes bring beyond what the parts draw, as a head."""
    for part in parts:
        if part.node == node:
            supply -= drawn(part, head)
    return supply / admittance - head


@njit
def read(gauge, down, up, spans, row):
    """The head inside a reach, at each instant at which a point of either wave passes there.

    To read it at the steps alone would blunt the corners of a brief pulse.
    """
    down_now, up_now = down[gauge.point], up[gauge.point + 1]
    early, late = (down_now, up_now) if gauge.share < 0.5 else (up_now, down_now)
    lag, offset = abs(1 - 2 * gauge.share), gauge.offset * (down_now - up_now) * abs(down_now - up_now)
    if gauge.has_read:
        widen(spans, row, offset + (early + late - lag * (late - gauge.late)) / 2)
        widen(spans, row, offset + (gauge.late + gauge.early + lag * (early - gauge.early)) / 2)
    gauge.early, gauge.late, gauge.has_read = early, late, True


@njit
def widen(spans, row, value):
    spans[row, 0], spans[row, 1] = min(spans[row, 0], value), max(spans[row, 1], value)
