"""--plot and --report."""

import html
import json
import re
import shlex
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner
from plants import BASICS

from surgelang import cli


def surgelang(*words):
    return CliRunner().invoke(cli.surgelang, [str(word) for word in words])


def test_a_report_holds_all_that_it_takes_to_repeat_it(tmp_path, monkeypatch):
    first, second = tmp_path / "first", tmp_path / "second"
    for folder, name in (("my plant", "SimpleTank.mo"), ("parts", "Headrace.mo")):
        (first / folder).mkdir(parents=True)
        shutil.copy(BASICS / name, first / folder)
    original = surgelang(
        "simulate", first / "my plant/SimpleTank.mo", "-L", first / "parts", "--set", "turbine.flows={12.5, 3}",
        "--stop", 90, "--json", "--report", first / "r.html", "--plot", first / "p.svg",
    )  # fmt: skip
    report = (first / "r.html").read_text(encoding="utf-8")
    assert "time (s)" in (first / "p.svg").read_text(encoding="utf-8") and str(tmp_path) not in report
    for name, text in re.findall(r'<h3>([^<]*)</h3>\s*<pre class="model">([^<]*)', report):
        (second / name).parent.mkdir(parents=True, exist_ok=True)
        (second / name).write_text(html.unescape(text))
    monkeypatch.chdir(second)
    command = shlex.split(html.unescape(re.search(r'id="command">([^<]*)', report)[1]))
    assert json.loads(surgelang(*command[1:], "--json").stdout) == json.loads(original.stdout)


def test_an_infeasible_study_still_gets_its_report_and_plot(tmp_path, page):
    report, plot = tmp_path / "r.html", tmp_path / "p.pdf"
    result = surgelang(
        "size", BASICS / "SizeSimple.mop", "--set", "area=20", "--seed", 7, "--report", report, "--plot", plot
    )
    written = page(report.read_text(encoding="utf-8"))
    assert result.exit_code == 3 and plot.read_bytes().startswith(b"%PDF")
    assert (
        "Infeasible" in written.texts["verdict"]
        and "Missed: water level of tank at most 115 m (upper)" in written.texts["verdict"]
    )
    assert "--set area=20" in written.texts["repeat"] and "--seed 7" in written.texts["repeat"]


@pytest.mark.parametrize(("command", "file"), [("simulate", "SimpleTank.mo"), ("size", "SizeSimple.mop")])
@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--report", "r.html", "--plot", "p.jpg"], ".png, .svg or .pdf"),
        (["--report", "nowhere/r.html"], "there is no folder"),
        (["--report", "Headrace.mo"], "is an input"),
        (["--report", "both.svg", "--plot", "both.svg"], "another output"),
    ],
)
def test_a_bad_path_is_refused_and_nothing_is_written(tmp_path, monkeypatch, command, file, options, message):
    for name in (file, "SimpleTank.mo", "Headrace.mo"):
        shutil.copy(BASICS / name, tmp_path)
    monkeypatch.chdir(tmp_path)
    before = {path: path.read_bytes() for path in Path().iterdir()}
    result = surgelang(command, file, *options)
    assert result.exit_code == 1 and message in result.stderr
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_design_is_still_printed_if_its_plot_fails(model_file, tmp_path):
    text = "optimization S(objective = a) parameter Real a(free = true, min = 0, max = 9); constraint a >= 2; end S;"
    result = surgelang("size", model_file(text), "--plot", tmp_path / "p.png")
    assert result.exit_code == 1 and "no variables to plot" in result.stderr and "objective  2" in result.stdout
