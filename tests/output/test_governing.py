"""The summary and the reports show what decides a design."""

import html
import json
import re
import shlex
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner
from plants import BASICS

import surgelang
from surgelang import cli

STUDIES = BASICS.parent / "studies"
# Without friction the valve's head rises by Joukowsky's 1000*1/9.81 m, and then falls by as much.
HAMMER = """model Hammer
  Surge.Reservoir lake(level = 200), river(level = 0);
  Surge.Conduits.ElasticPipe pipe(length = 500, crossSection = 1, waveSpeed = 1000, segments = 4,
    inletCrown = 50, outletCrown = 10, redeclare Surge.Friction.Measured friction(loss = 0, discharge = 1));
  Surge.Throughflow gate(times = {0, 0.2}, flows = {1, 0});
equation
  connect(lake.outlet, pipe.inlet);
  connect(pipe.outlet, gate.inlet);
  connect(gate.outlet, river.outlet);
  for i in 1:4 loop
    assert(pipe.heads[i] <= 400 + 40*(i - 0.5)/4, "the pipe bursts");
  end for;
  annotation(experiment(StopTime = 2));
end Hammer;"""
# The stopped flow leaves through the port, whose loss of (20/1)^2/(2*9.81) m comes on top of the level.
THROTTLED = """model Throttled
  Surge.Inflow feed(times = {0, 1}, flows = {0, 20});
  Surge.Port port(area = 1, Cd = 1);
  Surge.Tank tank(area = 1e9, steady = false, initialLevel = 100);
equation
  connect(feed.outlet, port.inlet);
  connect(port.outlet, tank.base);
  annotation(experiment(StopTime = 2));
end Throttled;"""


def command(*words):
    return CliRunner().invoke(cli.surgelang, [str(word) for word in words])


def test_the_summary_shows_the_head_under_a_port(model_file):
    [row] = (line for line in str(surgelang.load(model_file(THROTTLED)).simulate()).splitlines() if ".H" in line)
    assert (row.split()[0], float(row.split()[3])) == ("port.inlet.H", pytest.approx(100 + 400 / 2 / 9.80665, abs=2e-3))


def test_the_section_has_the_envelopes_and_limits_are_in_words(model_file, report_of):
    report = report_of(surgelang.load(model_file(HAMMER)).simulate())
    chainage, start, highest, _, lowest, _ = report.numbers("section", "gate: head at its inlet")
    assert [chainage, start, highest, lowest] == pytest.approx([500, 200, 301.97, 98.03], abs=0.05)
    assert all(text in report.texts["section"] for text in ("highest head", "lowest head", "crown"))
    assert "The highest head is 301.9" in report.texts["verdict"]
    # The first point is so near the lake that the reflected wave cuts its rise short.
    limits = [row[:2] for row in report.rows["margins"]]
    [words] = (words for words, *said in limits if said == ["otherwise the pipe bursts"])
    assert words == "head 187.5 m from the inlet of pipe at most 415 m, the tightest of 4"
    assert not re.search(r"\(i - |pipe\.crown", report.texts["margins"])


def test_the_section_follows_the_branch_with_the_highest_head(model_file, report_of):
    """Only the longer branch is shut. Its column decelerates by 2 m/s in 1 s, which takes 300*2/g of head."""
    text = """model Branches
      Surge.Reservoir lake(level = 200), river(level = 0);
      Surge.Tunnel near(length = 100, area = 1, friction(n = 0)), far(length = 300, area = 1, friction(n = 0));
      Surge.Throughflow first(times = {0}, flows = {2}), second(times = {0, 1}, flows = {2, 0}) "Unit 2";
    equation
      connect(lake.outlet, near.inlet); connect(near.outlet, first.inlet); connect(first.outlet, river.outlet);
      connect(lake.outlet, far.inlet); connect(far.outlet, second.inlet); connect(second.outlet, river.outlet);
    end Branches;"""
    report = report_of(surgelang.load(model_file(text)).simulate(stop=2))
    assert report.numbers("section", "Unit 2: head at its inlet")[:3] == pytest.approx([300, 200, 261.18], abs=0.03)
    assert "Not on this line: near" in report.texts["section"]


def test_an_air_vessel_is_closed_and_a_librarys_warning_is_no_limit(model_file, report_of):
    """The pipe's crown lies above the grade line. A steady draw takes 5 m3 out of 10 m3 of water and 4 m3 of air."""
    study = """optimization S(finalTime = 5)
      model Main
        Surge.Storages.AirCushion vessel(area = 2, restLevel = 5, airVolume = 4, restHead = 80, steady = false,
          initialLevel = 5);
        Surge.Tunnel pipe(length = 1, area = 1, friction(n = 0), outletCrown = 22);
        Surge.Outflow draw(times = {0}, flows = {1});
      equation
        connect(vessel.base, pipe.inlet); connect(pipe.outlet, draw.inlet);
      end Main;
      Main main;
    constraint
      main.vessel.level >= 1;
    end S;"""
    report = report_of(surgelang.size(model_file(study)))
    verdict = report.texts["verdict"]
    assert "meets every limit" in verdict and "suction" in verdict and "Missed" not in verdict
    assert "suction" not in report.texts["margins"]
    assert ["vessel", "2", "1.596", "7.00", "5", "at least 9"] in report.rows["verdict"]
    assert all("roof" in report.texts[x] and "rim 7" not in report.texts[x] for x in ("elevations", "curves"))


