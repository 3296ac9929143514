"""FiftyPipes.mo and OnePipe.mo by the method of characteristics in numba, as the reference."""

import numpy as np
from numba import njit

from benchmarks.peers.comb import LAKE, NOZZLE, STOP, Comb, steady
from benchmarks.peers.numba_pipes import (
    LEAK,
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


def extremes(comb: Comb, step: float, stop: float = STOP) -> Extremes:
    """Of the head at each valve."""
    forks, totals, flows = steady(comb)
    n = len(comb.trunk)
    grid = steady_grid(comb.trunk + comb.branches, [*[LAKE, *forks][:n], *forks], [*totals[:n], *flows], step)
    closures = np.array([times or (stop, 2 * stop) for times in comb.closures], float)
    highest, lowest = _run(grid, n, closures, step, round(stop / step))
    return {f"v{k}.inlet.H": pair for k, pair in enumerate(zip(highest, lowest, strict=True))}


@njit(error_model="numpy")
def _run(grid: Grid, trunk: int, closures: np.ndarray, step: float, n: int) -> tuple[np.ndarray, np.ndarray]:
    """The first `trunk` pipes of the grid are the trunk, and the branches follow."""
    highest, lowest = grid.heads[grid.outlets[trunk:]], grid.heads[grid.outlets[trunk:]]
    for k in range(1, n + 1):
        advance(grid)
        set_inlet(grid, 0, LAKE)
        for i in range(trunk):
            fork = joined(at_outlet(grid, i), at_inlet(grid, trunk + i))
            if i + 1 < trunk:
                fork = joined(fork, at_inlet(grid, i + 1))
                set_inlet(grid, i + 1, fork[0])
            set_outlet(grid, i, fork[0])
            set_inlet(grid, trunk + i, fork[0])
        for i in range(len(closures)):
            wave, impedance = at_outlet(grid, trunk + i)
            shut = stroke(k * step, closures[i, 0], closures[i, 1] - closures[i, 0])
            head = wave - impedance * orifice_flow(wave, impedance, NOZZLE * (1 - (1 - LEAK) * shut))
            set_outlet(grid, trunk + i, head)
            highest[i], lowest[i] = max(highest[i], head), min(lowest[i], head)
    return highest, lowest
