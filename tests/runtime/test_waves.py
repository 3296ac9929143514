"""Plants with delays and elastic pipes: nothing is missed, and each result says how it was made."""

import json
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from plants import G, solution

import surgelang
from surgelang.cli import surgelang as command

MODELS = Path(__file__).parent / "models"
ROOT = Path(__file__).parents[2]


def river_levels(area):
    """Of DelayedRiver.mo, from its trip on."""

    def rates(time, y):
        return (100 - y[1] - 1.5 * y[0] * abs(y[0]) / 400) * G / 100, (y[0] - 20 * max(1 - time / 6, 0)) / area

    return solution(rates, [20, 98.5], np.linspace(0, 200, 20_001))[1]


def test_a_delay_that_acts_on_nothing_hides_no_peak(either_solver):
    plant, levels = surgelang.load(MODELS / "DelayedRiver.mo"), river_levels(20)
    found = plant.simulate().extremes("tank.level")
    assert (found.max, found.min) == pytest.approx((levels.max(), levels.min()), abs=1e-3)
    with pytest.raises(surgelang.SurgeError, match="rim"):
        plant.simulate(parameters={"tank.rim": levels.max() - 0.01})


@pytest.mark.slow
def test_nor_does_it_hide_one_from_a_study():
    area = surgelang.size(MODELS / "SizeDelayedRiver.mop", starts=1).parameters["area"]
    assert river_levels(area).max() == pytest.approx(112, abs=2e-3)


@pytest.mark.parametrize(
    ("name", "variable", "expected"),
    [
        ("BriefStop", "p1.outlet.H", (457.4, 98.58)),
        ("ShortPipe", "valve.inlet.H", (221.14, 17.34)),
        ("ShortPipe", "a.outlet.H", (184.07, 53.05)),
        ("OneWayTanks", "a.inlet.H", (375.64, 335.53)),
        ("OneWayTanks", "t1.level", (338.4, 335.633)),
    ],
)
def test_extremes_are_those_of_the_characteristics(name, variable, expected):
    run = surgelang.load(MODELS / f"{name}.mo").simulate()
    allowed = 0.01 if variable.endswith("level") else 0.01 * np.ptp(expected)
    assert (run.extremes(variable).max, run.extremes(variable).min) == pytest.approx(expected, abs=allowed)
    assert run.warnings == [] and run._data.solver["name"] == "native"


def test_the_head_behind_a_gate_does_not_overshoot_as_it_shuts():
    """The draft tube's water only slows down, so its pressure stays below that of the tailwater."""
    run = surgelang.load(ROOT / "examples/plants/HighHead.mo").simulate()
    assert run.extremes("unit.draftPressure").max == pytest.approx(3, abs=0.01)


def test_a_short_pipe_does_not_set_the_pace():
    assert surgelang.load(MODELS / "ShortPipe.mo").simulate()._data.trajectory.past.grid.spacing > 1 / 1000


def test_two_pump_turbines_on_seven_pipes(monkeypatch):
    monkeypatch.syspath_prepend(ROOT)
    from benchmarks.peers import numba_pumped
    from benchmarks.surges import allowances

    run, expected = surgelang.load(ROOT / "benchmarks/models/Pumped.mo").simulate(), numba_pumped.extremes(0.002)
    for name, allowed in allowances(expected).items():
        assert (run.extremes(name).max, run.extremes(name).min) == pytest.approx(expected[name], abs=allowed), name
    assert "not resolved" not in str(run.warnings)


@pytest.mark.parametrize(
    ("file", "options", "name", "check"),
    [
        ("basics/SimpleTank.mo", [], "idas", "back into the equations"),
        ("plants/WaterHammer.mo", [], "native", "a second run"),
        ("plants/WaterHammer.mo", ["--solver", "idas"], "idas", "a second run"),
    ],
)
def test_a_result_names_its_solver_and_its_check(file, options, name, check):
    arguments = ["simulate", str(ROOT / "examples" / file), *options]
    solver = json.loads(CliRunner().invoke(command, [*arguments, "--json"]).stdout)["solver"]
    assert solver["name"] == name and check in solver["check"] and solver["fallback"] == ""
    assert solver["check"] in CliRunner().invoke(command, arguments).stdout


def test_a_native_run_that_falls_back_says_why(model_file):
    folder, reason = ROOT / "examples/basics", "IDAS took the place of the native solver: the model's states must be"
    assert reason in str(surgelang.load(folder / "Pendulum.mo").simulate(solver="native").warnings)
    study = model_file("optimization S(objective = 0, finalTime = 1) Pendulum p; end S;")
    assert reason in str(surgelang.size(study, libraries=[folder], solver="native").warnings)


def test_a_long_run_tells_how_far_it_has_come():
    from surgelang.plant import run_model

    told = []
    run_model(surgelang.load(MODELS / "BriefStop.mo")._model, None, None, None, None, told.append)
    assert told and all(" of 2000 s, with a time step of " in each for each in told)
