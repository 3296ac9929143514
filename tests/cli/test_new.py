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
