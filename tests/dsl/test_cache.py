import pytest

from surgelang.dsl.cache import read_cached, write_cached


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("SURGELANG_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def test_bytes_come_back(folder):
    assert read_cached("a") is None
    write_cached("a", b"one")
    write_cached("a", b"two")
    assert (read_cached("a"), [path.name for path in folder.iterdir()]) == (b"two", ["a"])


def test_a_damaged_or_misplaced_entry_is_missing(folder):
    write_cached("a", b"one")
    (folder / "b").write_bytes((folder / "a").read_bytes())
    (folder / "a").write_bytes((folder / "a").read_bytes()[:-1] + b"x")
    assert (read_cached("a"), read_cached("b")) == (None, None)


def test_a_folder_that_cannot_be_made_is_no_error(folder):
    folder.write_text("a file in the way")
    write_cached("a", b"one")
    assert read_cached("a") is None
