from math import sqrt
from pathlib import Path

import pytest
from validation import simulate
from validation.references.motion import G
from validation.runs import crossings

import surgelang

RIG = Path(__file__).parent / "rigs/ClosedChamberOnLake.mo"


@pytest.mark.parametrize(("lake", "level", "volume"), [(-15, -10, 0), (-9, -9, 100), (-8, -8, 200), (30, 30, 238)])
def test_starts_steady_empty_part_full_or_full(lake, level, volume):
    run = simulate(RIG, parameters={"lake.level": lake})
    assert run["chamber.level"] == pytest.approx(level, abs=1e-3)
    assert run["chamber.volume"] == pytest.approx(volume, abs=1e-2)


def test_drains_its_air_shaft_and_then_itself_in_torricellis_time():
    run = simulate(RIG, interval=0.1, parameters={"steady": False, "lake.level": -20})
    by_stage = 1 * (sqrt(8) - sqrt(2)) + 100 * (sqrt(2) - sqrt(0.5))
    assert crossings(run, "chamber.level", -9.5) == pytest.approx([2 * by_stage / (0.6 * sqrt(2 * G))], abs=0.01)
    assert run["chamber.level"][-1] == pytest.approx(-10, abs=1e-4)
    assert run["port.Q"][-1] == pytest.approx(0, abs=1e-4)


@pytest.mark.parametrize(("name", "value"), [("roof", -11), ("ventArea", 0), ("area", -1)])
def test_an_impossible_parameter_is_refused_by_name(name, value):
    with pytest.raises(surgelang.SurgeError, match=name):
        simulate(RIG, parameters={f"chamber.{name}": value})
