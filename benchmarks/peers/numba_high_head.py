"""HighHead.mo in numba: characteristics in the penstock, and rigid columns in the tunnel and the draft tube."""

import math

import numpy as np
from numba import njit

from benchmarks.peers.headrace import G
from benchmarks.peers.numba_pipes import (
    LEAK,
    Extremes,
    Grid,
    Pipe,
    advance,
    at_inlet,
    at_outlet,
    envelopes,
    orifice_flow,
    record,
    set_inlet,
    set_outlet,
    steady_grid,
    stroke,
)


def _manning(length: float, area: float) -> float:
    return 0.013**2 * length / (math.sqrt(area / math.pi) / 2) ** (4 / 3) / area**2


LAKE, STOP, REFERENCE_STEP = 410.0, 80.0, 0.001
PENSTOCK, CHAINAGES, CROWN = Pipe("penstock", 600, 2.2, 1200, 0.012), (0, 80, 560, 600), (375, 372, -2, -2)
TUNNEL_INERTIA, TUNNEL_RESISTANCE = 3000 / (G * 8), _manning(3000, 8)
DRAFT_INERTIA, DRAFT_RESISTANCE = 150 / (G * 9), _manning(150, 9) + 1 / (2 * G * 9**2)
# The Francis unit
RATED_FLOW, RATED_HEAD, RUNAWAY_SPEED, RUNAWAY_FLOW, WINDAGE, RUNNER, DRAFT_AREA = 18, 400, 1.6, 0.6, 0.02, -3, 2.5
STARTING_TIME = 1.1e5 * (2 * math.pi * 600 / 60) ** 2 / (0.9 * 1000 * G * RATED_FLOW * RATED_HEAD)
SPIN_HEAD = RATED_HEAD * (1 - RUNAWAY_FLOW**2) / (RUNAWAY_SPEED**2 - RUNAWAY_FLOW**2)  # held back at rated speed
SWIRL = ((1 + WINDAGE) * RUNAWAY_FLOW - WINDAGE * RUNAWAY_SPEED**2 / RUNAWAY_FLOW) / (RUNAWAY_SPEED - RUNAWAY_FLOW)
GATE_AREA = RATED_FLOW / math.sqrt(2 * G * (RATED_HEAD - SPIN_HEAD))
NAMES = "tank.level", "unit.inlet.H", "unit.outlet.H", "unit.speed", "unit.draftPressure"


def extremes(step: float, area: float = 20, fast_stroke: float = 5, slow_stroke: float = 8) -> Extremes:
    """Of NAMES, and of the heads along the penstock. The step fits the penstock if it divides 0.5 s."""
    grid, found = _simulate(step, area, fast_stroke, slow_stroke)
    return found | envelopes(grid, [PENSTOCK])


def limited(step: float, area: float, fast_stroke: float, slow_stroke: float) -> np.ndarray:
    """The worst values of the five figures that SizeHighHead.mop limits, in its order."""
    grid, found = _simulate(step, area, fast_stroke, slow_stroke)
    nodes = np.linspace(0, PENSTOCK.length, len(grid.heads))
    places = np.append(nodes, CHAINAGES)
    least_pressure = (np.interp(places, nodes, grid.lowest) - np.interp(places, CHAINAGES, CROWN)).min()
    highest = (found[name][0] for name in ("tank.level", "unit.inlet.H", "unit.speed"))
    return np.array([*highest, found["unit.draftPressure"][1], least_pressure])


def _simulate(step: float, *design: float) -> tuple[Grid, Extremes]:
    resistance = TUNNEL_RESISTANCE + PENSTOCK.resistance + DRAFT_RESISTANCE + 1 / (2 * G * GATE_AREA**2)
    flow = math.sqrt((LAKE - SPIN_HEAD) / resistance)
    grid = steady_grid([PENSTOCK], [LAKE - TUNNEL_RESISTANCE * flow**2], [flow], step)
    highest, lowest = _run(grid, step, *map(float, design))
    return grid, dict(zip(NAMES, zip(highest, lowest, strict=True), strict=True))


@njit(error_model="numpy")
def _run(grid: Grid, step: float, area: float, fast: float, slow: float) -> tuple[np.ndarray, np.ndarray]:
    """The highest and the lowest value of each of NAMES."""
    level, tunnel, flow, earlier_flow = grid.heads[0], grid.flows[0], grid.flows[0], grid.flows[0]
    filling, rise, speed, outlet = 0.0, step / 2 / area, 1.0, DRAFT_RESISTANCE * flow**2
    torque = earlier_torque = _torque(1.0, flow, speed)
    highest = np.array(_figures(level, grid.heads[-1], outlet, speed, flow))
    lowest = highest.copy()
    for k in range(1, round(STOP / step) + 1):
        advance(grid)
        # The tunnel's flow takes a step of the midpoint rule, and the level one of the trapezoidal rule.
        level += rise * filling
        half = tunnel + step / 2 * (LAKE - level - TUNNEL_RESISTANCE * tunnel * abs(tunnel)) / TUNNEL_INERTIA
        tunnel += step * (LAKE - level - TUNNEL_RESISTANCE * half * abs(half)) / TUNNEL_INERTIA
        wave, impedance = at_inlet(grid, 0)
        filling = (wave + impedance * tunnel - level) / (impedance + rise)
        level += rise * filling
        set_inlet(grid, 0, level)

        # The speed follows Adams and Bashforth. The draft tube is stiff, so its flow follows BDF2.
        speed += step * (1.5 * torque - 0.5 * earlier_torque) / STARTING_TIME
        opening = 1 - 0.75 * stroke(k * step, 0, fast) - 0.25 * stroke(k * step, fast, slow)
        passage = (((LEAK + (1 - LEAK) * opening) * GATE_AREA) ** -2 + 2 * G * DRAFT_RESISTANCE) ** -0.5
        drag, coasting = 1.5 * DRAFT_INERTIA / step, (4 * flow - earlier_flow) / 3
        wave, impedance = at_outlet(grid, 0)
        drop = wave - SPIN_HEAD * speed**2 + drag * coasting
        earlier_flow, flow = flow, orifice_flow(drop, impedance + drag, passage)
        earlier_torque, torque = torque, _torque(opening, flow, speed)
        # BDF2's own slope would overshoot where the gate shuts.
        outlet = DRAFT_INERTIA * (flow - earlier_flow) / step + DRAFT_RESISTANCE * flow * abs(flow)
        set_outlet(grid, 0, wave - impedance * flow)

        record(grid)
        for i, value in enumerate(_figures(level, grid.heads[-1], outlet, speed, flow)):
            highest[i], lowest[i] = max(highest[i], value), min(lowest[i], value)
    return highest, lowest


@njit
def _torque(opening: float, flow: float, speed: float) -> float:
    velocity = flow / ((LEAK + (1 - LEAK) * opening) * RATED_FLOW)
    push = (1 + WINDAGE + SWIRL) * max(velocity, 0) - SWIRL * speed
    return opening * abs(velocity) * push - WINDAGE * speed * abs(speed)


@njit
def _figures(level: float, inlet: float, outlet: float, speed: float, flow: float) -> tuple[float, ...]:
    return level, inlet, outlet, speed, outlet - RUNNER - (flow / DRAFT_AREA) ** 2 / (2 * G)
