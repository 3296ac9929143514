import json
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

import surgelang
from surgelang.cli import surgelang as command


@pytest.fixture
def ramp(model_file):
    return model_file('model M parameter Real rate = 1; Real level(unit = "m") = rate*time; end M;')


def run(ramp, text, *arguments):
    file = ramp.with_name("record.csv")
    file.write_text(text, encoding="utf-8")
    return CliRunner().invoke(command, ["fit", str(ramp), "--record", str(file), "--estimate", "rate", *arguments])


@pytest.mark.parametrize(
    ("text", "arguments"),
    [
        ("time,level\n0,0\n60,30\n120,\n180,90\n", []),
        ("Test 4\n\nt [min];LEVEL [cm]\n0;0\n1,5;4500\n3;9000\n", []),
        ("clock,gauge (mm),level\n23:58:00,0,7\n23:59:00,30000,7\n23:59:30,45000,7\n", ["--match", "level=gauge"]),
        ("n,Dauer,level\n1,0,0\n2,10,5\n3,20,10\n", ["--match", "time=Dauer"]),
    ],
)
def test_a_record_is_read_as_people_save_it(ramp, text, arguments):
    content = json.loads(run(ramp, text, "--json", *arguments).stdout)
    assert content["parameters"] == {"rate": pytest.approx(0.5)}


def test_what_is_left_out_is_named(ramp):
    result = run(ramp, "time,level,flow\n-1,9,1\n0,0,1\n2,1,1\n4,2,1\n")
    assert "column flow" in result.stderr and "before the start" in result.stderr
    assert "0.5000" in result.stdout


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("time,levl\n0,0\n1,1\n", "did you mean level"),
        ("time,level [m3/s]\n0,0\n1,1\n", "cannot be converted"),
        ("time,level\n0,0\n1,x1\n2,2\n", "row 3"),
        ("time,level\n1,1\n", "too few"),
    ],
)
def test_a_bad_record_is_refused(ramp, text, complaint):
    result = run(ramp, text, "--json")
    assert result.exit_code == 1 and complaint in json.loads(result.stdout)["error"]["message"]


@pytest.mark.parametrize(
    ("record", "complaint"),
    [
        ({"level": [1, 2]}, "no column time"),
        ({"time": [2, 1], "level": [1, 2]}, "in order"),
        ({"time": [1, 2], "level": [1]}, "2 times, but 1 values"),
        ({"time": np.array([1, 2], "datetime64[s]"), "level": [1, 2]}, "no list of numbers"),
    ],
)
def test_bad_arrays_are_refused(ramp, record, complaint):
    with pytest.raises(surgelang.SurgeError, match=complaint):
        surgelang.fit(ramp, record=record, estimate="rate")


def test_a_fit_takes_a_frame_and_shows_as_a_frame_a_table_and_a_plot(ramp, tmp_path):
    frame = pytest.importorskip("pandas").DataFrame({"time": [0, 1, 2, 3], "level": [0, 2.1, np.nan, 5.9]})
    fit = surgelang.fit(ramp, record=frame, estimate="rate")
    assert fit.to_pandas()["value"].tolist() == [pytest.approx((2.1 + 3 * 5.9) / (1 + 9))]
    assert "only 3 readings" in fit._repr_html_()
    assert fit.plot(tmp_path / "fit.pdf").axes[0].lines[0].get_ydata().tolist() == [0, 2.1, 5.9]
    assert (tmp_path / "fit.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(("reading", "status"), [("-99.99", "fitted"), ("0.00", "doubtful")])
def test_a_false_reading_is_named_by_its_row(tmp_path, reading, status):
    studies = Path(__file__).parents[2] / "examples/studies"
    lines = (studies / "trip-record.csv").read_text().splitlines()
    lines[49] = f"{lines[49].split(',')[0]},{reading}"
    (tmp_path / "r.csv").write_text("\n".join(lines))
    fit = surgelang.fit(studies / "TripTest.mo", record=tmp_path / "r.csv", estimate=["tunnel.friction.n", "port.Cd"])
    assert (fit.status, "in row 50" in fit.warnings[0].message) == (status, True)
    if status == "fitted":  # the record was made with this value
        assert fit.parameters["tunnel.friction.n"] == pytest.approx(0.014, rel=0.003)
