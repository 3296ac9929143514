"""The load cases of the tender by the method of characteristics in numba. Branches and draft tubes are rigid."""

from collections.abc import Mapping

import numpy as np
from numba import njit
from scipy.optimize import brentq

from benchmarks.peers.headrace import G
from benchmarks.peers.numba_pipes import (
    Extremes,
    Grid,
    advance,
    at_inlet,
    at_outlet,
    joined,
    orifice_flow,
    set_inlet,
    set_outlet,
    steady_grid,
    stroke,
)
from benchmarks.peers.numba_pump_turbine import RATED_HEAD, STARTING_TIME, curves, full_flow, operating_point
from benchmarks.peers.numba_pumped import BRANCH, DRAFT, PIPES, TAIL_THROTTLE, Plant, level_of

HEADRACE, PENSTOCK, TAILRACE = range(3)
_LONG = PIPES[0], PIPES[1], PIPES[-1]
# Of the branch and the draft tube: the head for each m3/s2, and the loss for each (m3/s)^2.
_INERTIA = tuple(PIPES[k].length / (G * np.pi * PIPES[k].diameter ** 2 / 4) for k in (BRANCH, DRAFT))
_RESISTANCE = tuple(PIPES[k].resistance for k in (BRANCH, DRAFT))
_RUNNER, _DRAFT_AREA = 350, 5
NAMES = "upper.level", "tail.level", *(f"unit{k}.{x}" for k in (1, 2) for x in ("speed", "inlet.H", "draftPressure"))


def load_case(name: str, design: Mapping[str, float], instant: float, step: float, stop: float = 300) -> Extremes:
    """`instant` is the delay of the second unit, or the time of the trip after a start. The step must divide 0.2 s."""
    own = design["shaft"], design["upperChamber"], design["lowerChamber"], design["throttle"], design["tailArea"]
    is_pumping, fast, slow = name.startswith("pump"), design["fast"], design["slow"]
    trips = {"delayed": (1, 1 + instant), "startTrip": (instant, instant)}.get(name, (1, 1))
    levels = (855, 425) if is_pumping else (880, 415)
    plant = Plant(*map(float, Plant(*levels, *own, fast, 0.4, slow, *trips, 0.92, is_pumping)))
    times = np.array([[0, min(20, trip), trip, trip + fast, trip + fast + slow] for trip in trips], dtype=float)
    openings = np.array([[0.1, 0.92, 0.92, 0.37, 0] if name == "startTrip" else [0.92, 0.92, 0.92, 0.368, 0]] * 2)
    if name == "pumpStuck":
        openings[0] = 0.92
    speed, opening = -1.0 if is_pumping else 1.0, openings[0, 0]
    losses = 4 * np.array([pipe.resistance for pipe in _LONG])

    def excess(velocity: float) -> float:
        flow = full_flow(opening) * velocity
        net_head = plant.upper_level - plant.lower_level - (losses.sum() + sum(_RESISTANCE)) * flow * abs(flow)
        return net_head - RATED_HEAD * curves(opening, speed, velocity)[0]

    flow = full_flow(opening) * (velocity := brentq(excess, 0, 3 * speed))
    drops = losses * flow * abs(flow)
    heads = [plant.upper_level, plant.upper_level - drops[HEADRACE], plant.lower_level + drops[TAILRACE]]
    grid = steady_grid(_LONG, heads, np.full(3, 2 * flow), step)
    found = _run(grid, plant, times, openings, speed, velocity, flow, step, round(stop / step))
    return dict(zip(NAMES, zip(*found, strict=True), strict=True))


