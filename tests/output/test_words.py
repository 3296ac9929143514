"""A report speaks in words, and not in the model's names."""

import pickle
import re

import pytest

import surgelang
from surgelang.dsl.errors import Message, Name
from surgelang.output.numbers import spelled_out
from surgelang.studies.sizing.doubts import _limit_text
from surgelang.studies.sizing.problem import Criterion

STUDY = """optimization Study(finalTime = 40)
  parameter Real share(uncertain = true, min = 0, max = 1) "Load, from 0 for half to 1 for full";
  parameter Real highestWater(unit = "m") = 115;
  parameter Real loads[2](each unit = "m3/s") = {10, 10 + 10*share};
  model Plant
    parameter Real load(unit = "m3/s") = 20;
    Surge.Reservoir headPond(level = 100);
    Surge.Tunnel bore[2](each length = 1000, each area = 4, each inletCrown = 102, each friction(n = 0.001))
      "Twin tunnel";
    Surge.Tank t(area = 50, rim = 160) "Upper tank";
    Surge.Outflow draw(times = {0, 10}, flows = {load, 0});
  equation
    for i in 1:2 loop
      connect(headPond.outlet, bore[i].inlet);
      connect(bore[i].outlet, t.base);
    end for;
    connect(t.base, draw.inlet);
    assert(t.level < 105, "the road floods", AssertionLevel.warning);
  end Plant;
  Plant fullTrip(load = loads[2]);
  Plant slow(draw(times = {0, 200})) "A slow closure";
constraint
  fullTrip.t.level <= highestWater;
  slow.t.level <= 103 "Freeboard";
end Study;"""


@pytest.fixture(scope="module")
def design(tmp_path_factory):
    (path := tmp_path_factory.mktemp("words") / "Study.mop").write_text(STUDY)
    return surgelang.size(path)


@pytest.fixture(scope="module")
def report(design, report_of):
    return report_of(design)


def test_no_name_of_the_model_comes_before_the_appendix(report):
    for section in ("verdict", "schematic", "section", "elevations", "curves", "method"):
        assert not re.search(r"headPond|bore|fullTrip|highestWater|share|\bt\.(level|rim)", report.texts[section]), (
            section
        )


def test_a_warning_names_the_component_and_the_load_case(design, report):
    assert any(each.message.startswith("fullTrip.bore[2]: ") for each in design.warnings)
    assert "Twin tunnel 2 in load case 1: " in report.texts["verdict"]
    assert "“1. full trip”: the road floods" in report.texts["verdict"]
    assert "the highest water level of Upper tank in load case 2 falls at the end" in report.texts["verdict"]


def test_components_limits_and_uncertain_values_go_by_their_descriptions(report):
    assert all(each in report.texts["schematic"] for each in ("head pond", "Twin tunnel 1", "Upper tank"))
    plots = report.texts["curves"]
    assert all(each in plots for each in ("1. full trip", "highest water 115", "Freeboard 103"))
    assert "load = 1 (from 0 for half to 1 for full)" in plots


def test_every_worst_case_has_its_inputs_listed(model_file, report_of):
    text = STUDY.replace("constraint", "constraint fullTrip.draw.Q + fullTrip.load >= 1;")
    report = report_of(surgelang.size(model_file(text)))
    [other] = (row[-1] for row in report.rows["margins"] if row[-1].startswith("as 1"))
    assert "draw.flows = {" in other and "loads" not in report.texts["inputs"]


def test_a_limit_on_an_expression_has_its_row_on_the_first_page(model_file, report_of):
    limits = 'fullTrip.draw.Q+fullTrip.load >= 1; abs(slow.t.level - 100) <= 9 "Swing";'
    limits += " fullTrip.t.level - slow.t.level <= 20;"
    report = report_of(surgelang.size(model_file(STUDY.replace("constraint", f"constraint {limits}"))))
    rows = {row[0]: [cell.strip() for cell in row[2:]] for row in report.rows["verdict"]}
    assert rows["draw.Q+load, lowest"][0] == "10.000*" and rows["Swing, highest"][2] == "9"
    assert rows["t.level - slow.t.level, highest"][2] == "20"


@pytest.mark.parametrize(
    ("name", "words"),
    [("upperLake", "upper lake"), ("unit1", "unit 1"), ("line.part[2]", "line part 2"), ("inletPRV", "inlet PRV")],
)
def test_a_name_is_spelled_out(name, words):
    assert spelled_out(name) == words


def test_a_limit_that_is_spaced_otherwise_than_its_subject_marks_no_name(design):
    origin = design._data.statements[0].origin
    origin = origin._replace(wording=origin.wording._replace(subject="a - b"))
    assert Message(_limit_text(Criterion("a  - b <= 1", "", origin, False))).worded("<{}>".format) == "a  - b <= 1"
    assert Message(_limit_text(Criterion("a - b <= 1", "", origin, False))).worded("<{}>".format) == "<a - b> <= 1"


def test_a_message_keeps_its_names_in_another_process():
    message = pickle.loads(pickle.dumps(Message(Message("the water of ", Name("t")), " rises")))
    assert (message, message.worded(str.upper)) == ("the water of t rises", "the water of T rises")
