from pathlib import Path

import pytest
from validation import simulate
from validation.references.motion import G, integrate, manning, power

import surgelang

RIG = Path(__file__).parent / "rigs/DeepShaftOnLake.mo"


def test_stands_still_without_flow():
    assert simulate(RIG, stop=9)["shaft.base.H"] == pytest.approx(-10, abs=1e-6)


def test_a_narrow_rough_shaft_swings_both_ways_as_scipy_has_it():
    def rates(t, states):
        flow, level = states
        drawn, drawn_rate = min(max(1.5 * (t - 10), 0), 15), 1.5 * (10 < t < 20)
        rising, column = flow - drawn, (level + 50) / (G * 4)
        head = level + 1.1 * (rising / 4) ** 2 / (2 * G) + manning(0.03, level + 50, 4) * power(rising, 2)
        push = -10 - head - manning(0.015, 500, 10) * power(flow, 2) + column * drawn_rate
        return push / (500 / (G * 10) + column), rising / 4

    expected = integrate(rates, {"tunnel.Q": 0, "shaft.level": -10}, 100, breaks=[10, 20]).extremes("shaft.level")
    found = simulate(RIG, parameters={"shaft.area": 4, "shaft.n": 0.03, "shaft.alpha": 1.1}).extremes("shaft.level")
    assert (found.min, found.max, found.final) == pytest.approx((expected.min, expected.max, expected.final), abs=2e-3)


def test_running_empty_fails_the_run():
    with pytest.raises(surgelang.SurgeError, match="below the floor"):
        simulate(RIG, parameters={"shaft.floor": -12})


@pytest.mark.parametrize(("name", "value"), [("n", -0.01), ("alpha", -1), ("area", 0), ("hydraulicRadius", 0)])
def test_an_impossible_parameter_is_refused_by_name(name, value):
    with pytest.raises(surgelang.SurgeError, match=f"shaft.{name}"):
        simulate(RIG, parameters={f"shaft.{name}": value})
