import socket
import subprocess
import sys

import numpy as np
import pytest
from plants import BASICS, shaft_levels

import surgelang
from surgelang.compiler.runtime.runner import Runner
from surgelang.model import Model
from surgelang.studies.sweeps.cases import Cases
from surgelang.studies.sweeps.driver import Sweeper

SIMPLE = BASICS / "SimpleTank.mo"
GRID = {"tank.area": [20, 30, 40, -1, 50, 60, 70]}


@pytest.fixture
def solvers(monkeypatch):
    """The solver of each run in this process."""
    used, run = [], Runner.run
    monkeypatch.setattr(Runner, "run", lambda *arguments: used.append(arguments[-1]) or run(*arguments))
    return used


def test_processes_give_the_same_file_from_a_script_without_a_main_guard(tmp_path):
    surgelang.sweep(SIMPLE, grid=GRID, csv=tmp_path / "one.csv", workers=1)
    script = (
        f"import surgelang\nprint('begun')\nsurgelang.sweep({str(SIMPLE)!r}, grid={GRID}, csv='two.csv', workers=2)"
    )
    (tmp_path / "script.py").write_text(script, encoding="utf-8")
    result = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True)
    assert (result.stdout, result.stderr) == ("begun\n", "")
    assert (tmp_path / "two.csv").read_bytes() == (tmp_path / "one.csv").read_bytes()


def test_a_cluster_gives_the_same_rows_without_the_model_file(model_file):
    distributed = pytest.importorskip("distributed")
    file = model_file("model M extends SimpleTank; end M;")
    expected = list(surgelang.sweep(file, libraries=[BASICS], grid=GRID, workers=1))
    model = Model(file, None, [BASICS], None)
    sweeper = Sweeper(model, Cases(model, None, GRID, {}, None, 0, ""), (), None, None)
    file.unlink()
    no_dashboard = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=2, processes=False, protocol="tcp", host="127.0.0.1", scheduler_port=0,
        dashboard_address=None, scheduler_kwargs=no_dashboard,
    ) as cluster:  # fmt: skip
        assert list(sweeper.run(None, None, cluster.scheduler_address)) == expected
        assert sum(worker.state.executed_count for worker in cluster.workers.values()) > 1


def test_a_scheduler_that_does_not_answer_is_a_plain_error():
    pytest.importorskip("distributed")
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        arguments = ["sweep", str(SIMPLE), "--grid=tank.area=9", f"--scheduler=127.0.0.1:{deaf.getsockname()[1]}"]
        script = "import surgelang.cli, surgelang.studies.sweeps.pools as p; p._PATIENCE = 0.2; surgelang.cli.main()"
        result = subprocess.run([sys.executable, "-c", script, *arguments], capture_output=True, text=True)
    assert result.returncode == 1 and "cannot reach" in result.stderr and "Traceback" not in result.stderr


def test_a_scheduler_needs_dask(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(surgelang.SurgeError, match="needs Dask"):
        surgelang.sweep(SIMPLE, grid=GRID, scheduler="unused")


def test_many_cases_take_the_native_solver(solvers):
    sweep = surgelang.sweep(SIMPLE, grid={"tank.area": range(20, 220)}, show="tank.level", stop=100, workers=1)
    assert set(solvers) == {"native"}
    assert sweep["tank.level.max"][0] == pytest.approx(shaft_levels(20, np.linspace(0, 100, 5001)).max(), abs=1e-3)


def test_a_case_that_fails_natively_is_run_again_on_idas():
    sweep = surgelang.sweep(SIMPLE, grid={"tank.rim": [110, 130]}, solver="native")
    assert sweep["status"].tolist() == ["failed", "ok"] and "over the rim, at t = " in sweep["message"][0]
