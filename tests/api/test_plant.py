import os

import numpy as np
import pytest
from plants import BASICS, shaft_levels

import surgelang
from surgelang import model


@pytest.fixture
def compilations(monkeypatch):
    """The overrides of each request for a program."""
    seen, load_program = [], model.load_program
    monkeypatch.setattr(model, "load_program", lambda request, each: seen.append(each) or load_program(request, each))
    return seen


def test_a_new_value_does_not_recompile(compilations):
    plant = surgelang.load(BASICS / "SimpleTank.mo")
    run = plant.simulate(parameters={"tank.area": np.float32(50), "turbine.flows": np.array([10, 20])})
    assert run["tank.level"] == pytest.approx(shaft_levels(50, run.time, lambda t: 20, before=10), abs=1e-3)
    assert plant.simulate()["tank.area"][0] == 32.8
    assert compilations == [{}]


def test_a_new_shape_compiles_once_for_all_its_values(compilations):
    plant = surgelang.load(BASICS / "SimpleTank.mo")
    for closure in (10, 30):
        run = plant.simulate(parameters={"turbine.times": [0, 5, 5 + closure], "turbine.flows": [20, 20, 0]})
        expected = shaft_levels(32.8, run.time, lambda t, c=closure: np.interp(t, [5, 5 + c], [20, 0]))
        assert run["tank.level"] == pytest.approx(expected, abs=1e-3)
    assert len(compilations) == 2


def test_a_long_table_is_followed_like_a_short_one():
    times = np.sort(np.append(np.linspace(0, 400, 40), [100, 100]))
    flows = np.where(np.arange(42) <= np.searchsorted(times, 100), 20, 8) + 3 * np.sin(times / 30)
    run = surgelang.load(BASICS / "SimpleTank.mo").simulate(parameters={"turbine.times": times, "turbine.flows": flows})
    assert run["turbine.Q"][run.time != 100] == pytest.approx(np.interp(run.time, times, flows)[run.time != 100])
    assert run["tank.level"] == pytest.approx(
        shaft_levels(32.8, run.time, lambda t: np.interp(t, times, flows)), abs=1e-3
    )


def test_a_setting_may_name_what_another_one_creates():
    run = surgelang.load(BASICS / "Chain.mo", parameters={"n": 12, "shaft[12].area": 7}).simulate(stop=1)
    assert (run["shaft[12].area"][0], run["shaft[11].area"][0]) == (7, 30)


def test_a_setting_completes_a_model(model_file):
    file = model_file("model M parameter Integer n; parameter Real k; Real x[n] = k*(1:n); end M;")
    assert surgelang.load(file, parameters={"n": 3, "k": 2}).simulate(parameters={"k": 5})["x[3]"][0] == 15


@pytest.mark.parametrize(
    ("parameters", "words"),
    [
        ({"tank.aera": 3}, "did you mean tank.area"),
        ({"tank.area": True}, "tank.area"),
        ({"tank.area": float("nan")}, "no value for tank.area"),
        ({"tank.area": 0}, "must be above 0"),
        ({"tank.level": 3}, "tank.level"),
        ({"tunnel.friction.length": 3}, "final"),
        ({"tank.initialLevel": 90}, "steady = false"),
    ],
)
def test_a_wrong_setting_is_refused(parameters, words):
    with pytest.raises(surgelang.SurgeError, match=words):
        surgelang.load(BASICS / "SimpleTank.mo").simulate(parameters=parameters)


def test_output_times():
    plant = surgelang.load(BASICS / "SimpleTank.mo")
    assert plant.simulate(stop=1, interval=0.3).time.tolist() == [0, 0.3, 0.6, 0.9, 1]
    assert plant.simulate(stop=2, interval=1)["turbine.Q"].tolist() == [20, 0, 0]
    with pytest.raises(surgelang.SurgeError, match="interval"):
        plant.simulate(interval=1e-9)


def test_an_unknown_variable_suggests_the_nearest():
    with pytest.raises(KeyError, match="did you mean tank.level"):
        surgelang.load(BASICS / "SimpleTank.mo").simulate(stop=1)["tank.levle"]


def test_a_missing_stop_time_is_pointed_out(model_file):
    run = surgelang.load(model_file("model M Real x(start = 0, fixed = true); equation der(x) = 1; end M;")).simulate()
    assert "no stop time" in run.warnings[0].message


def test_classes_are_found_on_modelicapath(model_file, monkeypatch):
    monkeypatch.setenv("MODELICAPATH", os.pathsep.join(["nowhere", str(BASICS)]))
    assert surgelang.load(model_file("model M extends SimpleTank; end M;")).simulate(stop=1)["tank.area"][0] == 32.8


def test_a_program_may_add_to_the_hint_of_an_error():
    error = surgelang.SurgeError("it failed", None, "try again")
    error.remarks = ("note: it was late",)
    error.hint += "; or ask"
    assert error.hint == "try again\nnote: it was late; or ask"
