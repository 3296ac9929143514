from pathlib import Path

import pytest
from scipy.integrate import quad
from scipy.optimize import brentq
from validation import simulate
from validation.references.hydraulics import trapezoid
from validation.references.motion import G

import surgelang

RIGS = Path(__file__).parent / "rigs"


def conveyance(depth):
    area, radius = trapezoid(depth, 3, 1.5)
    return area * radius ** (2 / 3) / 0.02


def froude_squared(flow, depth):
    return flow**2 * (3 + 3 * depth) / (G * trapezoid(depth, 3, 1.5)[0] ** 3)


def reach(flow, upstream, downstream, slope):
    """The distance between two depths of a gradually varied flow."""
    return quad(lambda d: (1 - froude_squared(flow, d)) / (slope - (flow / conveyance(d)) ** 2), upstream, downstream)[
        0
    ]


def between_lakes(lower):
    return simulate(RIGS / "CanalBetweenLakes.mo", parameters={"lower.level": lower})


def test_equal_depths_give_uniform_flow():
    assert between_lakes(-98.5)["canal.Q"][-1] == pytest.approx(conveyance(2) * 0.0005**0.5, rel=1e-3)


def test_equal_levels_give_still_water():
    run = between_lakes(-98)
    assert run["canal.Q"][-1] == pytest.approx(0, abs=1e-4)
    assert run["canal.levels[10]"][-1] == pytest.approx(-98, abs=1e-6)


def test_a_higher_outlet_reverses_the_flow():
    expected = brentq(lambda flow: reach(flow, 3, 2, -0.0005) - 1000, 1, 35)
    assert between_lakes(-97.5)["canal.Q"][-1] == pytest.approx(-expected, rel=2e-3)


def test_a_low_outlet_is_a_free_fall_at_the_critical_depth():
    def critical(flow):
        return brentq(lambda depth: froude_squared(flow, depth) - 1, 0.1, 5)

    expected = brentq(
        lambda flow: reach(flow, 2, critical(flow), 0.0005) - 1000, 1.001 * conveyance(2) * 0.0005**0.5, 30
    )
    run = between_lakes(-110)
    assert run["canal.Q"][-1] == pytest.approx(expected, rel=0.01)
    assert run["canal.depths[21]"][-1] == pytest.approx(critical(expected), rel=0.01)


def test_a_dry_canal_fills_and_drains_without_losing_water():
    run = simulate(RIGS / "DryCanal.mo")
    assert run["canal.volume"][-1] + 1000 * (run["basin.level"][-1] + 5) == pytest.approx(1800, abs=0.01)
    assert run["canal.volume"][-1] < 0.02 * run.extremes("canal.volume").max
    assert min(run.extremes(f"canal.depths[{i}]").min for i in range(1, 10)) > -1e-5


def test_a_canal_cannot_deliver_more_than_its_critical_flow():
    with pytest.raises(surgelang.SurgeError, match="more water is drawn"):
        simulate("plants/HeadraceCanal.mo", parameters={"turbine.flows": [25, 200]})


def test_uniform_flow_starts_from_a_dry_bed_below_level_zero():
    run = simulate("hydraulics/NormalDepth.mo", parameters={"canal.bed": -50})
    assert run["canal.inlet.H"][0] == pytest.approx(-50)
    assert run["canal.depth"] == pytest.approx(simulate("hydraulics/NormalDepth.mo")["canal.depth"])


def test_uniform_flow_gives_no_water_back():
    with pytest.raises(surgelang.SurgeError, match="only carries it away"):
        simulate("hydraulics/NormalDepth.mo", parameters={"supply.flows": [1, -1]})


@pytest.mark.parametrize(("depth", "v"), [(1, 0), (1, 2), (0, 3)])
def test_a_subcritical_or_dry_stream_does_not_jump(depth, v):
    assert simulate("hydraulics/HydraulicJump.mo", parameters={"depth": depth, "v": v})["after"][-1] == depth


def test_a_canal_is_sized_from_a_dry_bed():
    width = surgelang.size(RIGS / "SizeDryCanal.mop", starts=1).parameters["width"]
    at_normal_depth = brentq(lambda b: 0.7 * b * trapezoid(0.7, b, 0)[1] ** (2 / 3) * 0.002**0.5 / 0.02 - 2, 1, 5)
    assert width == pytest.approx(at_normal_depth, rel=0.02)