def test_a_gallery_beside_the_main_line_has_its_water_line_drawn(report_of):
    report = report_of(surgelang.load(BASICS.parent / "part-full/ConduitGallery.mo").simulate())
    _, main, gallery = report.html.partition('id="section"')[2].partition("</section>")[0].split("<svg")
    assert ">floor<" in gallery and ">crown<" in gallery and ">floor<" not in main


def test_a_gallery_is_among_the_dimensions(report_of):
    plant = surgelang.load(BASICS.parent / "part-full/ConduitGallery.mo", parameters={"width": 4, "length": 150})
    section, _, floor, top, _, whole = report_of(plant.simulate(stop=5)).numbers("verdict", "gallery")
    assert (section, floor, top, whole) == (4 * 6, 108, 114, 4 * 6 * 150)


def test_a_machine_has_its_opening_speed_and_draft_tube_plotted(report_of):
    curves = report_of(surgelang.load(BASICS.parent / "plants/HighHead.mo").simulate(stop=5)).texts["curves"]
    assert all(words in curves for words in (": opening", ": speed over rated speed", "head under the runner"))


def test_a_constraint_keeps_its_description(model_file, report_of):
    study = """optimization S(objective = a) parameter Real a(free = true, min = 0, max = 9);
      constraint a >= 2 "Room for the crane"; end S;"""
    assert ["Room for the crane: at least 2", "a"] in [
        row[:2] for row in report_of(surgelang.size(model_file(study))).rows["margins"]
    ]


def test_a_net_head_gets_its_own_panel_and_no_level_is_dropped():
    figure = surgelang.load(BASICS.parent / "plants/Governor.mo").simulate().plot()
    panels = {
        axes.get_ylabel(): [each.get_text().split(":")[0] for each in axes.get_legend().texts] for axes in figure.axes
    }
    assert panels["net head (m)"] == ["turbine.netHead"]
    figure = surgelang.load(BASICS / "Chain.mo", parameters={"n": 9}).simulate().plot()
    assert sum(".level" in each.get_text() for axes in figure.axes for each in axes.get_legend().texts) == 9


def test_the_parts_of_a_tank_are_one_drawing(report_of):
    report = report_of(surgelang.load(BASICS / "AraiPlant.mo").simulate())
    drawings = report.html.partition('id="elevations"')[2].partition("</section>")[0].split("<svg")[1:]
    assert [[name in each for name in ("riser", "chamber", "spillway", ">side<")] for each in drawings] == [
        [True, True, True, False],
        [False, False, False, True],
    ]


def test_a_failed_run_is_reported_up_to_the_failure(tmp_path, page):
    """Without friction the level is 100 + 24.935*sin(2*pi*t/256.95), which reaches 115 m at 26.39 s."""
    options = ["--set", "tunnel.friction.loss=0", "--set", "tank.rim=115", "--report", tmp_path / "r.html"]
    assert command("simulate", BASICS / "SimpleTank.mo", *options).exit_code == 1
    report = page((tmp_path / "r.html").read_text(encoding="utf-8"))
    assert "Failed: the run ended at t = 26.39" in report.texts["verdict"] and "over the rim" in report.texts["verdict"]
    assert report.numbers("verdict", "tank")[:2] == [115, 26.39]
    with pytest.raises(surgelang.SurgeError) as caught:
        surgelang.load(BASICS / "SimpleTank.mo", parameters={"tank.rim": 115}).simulate()
    assert caught.value.run.extremes("tank.level").final == pytest.approx(115)


def test_a_run_that_cannot_start_is_reported_too(model_file, tmp_path):
    file = model_file("model M Real x; equation x^2 = -1; end M;")
    assert command("simulate", file, "--report", tmp_path / "r.html").exit_code == 1
    assert "found no solution for x" in (tmp_path / "r.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("words", "section", "shown"),
    [
        (["stability", "TripTest.mo", "--critical", "tank.area=5:50"], "modes", "period (s)"),
        (["sweep", "TripTest.mo", "--grid", "tank.area=30:55:6", "--grid", "port.Cd=0.7,0.9"], "cases", "tank.area"),
        (["fit", "TripTest.mo", "--record", "trip-record.csv", "--estimate", "port.Cd=0.5:1"], "record", "residual"),
    ],
    ids=["stability", "sweep", "fit"],
)
def test_each_study_has_a_report_whose_command_repeats_it(tmp_path, monkeypatch, page, words, section, shown):
    shutil.copytree(STUDIES, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    first = command(*words, "--json", "--report", "r.html")
    text = Path("r.html").read_text(encoding="utf-8")
    assert shown in page(text).texts[section] and "<svg" in text
    again = shlex.split(html.unescape(re.search(r'id="command">([^<]*)', text)[1]))
    assert json.loads(command(*again[1:], "--json").stdout) == json.loads(first.stdout)
