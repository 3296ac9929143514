import json

import pytest
from click.testing import CliRunner

import surgelang
from surgelang.cli import surgelang as command


@pytest.fixture
def product(model_file):
    return model_file(
        "model M parameter Real a(min = 0) = 1, b = 1, c[:] = {1}; parameter Boolean on = true;"
        ' Real y(unit = "m") = if on then a*b*sum(c) else 0; end M;'
    )


def run(*arguments):
    return CliRunner().invoke(command, ["sweep", *map(str, arguments)])


@pytest.mark.parametrize(
    ("grid", "expected"),
    [("a=0:1:3", [0, 1, 2]), ("a=1,2.5", [2, 5]), ("a={3}", [6]), ("on=true,false", [2, 0]), ("c={1,2},{4}", [6, 8])],
)
def test_each_way_to_write_a_grid(product, grid, expected):
    content = json.loads(run(product, "--grid", grid, "--set", "b=2", "--json").stdout)
    assert [row["y.max"] for row in content["rows"]] == expected
    assert (content["cases"], content["failed"], content["units"]["y.max"]) == (len(expected), 0, "m")


@pytest.mark.parametrize(
    "arguments",
    [
        "",
        "--grid a",
        "--grid a=1:2",
        "--grid a=1:2:0.5",
        "--grid a=1 --grid a=2",
        "--random a=1:2",
        "--grid a=1 --samples 2",
    ],
)
def test_wrong_usage(product, arguments):
    assert run(product, *arguments.split()).exit_code == 2


def test_the_status_is_1_only_if_no_case_runs(product):
    some, none = run(product, "--grid", "a=-1,1"), run(product, "--grid", "a=-1,-2")
    assert (some.exit_code, none.exit_code) == (0, 1)
    assert "2 cases, 1 FAILED" in some.stdout and "case 1 (a = -1) failed: a is -1" in some.stdout


def test_the_rows_never_replace_the_cases(product, tmp_path):
    (file := tmp_path / "cases.csv").write_text("a\n1\n")
    assert run(product, "--cases", file, "--csv", file).exit_code == 1
    assert file.read_text() == "a\n1\n"


def test_a_plot_of_three_parameters_is_refused_before_the_work(product, tmp_path):
    result = run(
        product, "--grid=a=1", "--grid=b=1", "--grid=on=true", "--plot", tmp_path / "p.png", "--csv", tmp_path / "o.csv"
    )
    assert "one or two swept parameters" in result.stderr and not (tmp_path / "o.csv").exists()


def test_a_few_values_of_a_second_parameter_give_a_curve_each(product):
    axes = surgelang.sweep(product, grid={"on": [True, False], "a": [3, 1, 2]}).plot().axes[0]
    curves = {line.get_label(): line.get_ydata().tolist() for line in axes.lines}
    assert curves == {"on = true": [1, 2, 3], "on = false": [0, 0, 0]}


def test_a_grid_of_two_gives_a_map(product, tmp_path):
    sweep = surgelang.sweep(product, grid={"a": range(-1, 9), "b": range(9)}, workers=1)
    cells = sweep.plot(tmp_path / "map.png").axes[0].collections[0].get_array()
    assert cells.mask[:, 0].all() and cells[3, 1:].tolist() == [3 * a for a in range(9)]
    assert (tmp_path / "map.png").read_bytes().startswith(b"\x89PNG")


def test_a_sweep_shows_as_a_frame_and_as_escaped_html(product):
    pytest.importorskip("pandas")
    sweep = surgelang.sweep(product, cases=[{"label": "<b>", "a": 2}, {"a": 5}])
    assert sweep.to_pandas()["y.min"].tolist() == [2, 5]
    assert "&lt;b&gt;" in sweep._repr_html_()
    with pytest.raises(KeyError, match="did you mean y.max"):
        sweep["y.maxi"]
