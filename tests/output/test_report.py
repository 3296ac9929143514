from dataclasses import replace

import pytest
from plants import BASICS

import surgelang
from surgelang.output.report.verdict import verdict

DESCRIPTION = "負荷遮断 <script>alert(1)</script> $x$ {{ 7*7 }}"
OWN = f"""
model Own "{DESCRIPTION}"
  model Basin
    parameter Real size(unit = "m2") = 10 "水面積</td>";
    parameter Real top(unit = "m") = 4;
    Surge.Node foot;
    Real z(unit = "m", start = 0, fixed = true);
    Real v(unit = "m3") = size*z;
    Real lost = 3 - time;
  equation
    size*der(z) = foot.Q;
    foot.H = z;
    assert(z <= top, "<b>越流</b>", AssertionLevel.warning);
    annotation(__surgelang(symbol = "tank", level = "z", volume = "v", rim = "top", areas = "size", spill = "lost",
      floor = "misspelt", crest = 3));
  end Basin;
  Basin '水槽 <i>';
  Surge.Inflow feed(times = {{0}}, flows = {{10}});
equation
  connect(feed.outlet, '水槽 <i>'.foot);
end Own;"""


@pytest.fixture(scope="module")
def simulated(swing, report_of):
    return report_of(swing)


@pytest.fixture(scope="module")
def designed(sized, report_of):
    return report_of(sized)


@pytest.fixture(scope="module")
def own(tmp_path_factory, report_of):
    (path := tmp_path_factory.mktemp("own") / "Own.mo").write_text(OWN, encoding="utf-8")
    return report_of(surgelang.load(path).simulate(stop=5))


def test_the_verdict_comes_first(simulated):
    sections = [attributes["id"] for tag, attributes in simulated.tags if tag == "section"]
    assert sections == [
        "verdict", "schematic", "section", "elevations", "curves", "method", "margins", "volumes", "inputs", "repeat",
    ]  # fmt: skip
    assert "stays within every limit" in simulated.texts["verdict"]


def test_it_needs_no_other_file(designed):
    links = [value for _, each in designed.tags for name, value in each.items() if name.endswith(("href", "src"))]
    assert links and all(link.startswith("#") for link in links)
    assert "://" not in designed.html and "@import" not in designed.html


def test_levels_margins_and_volumes_are_those_of_the_closed_form(simulated):
    assert simulated.numbers("verdict", "tank") == [124.935, 64.2, 75.065, 192.7]
    assert simulated.numbers("margins", "water level of tank at most 130 m (rim)") == [5.065, 64.2]
    volumes = [32.8 * depth for depth in (24.935, 24.935, 2 * 24.935, 54.936)]
    assert simulated.numbers("volumes", "tank") == pytest.approx(volumes, abs=0.1)
    assert all(text in simulated.texts["elevations"] for text in ("highest 124.94", "lowest 75.06", "rim 130.00"))


def test_inputs_have_units_and_leave_out_what_is_not_given(simulated):
    rows = [row[:3] for row in simulated.rows["inputs"]]
    assert ["area", "32.8", "m²"] in rows and ["flows", "{20, 0}", "m³/s"] in rows
    assert "By default: steady = true" in simulated.texts["inputs"] and ["floor", "70", "m"] in rows
    assert "inletCrown" not in simulated.texts["inputs"]


def test_a_design_lists_its_load_cases_with_what_sets_them_apart(designed):
    assert "Optimal" in designed.texts["verdict"] and ["load", "5 to 10", "m³/s"] in designed.rows["margins"]
    assert ["2. From rest", "load = 10 m³/s", "turbine.flows = {0, 10} m³/s"] in designed.rows["margins"]
    assert designed.numbers("margins", "2", "water level of tank at least 85 m")[1] == pytest.approx(5, abs=0.002)
    assert designed.numbers("margins", "", "area at most 150") == pytest.approx([99.014], abs=0.01)
    assert designed.texts["schematic"].count("Not to scale") == 1


