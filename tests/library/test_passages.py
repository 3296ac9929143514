"""Orifices, weirs, losses, valves and friction laws at zero and reversed flow, dry, and below level zero."""

from math import pi, sqrt
from pathlib import Path

import pytest
from scipy.optimize import brentq
from validation import load, simulate
from validation.references.motion import G
from validation.references.plants import colebrook_velocity

import surgelang

RIGS = Path(__file__).parent / "rigs"
OPENINGS = ["small", "rectangle", "circle", "weir", "flume", "notch"]
VALVES = ["valve", "gate", "sluice", "cock", "butterfly"]
SYMMETRIC = [*OPENINGS, *VALVES, "diaphragm", "elbow", "bend", "colebrook", "hazen", "kutter", "bazin", "elastic"]
ALL = [*SYMMETRIC, "entrance", "expansion", "contraction", "check", "turbine"]


def flows(names, **parameters):
    run = simulate(RIGS / "BetweenLakes.mo", parameters=parameters)
    return {name: run[f"{name}.Q"][-1] for name in names}


@pytest.mark.parametrize("level", [-1, 0, 0.5, 1, 3])
def test_equal_levels_give_no_flow(level):
    assert flows(ALL, here=level, there=level) == pytest.approx(dict.fromkeys(ALL, 0), abs=1e-6)


def test_dry_openings_give_no_flow():
    assert flows(OPENINGS, here=-1, there=-2) == pytest.approx(dict.fromkeys(OPENINGS, 0), abs=1e-12)


def test_reversed_levels_reverse_the_flow():
    forward = flows(SYMMETRIC)
    assert min(forward.values()) > 0.05
    assert flows(SYMMETRIC, here=0.4, there=2) == pytest.approx({k: -v for k, v in forward.items()}, rel=1e-5)


def test_a_reversed_entrance_is_an_exit():
    assert flows(["entrance"], here=0.4, there=2)["entrance"] == pytest.approx(-0.1 * sqrt(2 * G * 1.6))


def test_a_check_valve_only_leaks_backward():
    assert flows(["check"], here=0.4, there=2)["check"] == pytest.approx(-1e-7 * sqrt(2 * G * 1.6))


def test_a_turbine_gives_no_power_from_reversed_flow():
    run = simulate(RIGS / "BetweenLakes.mo", parameters={"here": 0.4, "there": 2})
    assert run["turbine.Q"][-1] < 0
    assert run["turbine.power"][-1] == 0
    assert any("wide open" in str(warning) for warning in run.warnings)


def test_flows_do_not_depend_on_the_datum():
    assert flows(ALL, datum=-500) == pytest.approx(flows(ALL), rel=1e-5)


def test_shut_valves_pass_only_their_leakage():
    assert flows(VALVES, opening=0) == pytest.approx(dict.fromkeys(VALVES, 1e-7 * sqrt(2 * G * 1.6)))
    assert flows(VALVES, opening=0, **{f"{name}.leakage": 0 for name in VALVES}) == dict.fromkeys(VALVES, 0)


def test_slow_flow_is_laminar():
    poiseuille = G * 1e-5 * pi * 0.3**4 / (128 * 1.31e-6 * 100)
    assert flows(["colebrook"], here=1e-5, there=0)["colebrook"] == pytest.approx(poiseuille, rel=1e-4)


def test_an_elastic_pipe_holds_the_steady_flow_of_its_friction_law():
    expected = pi * 0.15**2 * colebrook_velocity(0.3, 0.001, 0.016)
    assert flows(["elastic"])["elastic"] == pytest.approx(expected, rel=1e-6)


def test_a_tank_is_sized_from_rest_through_all_of_them():
    def excess(area):
        return load(RIGS / "FromRest.mo").simulate(parameters={"tank.area": area}).extremes("tank.level").max - 0.3

    design = surgelang.size(RIGS / "SizeFromRest.mop", starts=1)
    assert design.parameters["area"] == pytest.approx(brentq(excess, 5, 500, xtol=0.01), rel=5e-3)


def test_a_tank_may_drain_to_an_orifice_in_its_floor():
    run = simulate("hydraulics/DrainingTime.mo", parameters={"cistern.floor": 0})
    assert run["cistern.volume"][-1] == pytest.approx(0, abs=1e-5)