@njit(error_model="numpy")
def _run(
    grid: Grid,
    plant: Plant,
    times: np.ndarray,
    openings: np.ndarray,
    speed: float,
    start: float,
    flow: float,
    step: float,
    n: int,
) -> tuple[np.ndarray, np.ndarray]:
    """The highest and the lowest of each of `NAMES`. The rigid pipes take steps of the backward Euler method."""
    levels = np.array([820.0, 838, 844, 886, 1000])
    areas = np.array([plant.shaft_area, plant.lower_chamber, plant.shaft_area, plant.upper_chamber])
    volumes = np.append(0, np.cumsum(np.diff(levels) * areas))
    volume, tail = np.interp(grid.heads[grid.inlets[PENSTOCK]], levels, volumes), grid.heads[grid.inlets[TAILRACE]]
    filling, tail_filling, tail_head, fork = 0.0, 0.0, tail, 0.0
    speeds, velocities, flows = np.full(2, speed), np.full(2, start), np.full(2, flow)
    torques = np.full(2, curves(openings[0, 0], speed, start)[1])
    new_flows, new_velocities, earlier = flows.copy(), velocities.copy(), torques.copy()
    highest, lowest, values = np.full(8, -np.inf), np.full(8, np.inf), np.zeros(8)
    for k in range(1, n + 1):
        advance(grid)
        set_inlet(grid, HEADRACE, plant.upper_level)
        set_outlet(grid, TAILRACE, plant.lower_level)
        wave, impedance = joined(at_outlet(grid, HEADRACE), at_inlet(grid, PENSTOCK))
        drop = wave - level_of(volume + step * filling, levels, volumes)
        inflow = orifice_flow(drop, impedance, plant.throttle_area * (0.7 if drop > 0 else 0.9))
        volume, filling = volume + step * (filling + inflow) / 2, inflow
        set_outlet(grid, HEADRACE, wave - impedance * inflow)
        set_inlet(grid, PENSTOCK, wave - impedance * inflow)

        (above, penstock), (below, tailrace) = at_outlet(grid, PENSTOCK), at_inlet(grid, TAILRACE)
        for u in range(2):
            is_tripped = stroke(k * step, plant.trip2 if u else plant.trip1, step)
            speeds[u] += step * is_tripped * (1.5 * torques[u] - 0.5 * earlier[u]) / STARTING_TIME
            earlier[u] = torques[u]
        for _ in range(3):  # the units and the tail tank, in turn
            for u in range(2):
                inertia, loss = sum(_INERTIA) / step, sum(_RESISTANCE) * flows[u] * abs(flows[u])
                head = above - penstock * new_flows[1 - u] - tail_head + inertia * flows[u] - loss
                opening = np.interp(k * step, times[u], openings[u])
                new_velocities[u], new_flows[u], torques[u] = operating_point(
                    head, penstock + inertia, opening, speeds[u], velocities[u], step
                )
            wave = below + tailrace * new_flows.sum()
            inflow = orifice_flow(wave - tail - step * tail_filling / plant.tail_area, tailrace, TAIL_THROTTLE)
            fork, tail_head = above - penstock * new_flows.sum(), wave - tailrace * inflow
        tail, tail_filling = tail + step * (tail_filling + inflow) / 2 / plant.tail_area, inflow
        set_outlet(grid, PENSTOCK, fork)
        set_inlet(grid, TAILRACE, tail_head)

        values[0], values[1] = level_of(volume, levels, volumes), tail
        for u in range(2):
            change, square = (new_flows[u] - flows[u]) / step, new_flows[u] * abs(new_flows[u])
            draft = tail_head + _INERTIA[1] * change + _RESISTANCE[1] * square
            values[2 + 3 * u], values[3 + 3 * u] = speeds[u], fork - _INERTIA[0] * change - _RESISTANCE[0] * square
            values[4 + 3 * u] = draft - _RUNNER - (new_flows[u] / _DRAFT_AREA) ** 2 / (2 * G)
            flows[u], velocities[u] = new_flows[u], new_velocities[u]
        for i in range(8):
            highest[i], lowest[i] = max(highest[i], values[i]), min(lowest[i], values[i])
    return highest, lowest
