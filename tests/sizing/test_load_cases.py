"""A matrix of load cases: each runs apart, and a limit is written once for all."""

import json
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from plants import BASICS, shaft_levels
from scipy.optimize import brentq

import surgelang
from surgelang.cli import surgelang as command

ROOT = Path(__file__).parents[2]
TIMES = np.arange(0, 600, 0.05)


@pytest.fixture
def size(model_file):
    def solve(body, limits, options="finalTime = 600"):
        text = f"optimization S({options}) {body}\nconstraint {limits} end S;"
        return surgelang.size(model_file(text), libraries=[BASICS], starts=1)

    return solve


def test_a_load_case_may_have_its_own_duration(size, tmp_path):
    body = """SimpleTank short annotation(experiment(StopTime = 20));
      SimpleTank p[2] annotation(experiment(StopTime = {30, 700})); SimpleTank usual;"""
    design = size(body, 'every("*.tank.level") <= 130;')
    expected = [*shaft_levels(32.8, [0, 20, 30])[1:], *[shaft_levels(32.8, TIMES).max()] * 2]
    assert [130 - each.margin for each in design.constraints] == pytest.approx(expected, abs=1e-3)
    assert "the highest short.tank.level falls at the end" in str(design.warnings)
    [run] = design.runs
    assert run.time[-1] == 700 and (np.isnan(run["short.tank.level"]) == (run.time > 20)).all()
    assert run["p[2].tank.level"] == pytest.approx(shaft_levels(32.8, run.time), abs=1e-3)
    design.report(tmp_path / "design.html")


def test_each_load_case_has_its_own_solver(model_file):
    text = """optimization S(finalTime = 10) WaterHammer hammer; SimpleTank tank;
      constraint hammer.valve.inlet.H <= 400; tank.tank.level <= 130; end S;"""
    design = surgelang.size(model_file(text), libraries=[BASICS, BASICS.parent / "plants"])
    assert design._data.effort.endswith("through idas and native")


def test_the_table_of_load_cases_marks_what_governs(size):
    body = "SimpleTank small(tank(area = 20)), large(tank(area = 60));"
    design = size(body, 'every("*.tank.level") <= 130;')
    assert [(each.case, each.variable, each.kind, each.governs) for each in design.extremes] == [
        ("small", "tank.level", "highest", True),
        ("large", "tank.level", "highest", False),
    ]
    tops = [shaft_levels(area, TIMES).max() for area in (20, 60)]
    assert [each.value for each in design.extremes] == pytest.approx(tops, abs=1e-3)
    assert f"{tops[0]:.3f}*" in str(design) and "large.tank.level <= 130" not in str(design)


def test_load_cases_that_share_an_equation_run_together(size):
    body = "SimpleTank a(tank(area = 20)), b(tank(area = 60)); Real gap = a.tank.level - b.tank.level;"
    gap = (shaft_levels(20, TIMES) - shaft_levels(60, TIMES)).max()
    assert size(body, "gap <= 30;").constraints[0].margin == pytest.approx(30 - gap, abs=1e-3)


def test_a_stop_time_that_depends_on_the_design_is_its_latest(size):
    body = "parameter Real t(free = true, min = 5, max = 40); SimpleTank p annotation(experiment(StopTime = 10 + t));"
    design = size(body, "p.tank.level <= 130;", "objective = t")
    assert design.runs[0].time[-1] == 50


@pytest.mark.parametrize(
    ("body", "limits", "words"),
    [
        ("SimpleTank p;", 'every("*.tank.levle") <= 1;', "no variable is called"),
        ("SimpleTank p;", "every(p.tank.level) <= 1;", "a pattern in quotes"),
        ('Real y[:] = every("*");', "", "only in the objective and the constraints"),
        ("SimpleTank p annotation(experiment(StartTime = 1));", "", "only a StopTime"),
        ("SimpleTank p annotation(experiment(StopTime = -1));", "", "a run cannot go"),
        ("SimpleTank p[2] annotation(experiment(StopTime = {1, 2, 3}));", "", "one for each load case"),
    ],
)
def test_refused(size, body, limits, words):
    with pytest.raises(surgelang.SurgeError, match=words):
        size(body, limits)


def test_a_traced_curve(tmp_path):
    areas = [brentq(lambda area, upper=upper: shaft_levels(area, TIMES).max() - upper, 20, 300) for upper in (110, 114)]
    curve = surgelang.trace(BASICS / "SizeSimple.mop", parameter="upper", values=[100.2, 110, 114])
    assert curve["status"].tolist() == ["infeasible", "optimal", "optimal"]
    assert curve["area"][1:] == pytest.approx(areas, rel=1e-3)
    words = ["size", str(BASICS / "SizeSimple.mop"), "--trace", "upper=110:114:2", "--plot", str(tmp_path / "c.svg")]
    rows = json.loads(CliRunner().invoke(command, [*words, "--json"]).stdout)["rows"]
    assert [row["area"] for row in rows] == pytest.approx(areas, rel=1e-3) and (tmp_path / "c.svg").exists()


@pytest.mark.slow
def test_the_tender_agrees_with_characteristics_in_every_load_case(monkeypatch):
    monkeypatch.syspath_prepend(ROOT)
    from benchmarks.peers.numba_tender import load_case

    values = {
        "shaft": 40,
        "upperChamber": 200,
        "lowerChamber": 220,
        "throttle": 5,
        "tailArea": 105,
        "fast": 6,
        "slow": 20,
    }
    instants = {"delayed": 4, "startTrip": 90}
    design = surgelang.size(ROOT / "examples/tender/Tender.mop", parameters=values | {"delay": 4, "tripAt": 90})
    stops = {"both": 150, "delayed": 150, "pumpTrip": 150, "pumpStuck": 150, "startTrip": 300}
    expected = {name: load_case(name, values, instants.get(name, 0), 0.002, stop) for name, stop in stops.items()}
    assert len(design.extremes) == 5 * 10
    for each in design.extremes:
        high, low = expected[each.case][each.variable]
        allowed = 0.01 if each.variable.endswith("level") else 0.01 * (high - low)
        assert each.value == pytest.approx(high if each.kind == "highest" else low, abs=allowed), each
