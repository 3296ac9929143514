"""The cache saves time, and never changes a result."""

import subprocess
import sys

import pytest
from plants import BASICS

import surgelang
from surgelang.compiler import pipeline
from surgelang.dsl import cache


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("SURGELANG_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def value(tmp_path):
    """Runs a model whose value comes from a class in a library folder."""
    (tmp_path / "library").mkdir()
    (tmp_path / "library" / "Part.mo").write_text("model Part Real x = 1; end Part;")
    (tmp_path / "M.mo").write_text("model M Part part; end M;")
    return lambda: surgelang.load(tmp_path / "M.mo", libraries=[tmp_path / "library"]).simulate()["part.x"][0]


def test_a_model_seen_before_is_not_compiled(value, monkeypatch):
    assert value() == 1
    monkeypatch.setattr(pipeline, "compile_file", None)
    assert value() == 1


def test_an_edit_or_a_shadowing_file_is_never_missed(value, tmp_path):
    assert value() == 1
    (tmp_path / "library" / "Part.mo").write_text("model Part Real x = 2; end Part;")
    assert value() == 2
    (tmp_path / "Part.mo").write_text("model Part Real x = 3; end Part;")
    assert value() == 3
    (tmp_path / "Part.mo").unlink()
    assert value() == 2


@pytest.mark.parametrize("damage", [lambda data: data[:50], lambda data: data[:-9] + b"x" + data[-8:], lambda _: b""])
def test_a_damaged_entry_is_rebuilt(value, folder, damage):
    value()
    entries = list(folder.iterdir())
    for entry in entries:
        entry.write_bytes(damage(entry.read_bytes()))
    assert entries
    assert value() == 1


def test_a_cache_that_cannot_be_written_is_done_without(value, folder):
    folder.write_text("a file, where the folder should be")
    assert value() == 1


def test_the_size_is_bounded_and_other_files_are_safe(folder, monkeypatch):
    monkeypatch.setattr(cache, "MOST_BYTES", 1_000_000)
    folder.mkdir()
    (folder / "notes.txt").write_text("mine")
    for k in range(10):
        cache.write_cached(f"entry{k}", bytes(300_000))
    assert sum(entry.stat().st_size for entry in folder.iterdir()) <= 1_000_000
    assert (folder / "notes.txt").read_text() == "mine"


def test_processes_may_share_it_and_the_last_needs_no_sympy(tmp_path):
    (tmp_path / "work").mkdir()
    script = (
        "import sys, surgelang; print(surgelang.load(sys.argv[1]).simulate()['tank.level'][-1], 'sympy' in sys.modules)"
    )
    command = [sys.executable, "-c", script, str(BASICS / "SimpleTank.mo")]
    options = {"stdout": subprocess.PIPE, "text": True, "cwd": tmp_path / "work"}
    outputs = [each.communicate()[0].split() for each in [subprocess.Popen(command, **options) for _ in range(2)]]
    outputs.append(subprocess.run(command, **options).stdout.split())
    assert len({level for level, _ in outputs}) == 1
    assert outputs[-1][1] == "False"
    assert list((tmp_path / "work").iterdir()) == []
