import os
import signal
import subprocess
import sys
import time

import pytest

import surgelang
from surgelang.studies.sweeps.journal import open_journal

TEXT = "model M parameter Real a = 1, b = 1; Real x(fixed = true); equation der(x) = a*b; end M;"


@pytest.fixture
def sweep(tmp_path):
    (tmp_path / "M.mo").write_text(TEXT)
    usual = {"grid": {"a": range(6)}, "csv": tmp_path / "out.csv"}
    return lambda **changes: surgelang.sweep(tmp_path / "M.mo", **usual | changes)


@pytest.mark.parametrize(("rows", "torn"), [(0, 0), (2, 0), (2, 1), (3, 9), (3, -1), (5, -5)])
def test_a_file_cut_anywhere_is_completed(sweep, tmp_path, rows, torn):
    sweep()
    file = tmp_path / "out.csv"
    lines = file.read_bytes().splitlines(keepends=True)
    file.write_bytes(b"".join(lines[: rows + 1]) + lines[rows + 1][:torn])
    again = sweep()
    assert (again.resumed, file.read_bytes()) == (rows, b"".join(lines))
    assert again["x.final"] == pytest.approx(range(6))


def test_further_cases_are_added(sweep):
    sweep()
    assert (sweep().resumed, sweep(grid={"a": range(8)}).resumed, sweep(grid={"a": range(8)}).resumed) == (6, 6, 8)


@pytest.mark.parametrize(
    "changes",
    [
        {"grid": {"a": range(1, 7)}},
        {"grid": {"a": range(3)}},
        {"parameters": {"b": 2}},
        {"stop": 2},
        {"grid": {"b": [1]}},
    ],
)
def test_rows_of_another_sweep_are_neither_used_nor_lost(sweep, tmp_path, changes):
    sweep()
    before = (tmp_path / "out.csv").read_bytes()
    with pytest.raises(surgelang.SurgeError, match="choose another name"):
        sweep(**changes)
    assert (tmp_path / "out.csv").read_bytes() == before


def test_an_edited_model_is_another_sweep(sweep, tmp_path):
    sweep()
    (tmp_path / "M.mo").write_text(TEXT.replace("a*b", "a+b"))
    with pytest.raises(surgelang.SurgeError, match="another model"):
        sweep()


@pytest.mark.parametrize(
    "edit",
    [
        lambda _: b"notes",
        lambda _: b"\xff\0\n" * 9,
        lambda old: old + b"note",
        lambda old: old.replace(b"ok,0", b"ok,1"),
    ],
)
def test_any_other_content_is_left_alone(sweep, tmp_path, edit):
    sweep()
    file = tmp_path / "out.csv"
    file.write_bytes(content := edit(file.read_bytes()))
    with pytest.raises(surgelang.SurgeError, match="choose another name"):
        sweep()
    assert file.read_bytes() == content


def test_a_second_writer_is_stopped(tmp_path):
    with (
        open_journal(tmp_path / "o.csv", ["a"], True) as first,
        open_journal(tmp_path / "o.csv", ["a"], True) as second,
    ):
        assert [*first.kept_lines(1, str), *second.kept_lines(1, str)] == []
        first.append(b"1\r\n")
        with pytest.raises(surgelang.SurgeError, match="another program is writing"):
            second.append(b"1\r\n")


@pytest.mark.skipif(os.name == "nt", reason="sends POSIX signals")
@pytest.mark.parametrize(("ending", "status"), [("SIGINT", 130), ("SIGKILL", -9)])
def test_an_interrupted_command_leaves_rows_to_go_on_from_and_no_worker(sweep, tmp_path, ending, status):
    file = tmp_path / "out.csv"
    arguments = [
        "sweep",
        "M.mo",
        "--grid",
        "a=0:99999:100000",
        "--csv",
        "out.csv",
        "--workers",
        "2",
        "--solver",
        "idas",
    ]
    with subprocess.Popen(
        [sys.executable, "-m", "surgelang", *arguments], cwd=tmp_path, stderr=subprocess.PIPE
    ) as process:
        while process.poll() is None and not (file.exists() and file.read_bytes().count(b"\n") > 5):
            time.sleep(0.02)
        process.send_signal(getattr(signal, ending))
        complaints = process.communicate(timeout=60)[1]  # the workers share the pipe, so this waits for them too
    assert process.returncode == status and b"Traceback" not in complaints
    rows = file.read_bytes().count(b"\n") - 1
    again = sweep(grid={"a": range(rows + 3)}, solver="idas")
    assert again.resumed == rows >= 5
    assert again["x.final"] == pytest.approx(range(rows + 3))
