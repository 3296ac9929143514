"""The user's package of the manual, against SciPy."""

from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import surgelang

PLANT = Path(__file__).parents[2] / "examples" / "own-library" / "RockTunnel.mo"


def test_the_rock_tunnel_follows_stricklers_law_and_the_cone():
    resistance = 2500 / (35**2 * (np.sqrt(14 / np.pi) / 2) ** (4 / 3) * 14**2)

    def slopes(time, state):
        flow, level = state
        surface = np.pi * (3 + 0.1 * (level - 80)) ** 2
        head = 100 - level - resistance * flow * abs(flow)
        return 9.80665 * 14 / 2500 * head, (flow - np.interp(time, [0, 10], [22, 0])) / surface

    run = surgelang.load(PLANT).simulate()
    reference = solve_ivp(slopes, (0, 400), [22, 100 - resistance * 22**2], rtol=1e-9, atol=1e-9, dense_output=True)
    assert run["tank.level"] == pytest.approx(reference.sol(run.time)[1], abs=2e-3)
