import sys

import pytest

import surgelang


def test_a_run_prints_as_its_summary(swing, page):
    [line] = [line for line in str(swing).splitlines() if line.startswith("tank.level")]
    expected = [100, 124.935, 64.2, 75.065, 192.7]
    assert [float(word) for word in line.split()[2:7]] == expected
    assert page(swing._repr_html_()).numbers("", "tank.level")[:5] == expected


def test_a_design_shows_its_parameters_and_margins(sized, page):
    shown = page(sized._repr_html_())
    assert shown.numbers("", "area") == pytest.approx([50.986], abs=0.01)
    assert shown.numbers("", "start.tank.level at least 85 m")[:1] == pytest.approx([5], abs=0.002)


def test_names_stay_text_in_a_notebook(model_file, page):
    shown = page(surgelang.load(model_file("model M Real '<img src=x.png>' = time; end M;")).simulate()._repr_html_())
    assert shown.rows[""][1][0] == "'<img src=x.png>'"


def test_a_runs_frame_is_indexed_by_time(swing):
    pytest.importorskip("pandas")
    frame = swing.to_pandas()
    assert frame.index.name == "time" and list(frame.index) == list(swing.time)
    assert list(frame["tank.level"]) == pytest.approx(swing["tank.level"], abs=1e-3)
    assert "tunnel.v" in frame and "turbine.table.value" not in frame
    assert list(swing.to_pandas(show="tunnel.*let.Q")) == ["tunnel.inlet.Q", "tunnel.outlet.Q"]


def test_a_designs_frame_has_a_row_for_each_constraint(sized):
    pytest.importorskip("pandas")
    frame = sized.to_pandas()
    assert list(frame["margin"]) == pytest.approx([0, 5, 150 - 50.986], abs=0.01)
    assert frame["worst_case.load"][1] == pytest.approx(10)


def test_without_pandas_the_message_says_what_to_install(swing, monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="pip install pandas") as caught:
        swing.to_pandas()
    assert isinstance(caught.value, surgelang.SurgeError)
