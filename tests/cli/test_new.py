"""`surgelang new`."""

import json

from click.testing import CliRunner

from surgelang.cli import surgelang


def run(*arguments):
    return CliRunner().invoke(surgelang, list(map(str, arguments)))


def test_what_it_writes_runs_and_sizes_without_a_warning(tmp_path):
    plant, study = json.loads(run("new", tmp_path / "my plant" / "première", "--json").output)["files"]
    assert json.loads(run("simulate", plant, "--json").output)["warnings"] == []
    design = json.loads(run("size", study, "--json").stdout)
    assert (design["status"], design["warnings"]) == ("optimal", [])


def test_its_study_keeps_the_tank_stable_under_a_governor(tmp_path):
    """Under a low head, and with wide limits, Thoma's area decides."""
    study = json.loads(run("new", tmp_path, "--json").output)["files"][1]
    settings = ["--set", "highestHead=600", "--set", "lowestHead=400", "--set", "governed.tailwater=440"]
    design = json.loads(run("size", study, *settings, "--starts", 1, "--json").stdout)
    resistance = (0.012**2 * 3000 / ((12 / 3.14159) ** 0.5 / 2) ** (4 / 3) + 1.5 / 19.6133) / 12**2
    thoma = 3000 / (19.6133 * 12 * resistance * 50)
    assert [each["text"] for each in design["constraints"] if each["binding"]] == ["damping(governed) >= 0.02"]
    assert thoma < design["parameters"]["area"] < 1.8 * thoma


def test_it_writes_nothing_if_either_file_exists(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "SizeTank.mop").write_text("mine")
    result = run("new")
    assert result.exit_code == 1
    assert "SizeTank.mop exists already" in result.output
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("SizeTank.mop", "mine")]


def test_a_file_in_place_of_the_folder_is_refused(tmp_path):
    (tmp_path / "taken").write_text("mine")
    assert "cannot write in" in json.loads(run("new", tmp_path / "taken", "--json").output)["error"]["message"]
