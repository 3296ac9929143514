from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import brentq
from validation import simulate
from validation.references.plants import WEIGHT, tunnel_loss

import surgelang

RIGS = Path(__file__).parent / "rigs"


@pytest.mark.parametrize(("lake", "load"), [(100, 1), (200, 1), (-300, 1.2), (2000, 0.3), (100, 0)])
def test_constant_power_starts_at_the_high_head(lake, load):
    parameters = {"lake.level": lake, "tailwater.level": lake - 200, "turbine.loads": [load, load]}
    flow = brentq(lambda flow: 0.9 * WEIGHT * flow * (200 - tunnel_loss(flow)) - load * 34.291e6, 0, 60)
    assert simulate("plants/ConstantPower.mo", stop=1, parameters=parameters)["turbine.Q"][0] == pytest.approx(
        flow, abs=1e-4
    )


def test_constant_power_warns_when_the_gate_cannot_hold_it():
    run = simulate("plants/ConstantPower.mo", parameters={"turbine.loads": [1, 1.6], "tank.area": 100})
    assert run["turbine.opening"][-1] == 1.5
    assert any("wide open" in str(warning) for warning in run.warnings)


@pytest.mark.parametrize("load", [0.5, 0])
def test_a_lagging_gate_settles_behind_a_penstock(load):
    run = simulate(RIGS / "TurbineOnPenstock.mo", parameters={"turbine.loads": [1, load]})
    assert run["turbine.power"][-1] == pytest.approx(load * 8e6, abs=20)


@pytest.mark.parametrize("load", [0.9, 1.1])
@pytest.mark.slow
def test_an_instant_gate_behind_a_penstock_is_refused(load):
    with pytest.raises(surgelang.SurgeError):
        simulate(RIGS / "TurbineOnPenstock.mo", parameters={"turbine.responseTime": 0, "turbine.loads": [1, load]})


def test_a_governor_shuts_the_gate_at_a_trip_and_regains_its_speed():
    run = simulate("plants/Governor.mo", stop=600, interval=0.5, parameters={"turbine.loads": [1, 0]})
    assert np.diff(run["turbine.opening"]).min() == pytest.approx(-0.5 / 10, rel=1e-3)
    assert run.extremes("turbine.opening").min == pytest.approx(0, abs=1e-5)
    assert run["turbine.speed"][-1] == pytest.approx(1, abs=1e-3)


def test_an_overloaded_governed_turbine_stalls():
    with pytest.raises(surgelang.SurgeError, match="stalls"):
        simulate("plants/Governor.mo", parameters={"turbine.loads": [1, 1.5]})


def test_a_pump_fills_a_tower_through_a_rigid_main():
    run = simulate(RIGS / "FillingPump.mo")
    level = run.extremes("tower.level")
    assert -3.05 < level.min < -3 < -2 < level.max < -1.95
    assert run.extremes("pump.Q").min > -1e-6


def test_a_pump_that_cannot_lift_lets_its_sump_overflow():
    with pytest.raises(surgelang.SurgeError, match="over the rim"):
        simulate("plants/DrainagePump.mo", parameters={"river.level": 10})
