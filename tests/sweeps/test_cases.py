import numpy as np
import pytest
from plants import BASICS, shaft_levels

import surgelang

SIMPLE = BASICS / "SimpleTank.mo"
TIMES = np.linspace(0, 600, 12001)


@pytest.fixture
def sum_model(model_file):
    return model_file(
        'model M parameter Real a(unit = "m", min = 0) = 1, b[:] = {0, 0}; parameter Integer n = 1;'
        " parameter Boolean on = true; Real y = (if on then a else 0) + sum(b); Real x[n] = 1:n; end M;"
    )


def test_a_grid_is_every_combination_and_agrees_with_scipy():
    sweep = surgelang.sweep(SIMPLE, grid={"tank.area": np.array([20.0, 60.0]), "turbine.flows[1]": [10, 20]})
    assert [(row["tank.area"], row["turbine.flows[1]"]) for row in sweep] == [(20, 10), (20, 20), (60, 10), (60, 20)]
    for row in sweep:
        levels = shaft_levels(row["tank.area"], TIMES, before=row["turbine.flows[1]"])
        assert (row["tank.level.max"], row["tank.level.min"]) == pytest.approx((levels.max(), levels.min()), abs=1e-3)
        assert row["tank.level.t_max"] == pytest.approx(TIMES[levels.argmax()], abs=0.1)


def test_a_random_sample_follows_its_seed_and_fills_its_ranges(sum_model):
    def draws(samples, seed):
        sweep = surgelang.sweep(sum_model, random={"a": (2, 3), "b[1]": (-1, 0)}, samples=samples, seed=seed, workers=1)
        assert sweep["y.max"] == pytest.approx(sweep["a"] + sweep["b[1]"], abs=1e-10)
        return sweep["a"].tolist()

    first = draws(60, 1)
    assert 2 < min(first) < 2.2 and 2.8 < max(first) < 3
    assert draws(5, 1) == first[:5] != draws(5, 2)


def test_a_table_has_labels_units_arrays_and_empty_cells(sum_model, tmp_path):
    file = tmp_path / "cases.csv"
    file.write_text('Name;A [cm];b;on\n=first;150,5;"{1, 2, 3}";true\n水;200;;false\n', encoding="utf-8")
    sweep = surgelang.sweep(sum_model, cases=file, grid={"n": [1, 2]}, csv=tmp_path / "out.csv")
    assert sweep["label"].tolist() == ["=first", "=first", "水", "水"]
    assert sweep["y.final"] == pytest.approx([7.505, 7.505, 0, 0])
    assert "the model's own value" in sweep.warnings[0].message
    written = (tmp_path / "out.csv").read_text(encoding="utf-8")
    assert written.startswith("\ufeffcase,label,a,b,on,n,status,") and "1,'=first,1.505," in written


def test_a_case_may_change_the_shape(sum_model):
    sweep = surgelang.sweep(sum_model, grid={"n": [1, 3]}, show="x[3]")
    assert [row["x[3].max"] for row in sweep] == [None, 3]


def test_a_failed_case_is_a_row_that_says_why():
    cases = [{"tank.area": -1}, {"tank.area": 30, "tank.rim": 110}, {"tank.area": "wide"}, {"tank.area": 30}]
    sweep = surgelang.sweep(SIMPLE, cases=cases)
    assert (sweep["status"].tolist(), sweep.failed) == (["failed", "failed", "failed", "ok"], 3)
    assert "must be above 0" in sweep["message"][0] and "over the rim, at t =" in sweep["message"][1]
    assert np.isnan(sweep["tank.level.max"]).tolist() == [True, True, True, False]


def test_a_row_tells_of_suction_and_of_a_run_that_ends_too_soon():
    sweep = surgelang.sweep(SIMPLE, cases=[{"tunnel.outletCrown": 88}, {"tank.area": 3000}], show=["tank.level"])
    assert "suction" in sweep["message"][0]
    assert sweep["message"][1] == "an extreme falls at the end of the run: tank.level"


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ({"grid": {"tank.aera": [1]}}, "did you mean tank.area"),
        ({"grid": {"tank.area": []}}, "nothing to sweep"),
        ({"grid": {"tank.area": 3}}, "no list of values"),
        ({"grid": {"tank.area": [1]}, "parameters": {"tank.area": 2}}, "in two ways"),
        ({"grid": {"tank.area": [1]}, "show": ["tank.levl"]}, "did you mean tank.level"),
        ({"random": {"tank.area": (9, 1)}, "samples": 2}, "the lower one first"),
        ({"random": {"tank.area": (1, 9)}}, "a number of samples"),
    ],
)
def test_a_mistake_is_refused_before_any_file_is_made(arguments, complaint, tmp_path):
    with pytest.raises(surgelang.SurgeError, match=complaint):
        surgelang.sweep(SIMPLE, csv=tmp_path / "out.csv", **arguments)
    assert not list(tmp_path.iterdir())


def test_a_study_is_sized_at_each_value():
    sweep = surgelang.sweep(BASICS / "SizeSimple.mop", grid={"upper": [100, 112, 118]}, workers=1)
    nothing, *rows = sweep
    assert (nothing["status"], nothing["objective"], nothing["area"]) == ("infeasible", None, None)
    assert nothing["margin of trip.tank.level <= upper"] < 0
    for row in rows:
        levels = shaft_levels(row["area"], TIMES)
        assert (row["status"], levels.max()) == ("optimal", pytest.approx(row["upper"], abs=2e-3))
        assert row["objective"] == pytest.approx(row["area"] * np.ptp(levels), rel=1e-4)
