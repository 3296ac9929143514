import pytest
from validation import simulate
from validation.references.plants import air_cushion, cushion_head

import surgelang


@pytest.mark.parametrize(
    ("example", "parameters"),
    [
        ("SlopingShaft", {"shaft.floor": 90}),
        ("AirCushion", {"cavern.floor": 9.5}),
        ("BrookIntake", {"brook.floor": 95}),
        ("Tailrace", {"tank.floor": -10}),
    ],
)
def test_running_empty_fails_the_run(example, parameters):
    with pytest.raises(surgelang.SurgeError, match="below the floor"):
        simulate(f"plants/{example}.mo", parameters=parameters)


def test_an_air_cushion_does_not_depend_on_the_datum():
    run = simulate(
        "plants/AirCushion.mo", parameters={"lake.level": -400, "cavern.restLevel": -490, "cavern.floor": -494}
    )
    assert run.extremes("cavern.level").max == pytest.approx(air_cushion()["cavern.level"].max() - 500, abs=1e-3)


def test_an_air_cushion_keeps_its_air_from_one_load_to_another():
    run = simulate("plants/AirCushion.mo", stop=1, parameters={"cavern.restHead": 94.26, "turbine.flows": [0, 0]})
    assert cushion_head(run["cavern.level"][0]) == pytest.approx(100, abs=1e-5)


def test_a_tailrace_tank_warns_of_too_little_submergence():
    assert not simulate("plants/Tailrace.mo").warnings
    (warning,) = simulate("plants/Tailrace.mo", parameters={"tank.minSubmergence": 7}).warnings
    assert "cavitate" in str(warning)
