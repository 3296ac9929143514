"""LongElasticRun.mo by the method of characteristics in numba, as the reference."""

import math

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
    joined,
    orifice_flow,
    outlet_heads,
    record,
    set_inlet,
    set_outlet,
    steady_grid,
    stroke,
)

LAKE, TANK, NOZZLE = 200.0, 30.0, 0.2
PIPES = Pipe("p1", 5030, 3, 1000, 0.014), Pipe("p2", 170, 2, 1000, 0.012)


def extremes(step: float, stop: float) -> Extremes:
    """Of the level, and of the head at the valve. The step fits both pipes if it divides 0.01 s."""
    flow = math.sqrt(LAKE / (sum(pipe.resistance for pipe in PIPES) + 1 / (2 * G * NOZZLE**2)))
    grid = steady_grid(PIPES, [LAKE, LAKE - PIPES[0].resistance * flow**2], [flow, flow], step)
    _run(grid, step, round(stop / step))
    return dict(zip(("tank1.level", "v2.inlet.H"), outlet_heads(grid, PIPES).values(), strict=True))


@njit(error_model="numpy")
def _run(grid: Grid, step: float, n: int) -> None:
    level, filling, rise = grid.heads[grid.inlets[1]], 0.0, step / 2 / TANK
    for k in range(1, n + 1):
        advance(grid)
        set_inlet(grid, 0, LAKE)
        wave, impedance = joined(at_outlet(grid, 0), at_inlet(grid, 1))
        filling = (wave - level - rise * filling) / (impedance + rise)  # the trapezoidal rule
        level = wave - impedance * filling
        set_outlet(grid, 0, level)
        set_inlet(grid, 1, level)
        wave, impedance = at_outlet(grid, 1)
        area = NOZZLE * (1 - (1 - LEAK) * stroke(k * step, 1, 4))
        set_outlet(grid, 1, wave - impedance * orifice_flow(wave, impedance, area))
        record(grid)
