"""Pumped.mo by the method of characteristics in numba."""

from typing import NamedTuple

import numpy as np
from numba import njit
from scipy.optimize import brentq

from benchmarks.peers.numba_pipes import (
    Extremes,
    Grid,
    Pipe,
    advance,
    at_inlet,
    at_outlet,
    envelopes,
    joined,
    orifice_flow,
    outlet_heads,
    record,
    set_inlet,
    set_outlet,
    steady_grid,
    stroke,
)
from benchmarks.peers.numba_pump_turbine import RATED_HEAD, STARTING_TIME, curves, full_flow, operating_point

PIPES = (
    Pipe("headrace", 2400, 6.2, 1200, 0.014),
    Pipe("penstock", 720, 5, 1200, 0.011),
    *(Pipe(f"branch[{k}]", 72, 3, 1200, 0.011) for k in (1, 2)),
    *(Pipe(f"draft[{k}]", 120, 4.4, 1000, 0.013) for k in (1, 2)),
    Pipe("tailrace", 1200, 6.5, 1000, 0.014),
)
HEADRACE, PENSTOCK, BRANCH, DRAFT, TAILRACE = 0, 1, 2, 4, 6
TAIL_THROTTLE = 0.8 * 14


class Plant(NamedTuple):
    """The parameters of Pumped.mo."""

    upper_level: float = 880.0
    lower_level: float = 415.0
    shaft_area: float = 50.0
    upper_chamber: float = 400.0
    lower_chamber: float = 400.0
    throttle_area: float = 7.0
    tail_area: float = 150.0
    fast: float = 8.0
    knee: float = 0.4
    slow: float = 18.0
    trip1: float = 1.0
    trip2: float = 1.0
    y0: float = 0.92
    pumping: bool = False


def extremes(step: float, stop: float = 300, **parameters: float) -> Extremes:
    """Of both levels, both speeds, and the heads at and along the pipes. `parameters` are the fields of Plant.

    The step fits every pipe if it divides 0.02 s. No rim, floor or vapour pressure is checked.
    """
    plant = Plant(*map(float, Plant(**parameters)))  # numba would compile again for an integer
    speed = -1.0 if plant.pumping else 1.0
    shares = np.array([2, 2, 1, 1, 1, 1, 2])  # of one unit's flow
    losses = np.array([pipe.resistance for pipe in PIPES]) * shares**2
    path = losses[[HEADRACE, PENSTOCK, BRANCH, DRAFT, TAILRACE]].sum()

    def excess(velocity: float) -> float:
        flow = full_flow(plant.y0) * velocity
        net_head = plant.upper_level - plant.lower_level - path * flow * abs(flow)
        return net_head - RATED_HEAD * curves(plant.y0, speed, velocity)[0]

    velocity = brentq(excess, 0, 3 * speed)
    flow = full_flow(plant.y0) * velocity
    drops = losses * flow * abs(flow)
    tank, tail = plant.upper_level - drops[HEADRACE], plant.lower_level + drops[TAILRACE]
    fork, draft = tank - drops[PENSTOCK], tail + drops[DRAFT]
    grid = steady_grid(PIPES, [plant.upper_level, tank, fork, fork, draft, draft, tail], shares * flow, step)
    levels = np.array([820.0, 838, 844, 886, 1000])
    areas = plant.shaft_area, plant.lower_chamber, plant.shaft_area, plant.upper_chamber
    volumes = np.append(0, np.cumsum(np.diff(levels) * areas))
    highest, lowest = _run(grid, plant, levels, volumes, speed, velocity, step, round(stop / step))
    names = "upper.level", "tail.level", "unit1.speed", "unit2.speed"
    found = dict(zip(names, zip(highest, lowest, strict=True), strict=True))
    for k, i in enumerate(grid.inlets[DRAFT:TAILRACE], 1):
        found[f"unit{k}.outlet.H"] = grid.highest[i], grid.lowest[i]
    found |= outlet_heads(grid, PIPES) | envelopes(grid, PIPES)
    del found["tailrace.outlet.H"]  # that is the lake
    return found


