from pathlib import Path

import pytest
from validation import simulate
from validation.references.motion import orifice

import surgelang

RIG = Path(__file__).parent / "rigs/SiphonBetweenLakes.mo"
THROAT = 0.7 * 2 * 1
PRIMED = {"initiallyPrimed": True}


def run(front, back=-60, **siphon):
    parameters = {f"siphon.{name}": value for name, value in siphon.items()}
    return simulate(RIG, parameters={"front.level": front, "back.level": back, **parameters})


@pytest.mark.parametrize(
    ("front", "back", "settings", "flow"),
    [
        pytest.param(-50.2, -60, {}, 0, id="dry between vent and crest"),
        pytest.param(-50.2, -60, PRIMED, orifice(THROAT, 4.8), id="primed between vent and crest"),
        pytest.param(-70, -80, {}, 0, id="empty basin"),
        pytest.param(-49.9, -60, PRIMED, orifice(THROAT, 5.1), id="free exit"),
        pytest.param(-49.9, -52, PRIMED, orifice(THROAT, 2.1), id="drowned exit"),
        pytest.param(-49.9, -49.9, PRIMED, 0, id="equal heads"),
        pytest.param(-50.2, -49, PRIMED, -orifice(THROAT, 1.2), id="backward and full"),
        pytest.param(-49.9, -60, {"primingDepth": 0.2}, 1.84 * 2 * 0.1**1.5, id="a weir until it primes"),
        pytest.param(-52, -48.5, {}, -1.84 * 2 * (1.5**1.5 - 0.5**1.5), id="backward with the vent open"),
    ],
)
def test_settled_flow(front, back, settings, flow):
    assert run(front, back, **settings)["siphon.Q"][-1] == pytest.approx(flow, abs=1e-4)


@pytest.mark.parametrize(("front", "settings"), [(-49.9, {}), (-50.5, PRIMED)])
def test_a_start_that_cannot_last_is_refused(front, settings):
    with pytest.raises(surgelang.SurgeError, match="initiallyPrimed"):
        run(front, **settings)


def test_too_long_a_leg_warns_of_boiling():
    assert not run(-49.9, **PRIMED).warnings
    (warning,) = run(-49.9, back=-90, exit=-75, **PRIMED).warnings
    assert "boils" in str(warning)


@pytest.mark.parametrize(
    ("name", "value"),
    [("vent", -49), ("exit", -50), ("width", 0), ("height", -1), ("Cd", 0), ("primingTime", 0), ("primingDepth", -1)],
)
def test_an_impossible_parameter_is_refused_by_name(name, value):
    with pytest.raises(surgelang.SurgeError, match=name):
        run(-50.2, **{name: value})
