"""Surge.Data: tables from files, in models."""

from pathlib import Path

import pytest

import surgelang

EXAMPLE = Path(__file__).parents[2] / "examples" / "data" / "TripInFlood.mo"
FILLING = """model Filling
  Surge.Data.HydrographInflow brook(file = "flood.csv");
  Surge.Data.SurveyedTank tank(file = "tables/survey.csv", steady = false, initialLevel = 10);
equation
  connect(brook.outlet, tank.base);
  annotation(experiment(StopTime = 120));
end Filling;"""


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


@pytest.fixture
def filling(tmp_path):
    """120 m3 flow into a tank of 10 m2 that widens to 40 m2 after 4 m."""
    folder = tmp_path / "Río Claro (copy)"
    write(folder / "flood.csv", "Zeit [min];Abfluss [l/s]\n0;0\n1;2000\n2;0")
    write(folder / "tables" / "survey.csv", "level,area\n10,10\n14,10\n14,40\n30,40")
    return write(folder / "Filling.mo", FILLING)


def final_level(path, **options):
    return surgelang.load(path).simulate(**options)["tank.level"][-1]


def test_the_volume_of_the_hydrograph_fills_the_surveyed_tank(filling):
    assert final_level(filling) == pytest.approx(14 + 80 / 40, abs=1e-3)


def test_an_edit_to_a_table_is_seen(filling):
    final_level(filling)
    write(filling.parent / "tables" / "survey.csv", "level,area\n30,20\n14,20\n14,10\n10,10")
    assert final_level(filling) == pytest.approx(14 + 80 / 20, abs=1e-3)


def test_a_path_starts_at_the_file_that_names_it(filling):
    write(filling.parent / "small.csv", "time,flow\n0,0")
    write(filling.parents[1] / "study" / "small.csv", "time,flow\n0,0.25")
    text = 'model Small extends Filling(brook(file = "small.csv")); end Small;'
    small = write(filling.parents[1] / "study" / "Small.mo", text)
    run = surgelang.load(small, libraries=[filling.parent]).simulate()
    assert run["tank.level"][-1] == pytest.approx(10 + 30 / 10, abs=1e-3)


def test_a_path_that_is_set_may_start_at_the_working_folder(filling, monkeypatch):
    monkeypatch.chdir(filling.parents[1])
    write(Path("small.csv"), "time,flow\n0,0.25")
    assert final_level(filling, parameters={"brook.file": "small.csv"}) == pytest.approx(13, abs=1e-3)
    write(filling.parent / "small.csv", "time,flow\n0,0")
    with pytest.raises(surgelang.SurgeError, match="small.csv could be"):
        final_level(filling, parameters={"brook.file": "small.csv"})


def test_a_fault_in_a_table_is_shown_at_its_row(filling):
    write(filling.parent / "flood.csv", "time,flow\n0,1\n60,high")
    with pytest.raises(surgelang.SurgeError, match="'high' is not a number") as caught:
        final_level(filling)
    assert (Path(caught.value.file).name, caught.value.line) == ("flood.csv", 3)


@pytest.mark.parametrize(("name", "cause"), [("flod.csv", "did you mean flood.csv"), (r"a\new.csv", "forward slashes")])
def test_a_wrong_path_is_shown_in_the_model(filling, name, cause):
    write(filling, FILLING.replace("flood.csv", name))
    with pytest.raises(surgelang.SurgeError, match=cause) as caught:
        final_level(filling)
    assert (Path(caught.value.file).name, caught.value.line) == ("Filling.mo", 2)


def test_the_example_runs_as_if_its_tables_were_typed(model_file):
    typed = EXAMPLE.read_text(encoding="utf-8")
    for read, written in {
        'SurveyedTank tank(file = "survey.csv")': "ShapedTank tank(levels = {80, 88, 88, 106, 106, 120},"
        " areas = {112, 120.4, 39.8, 41.5, 175, 182.5})",
        'HydrographInflow brook(file = "flood.csv")': "Inflow brook(times = 60*{0, 5, 10, 15, 20, 30, 40, 50},"
        " flows = {0.5, 2.5, 8, 12, 9, 4, 1.5, 0.5})",
        'HydrographOutflow turbine(file = "load.csv")': "Outflow turbine(times = {0, 900, 912}, flows = {20, 20, 0})",
    }.items():
        typed = typed.replace(f"Data.{read}", written)
    assert "Data" not in typed
    levels = [surgelang.load(path).simulate(interval=10)["tank.level"] for path in (EXAMPLE, model_file(typed))]
    assert levels[0] == pytest.approx(levels[1], abs=1e-3)
