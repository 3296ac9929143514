"""Only a case's own fault is kept in a sweep's file, and only the cases of a table are run."""

import errno
from pathlib import Path

import pytest

import surgelang
from surgelang.studies.sweeps.jobs import RunJob


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("M.mo").write_text("model M parameter Real a = 1, b = 1; Real x = a*b; end M;")


def sweep(**options):
    return surgelang.sweep("M.mo", csv="out.csv", workers=1, solver="idas", **options)


def fail_third_case(patch, error):
    real, calls = RunJob.measure, iter(range(100))

    def measure(job, configured):
        if next(calls) == 2:
            raise error
        return real(job, configured)

    patch.setattr(RunJob, "measure", measure)


@pytest.mark.parametrize("error", [OSError(errno.EIO, "Input/output error"), MemoryError()])
def test_a_fault_of_the_machine_stops_the_sweep_and_is_not_kept(error):
    with pytest.MonkeyPatch.context() as patch, pytest.raises(surgelang.SurgeError, match="the sweep is stopped"):
        fail_third_case(patch, error)
        sweep(grid={"a": [1, 2, 3, 4]})
    again = sweep(grid={"a": [1, 2, 3, 4]})
    assert (again.resumed, again["x.max"].tolist()) == (2, [1, 2, 3, 4])


def test_an_internal_error_is_tried_again():
    with pytest.MonkeyPatch.context() as patch:
        fail_third_case(patch, RuntimeError("passing"))
        assert sweep(grid={"a": [1, 2, 3, 4]}).failed == 1
    again = sweep(grid={"a": [1, 2, 3, 4]})
    assert (again.resumed, again["x.max"].tolist()) == (2, [1, 2, 3, 4])
    assert len(Path("out.csv").read_text().splitlines()) == 5


def test_rows_are_stale_once_two_data_files_swap_their_contents():
    first, second = (f'sum(Surge.Data.column("{name}.csv", "v", "1"))' for name in "pq")
    Path("M.mo").write_text(f"model M parameter Real a = 1; Real x = a*({first} - {second}); end M;")
    Path("p.csv").write_text("v\n1"), Path("q.csv").write_text("v\n2")
    sweep(grid={"a": [1, 2]})
    Path("p.csv").write_text("v\n2"), Path("q.csv").write_text("v\n1")
    with pytest.raises(surgelang.SurgeError, match="from another model"):
        sweep(grid={"a": [1, 2]})


@pytest.mark.parametrize(
    ("table", "products", "warning"),
    [
        ("case,a,b,Remarks\none,2,3,as built\ntwo,4,5,\nTotal,6,8,", [6, 20], "left out"),
        ("a,b\n2,3\n4,5\nTotal,8\nAverage,4", [6, 20], "left out"),
        ("case,a\nPartial,2\nTotal,4", [2, 4], ""),
        ("case,a\nLow,2\nHigh,4\nMean,3", [2, 4, 3], "run as a case"),
        ("a,Checked by\n2,the site office\n4,", [2, 4], "Checked by is no parameter"),
    ],
)
def test_totals_and_remarks_in_a_table_of_cases(table, products, warning):
    Path("cases.csv").write_text(table)
    result = sweep(cases="cases.csv")
    assert result["x.max"].tolist() == products
    assert [warning in each.message for each in result.warnings] == [True] * bool(warning)