@njit(error_model="numpy")
def _run(
    grid: Grid, plant: Plant, levels: np.ndarray, volumes: np.ndarray, speed: float, start: float, step: float, n: int
) -> tuple[np.ndarray, np.ndarray]:
    """The highest and the lowest values of both levels and both speeds, over n steps."""
    level, tail = grid.heads[grid.inlets[PENSTOCK]], grid.heads[grid.inlets[TAILRACE]]
    volume, filling, tail_filling = np.interp(level, levels, volumes), 0.0, 0.0
    speeds, velocities = np.full(2, speed), np.full(2, start)
    torques, earlier = np.full(2, curves(plant.y0, speed, start)[1]), np.full(2, curves(plant.y0, speed, start)[1])
    highest, lowest = np.array([level, tail, speed, speed]), np.array([level, tail, speed, speed])
    for k in range(1, n + 1):
        time = k * step
        advance(grid)
        set_inlet(grid, HEADRACE, plant.upper_level)
        set_outlet(grid, TAILRACE, plant.lower_level)

        # Each tank's level is foreseen from its last inflow, and then takes a step of the trapezoidal rule.
        wave, impedance = joined(at_outlet(grid, HEADRACE), at_inlet(grid, PENSTOCK))
        drop = wave - level_of(volume + step * filling, levels, volumes)
        inflow = orifice_flow(drop, impedance, plant.throttle_area * (0.7 if drop > 0 else 0.9))
        volume, filling = volume + step * (filling + inflow) / 2, inflow
        set_outlet(grid, HEADRACE, wave - impedance * inflow)
        set_inlet(grid, PENSTOCK, wave - impedance * inflow)

        wave, impedance = joined(joined(at_outlet(grid, DRAFT), at_outlet(grid, DRAFT + 1)), at_inlet(grid, TAILRACE))
        inflow = orifice_flow(wave - tail - step * tail_filling / plant.tail_area, impedance, TAIL_THROTTLE)
        tail, tail_filling = tail + step * (tail_filling + inflow) / 2 / plant.tail_area, inflow
        tail_head = wave - impedance * inflow
        set_inlet(grid, TAILRACE, tail_head)

        fork, _ = joined(joined(at_inlet(grid, BRANCH), at_inlet(grid, BRANCH + 1)), at_outlet(grid, PENSTOCK))
        set_outlet(grid, PENSTOCK, fork)

        for u in range(2):
            trip = plant.trip2 if u else plant.trip1
            shut = (1 - plant.knee) * stroke(time, trip, plant.fast)
            shut += plant.knee * stroke(time, trip + plant.fast, plant.slow)
            speeds[u] += step * stroke(time, trip, step) * (1.5 * torques[u] - 0.5 * earlier[u]) / STARTING_TIME
            earlier[u] = torques[u]
            (above, branch), (below, draft) = at_outlet(grid, BRANCH + u), at_inlet(grid, DRAFT + u)
            velocities[u], flow, torques[u] = operating_point(
                above - below, branch + draft, plant.y0 * (1 - shut), speeds[u], velocities[u], step
            )
            set_inlet(grid, BRANCH + u, fork)
            set_outlet(grid, BRANCH + u, above - branch * flow)
            set_inlet(grid, DRAFT + u, below + draft * flow)
            set_outlet(grid, DRAFT + u, tail_head)

        record(grid)
        for i, value in enumerate((level_of(volume, levels, volumes), tail, speeds[0], speeds[1])):
            highest[i], lowest[i] = max(highest[i], value), min(lowest[i], value)
    return highest, lowest


@njit(inline="always")
def level_of(volume: float, levels: np.ndarray, volumes: np.ndarray) -> float:
    i = 0
    while i < len(levels) - 2 and volume > volumes[i + 1]:
        i += 1
    return levels[i] + (volume - volumes[i]) * (levels[i + 1] - levels[i]) / (volumes[i + 1] - volumes[i])