def test_the_first_page_has_the_dimensions_and_the_load_cases_against_the_extremes(designed):
    """The area is 50.986 m2, or 8.057 m across. The level swings by 20 m in the trip and 10 m in the start."""
    assert designed.numbers("verdict", "tank") == pytest.approx([50.986, 8.057, 40 * 50.986], rel=1e-3)
    rows = {row[0]: [cell.strip() for cell in row[2:]] for row in designed.rows["verdict"]}
    assert rows["tank: water level, highest"] == ["120.000*", "110.000", "120", "binds"]
    assert rows["tank: water level, lowest"] == ["80.000*", "90.000", "85", ""]


def test_only_the_load_case_that_governs_comes_before_the_appendix(designed):
    assert "1. trip" in designed.texts["curves"] and "From rest" not in designed.texts["curves"]
    assert "2. From rest" in designed.texts["others"]


def test_a_design_that_no_limit_binds_names_none(model_file, report_of):
    """A gate that shuts comes to the end of its range, which is no limit of the design."""
    study = "optimization S(finalTime = 20) HighHead plant; constraint plant.unit.speed <= 3; end S;"
    design = surgelang.size(model_file(study), libraries=[BASICS.parent / "plants"])
    assert not any(each.binding for each in design.constraints)
    assert "decide the design" not in report_of(design).texts["verdict"]


def test_the_method_names_only_what_the_plant_has(simulated):
    method = simulated.texts["method"]
    assert "rigid column" in method and "water hammer is not covered" in method
    assert "wave speed" not in method and "inertia" not in method and "search" not in method


def test_the_title_block_comes_from_the_model(model_file, report_of):
    text = 'model M Real x = time; annotation(__surgelang(project = "Upper <b> works", revision = 2)); end M;'
    header = report_of(surgelang.load(model_file(text)).simulate()).texts[""]
    assert "projectUpper <b> works" in header and "revision2\n" in header and "author\n" in header


def test_an_unfinished_design_is_not_called_optimal(sized):
    tone, headline, *_ = verdict(replace(sized._data, status="unfinished"), [], [], [])
    assert tone == "bad" and headline.startswith("Unfinished")


def test_a_users_component_is_reported_by_its_annotation(own):
    assert "misses 1 of" in own.texts["verdict"] and "no floor for 水槽 <i>" in own.texts["verdict"]
    assert "still rising at the end of the run" in own.texts["verdict"]
    assert own.numbers("margins", "z of 水槽 <i> at most 4 m (top)") == [-1, 5]
    stored, spilled = (row[1:3] for row in own.rows["volumes"][1::2])
    assert [float(each) for each in (*stored, *spilled)] == pytest.approx([50, 0, 4.5, 2], abs=0.005)


def test_users_text_stays_text(own):
    assert not {"script", "i"} & {tag for tag, _ in own.tags}
    assert DESCRIPTION in own.texts[""] and "<b>越流</b>" in own.texts["verdict"] and OWN in own.texts["repeat"]
    assert ["size", "10", "m²", "水面積</td>"] in own.rows["inputs"]
    assert all("水槽 <i>" in own.texts[section] for section in ("schematic", "elevations", "curves"))


def test_a_rim_that_is_only_drawn_still_warns(model_file, report_of):
    text = """model Pond
      parameter Real top = 0.25;
      Real 'z.1' = time;
      annotation(__surgelang(symbol = "tank", level = "'z.1'", rim = "top"));
    end Pond;"""
    run = surgelang.load(model_file(text)).simulate()
    assert "goes 0.750 m over its rim" in run.warnings[0].message
    assert "goes 0.750 m over its rim" in report_of(run).texts["verdict"]


def test_arrays_take_one_line(model_file, report_of):
    text = """model Arrays
      model Cell parameter Real same = 1; parameter Real own; parameter Real pair[2] = {5, 5}; end Cell;
      Cell cell[3](own = {1, 2, 3});
      parameter Real matrix[2, 2] = [1, 2; 3, 4];
      parameter Real long[100] = 1:100;
    end Arrays;"""
    values = dict(row[:2] for row in report_of(surgelang.load(model_file(text)).simulate()).rows["inputs"] if row[1:])
    assert [values[name] for name in ("same", "own", "pair")] == ["1", "{1, 2, 3}", "{5, 5}"]
    assert values["matrix"] == "{{1, 2}, {3, 4}}" and values["long"].endswith("…, 100} (100 values)")
