"""What `size` says of a design is true: as printed, in every load case, and for every uncertain value."""

import random
import re
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from plants import BASICS, INERTIA, loss, shaft_levels, solution
from scipy.optimize import brentq

import surgelang
from surgelang.cli import progress
from surgelang.compiler.runtime.native.trajectory import NativeTrajectory

HERE = Path(__file__).parent
TIMES = np.arange(0, 600, 0.1)
AREA = "parameter Real area(free = true, min = 20, max = 400);"


@pytest.fixture
def size(model_file):
    def solve(objective, body, limits, **options):
        text = f"optimization S(objective = {objective}, finalTime = 600) {body} constraint {limits} end S;"
        return surgelang.size(model_file(text), libraries=[BASICS], starts=1, **options)

    return solve


def least_area(upper):
    return brentq(lambda area: shaft_levels(area, TIMES).max() - upper, 20, 300)


def test_an_assertion_on_a_ratio_is_enforced():
    area = surgelang.size(HERE / "SizeRatioDropped.mop", starts=1).parameters["area"]
    assert shaft_levels(area, TIMES).min() == pytest.approx(0.95 * 94.26, abs=2e-3)


def test_a_strict_assertion_on_its_limit_is_missed(size):
    body = 'SimpleTank p; Real y = max(100 - time, 0); equation assert(y > 0, "it is empty");'
    assert size("0", body, "p.tank.level <= 200;").status == "infeasible"


def test_one_load_case_does_not_end_another(size):
    early = 'model Early extends SimpleTank; equation when time > 10 then terminate("done"); end when; end Early;'
    design = size("0", f"{early} Early a; SimpleTank b;", "a.tank.level <= 200; b.tank.level <= 200;")
    expected = [shaft_levels(32.8, [0, 10])[-1], shaft_levels(32.8, TIMES).max()]
    assert [200 - each.margin for each in design.constraints] == pytest.approx(expected, abs=1e-3)
    with pytest.raises(surgelang.SurgeError, match="terminate in a would also end the load case b"):
        size("0", f"{early} Early a; SimpleTank b;", "a.tank.level - b.tank.level <= 200;")


def test_the_verdict_is_that_of_idas_whichever_solver_searched(size):
    design = size("area", f"{AREA} SimpleTank p(tank(area = area));", "p.tank.level <= 115;", solver="native")
    assert design._data.json()["solver"]["name"] == "idas" and "native" in design._data.effort


@pytest.mark.parametrize(("excess", "status"), [(0.0005, "optimal"), (0.003, "infeasible")])
def test_a_limit_may_be_missed_by_a_millimetre_and_no_more(size, excess, status):
    upper = shaft_levels(32.8, np.arange(0, 200, 0.01)).max() - excess
    assert size("0", "SimpleTank p;", f"p.tank.level <= {upper};").status == status


def test_a_narrow_miss_of_the_search_is_polished_away(size, monkeypatch):
    """The search is made to see every peak 5 mm too low."""
    troughs = NativeTrajectory.troughs
    monkeypatch.setattr(
        NativeTrajectory, "troughs", lambda *x: (found := troughs(*x))._replace(values=found.values + 5e-3)
    )
    design = size("area", f"{AREA} SimpleTank p(tank(area = area));", "p.tank.level <= 115;", solver="native")
    assert design.status == "optimal"
    assert shaft_levels(design.parameters["area"], TIMES).max() == pytest.approx(115, abs=1e-3)


def test_the_start_time_of_a_load_case_is_honoured_or_refused(size):
    late = "model Late extends SimpleTank; annotation(experiment(StartTime = 50, StopTime = 600)); end Late; Late a;"
    assert size("0", late, "a.tank.level <= 100.001;").status == "optimal"  # the trip is over by then
    with pytest.raises(surgelang.SurgeError, match="StartTime of a is 50 s"):
        size("0", f"{late} SimpleTank b;", "a.tank.level <= 200;")


def test_designs_that_cannot_be_run_do_not_end_the_study(size):
    body = f"""{AREA} parameter Real lake(uncertain = true, min = 99, max = 100);
      SimpleTank p(tank(area = area), lake(level = lake));
      equation when p.tank.level > 115 then assert(false, "it overtops"); end when;"""
    design = size("area", body, "p.tank.level >= 0;")
    assert design.status == "optimal" and least_area(115) - 0.01 < design.parameters["area"] < 2 * least_area(115)


@pytest.mark.parametrize(("last", "warned"), [(120, True), (400, False)])
def test_a_worst_instant_at_the_end_of_its_range(last, warned):
    design = surgelang.size(HERE / "Window.mop", parameters={"last": last}, starts=1)
    assert ("end of its range" in str(design.warnings)) == warned


def test_the_saving_where_two_limits_bind_together():
    tight, loose = (surgelang.size(HERE / "Saving.mop", parameters={"headLimit": each}) for each in (610, 610.1))
    assert tight.constraints[1].saving == pytest.approx((tight.objective - loose.objective) / 0.1, rel=0.03)
    assert not tight.constraints[0].saving or tight.constraints[0].saving < 0.3


def test_a_high_elevation_is_printed_with_enough_digits(size):
    body = "parameter Real top(free = true, min = 2050, max = 2090); SimpleTank p(lake(level = 2052.037));"
    printed = float(re.search(r"top +([\d.]+)", str(size("top", body, "p.tank.level <= top;")))[1])
    assert printed == pytest.approx(shaft_levels(32.8, TIMES).max() + 1952.037, abs=1e-3)


def test_extremes_of_different_scenarios(model_file):
    assert "overallHighest" in str(surgelang.size(HERE / "Envelope.mop", starts=1).warnings)
    body = """parameter Real level(uncertain = true, min = 90, max = 100); SimpleTank p(lake(level = level));"""
    text = f"optimization S(objective = overallHighest(p.tank.level) - overallLowest(p.tank.level)) {body} end S;"
    design, levels = surgelang.size(model_file(text), libraries=[BASICS], starts=1), shaft_levels(32.8, TIMES)
    assert list(design.overall.values()) == pytest.approx([levels.max(), levels.min() - 10], abs=1e-3)
    assert (design.objective, design.parameters) == (pytest.approx(np.ptp(levels) + 10, abs=2e-3), {})


@pytest.mark.parametrize(
    ("declaration", "area", "values"),
    [
        ("Real x(free = true, min = 4, max = 15, step = 0.1)", "x^2", np.arange(40, 151) / 10),
        ("Real x(free = true, choices = {90, 40, 58, 75})", "x", [40, 58, 75, 90]),
        ("Integer x(free = true, min = 2, max = 12)", "11*x", range(2, 13)),
    ],
)
def test_the_least_design_that_can_be_built(size, declaration, area, values):
    needed = {"x^2": np.sqrt, "x": float, "11*x": lambda each: each / 11}[area](least_area(115))
    design = size("x", f"parameter {declaration}; SimpleTank p(tank(area = {area}));", "p.tank.level <= 115;")
    assert (design.status, design.parameters["x"]) == ("optimal", min(each for each in values if each >= needed))


def test_steps_are_searched_and_not_just_rounded(size):
    body = "parameter Integer a(free = true, min = 0, max = 9), b(free = true, min = 0, max = 9);"
    best = max((5 * a + 8 * b, a, b) for a, b in product(range(10), repeat=2) if a + b <= 6 and 5 * a + 9 * b <= 45)
    design = size("-5*a - 8*b", body, "a + b <= 6; 5*a + 9*b <= 45;")
    assert (-design.objective, *design.parameters.values()) == pytest.approx(best)


def test_no_step_may_be_left(size):
    assert size("x", "parameter Real x(free = true, choices = {1, 3});", "x >= 1.5; x <= 2.5;").status == "infeasible"
    with pytest.raises(surgelang.SurgeError, match="is not free"):
        size("x", "parameter Real x(step = 1) = 2;", "x >= 1;")


def test_the_standard_load_cases(model_file):
    text = """optimization S(objective = overallHighest(plant.tank.level) - overallLowest(plant.tank.level))
      model Scheme
        extends Surge.LoadCases.Waterway;
        extends SimpleTank(lake(level = lakeLevel), tunnel(friction(loss = roughness)),
          turbine(times = times, flows = flows));
      end Scheme;
      extends Surge.LoadCases.Standard(redeclare model Plant = Scheme,
        highLake = 100, lowLake = 95, smooth = 5, rough = 7,
        fullFlow = 20, closingTime = 5, openingTime = 10, longestWait = 300);
    end S;"""

    def levels(lake, times, flows):
        def rates(t, y):
            return (lake - y[1] - loss(y[0], 5)) / INERTIA, (y[0] - np.interp(t, times, flows)) / 32.8

        return solution(rates, [flows[0], lake - loss(flows[0], 5)], np.arange(0, 615, 0.5), rtol=1e-7)[1]

    waits = np.arange(0, 300, 4)
    top = max(levels(100, [0, 10, 10 + wait, 15 + wait], [10, 20, 20, 0]).max() for wait in waits)
    bottom = min(levels(95, [0, 5, 5 + wait, 15 + wait], [20, 0, 0, 10]).min() for wait in waits)
    design = surgelang.size(model_file(text), libraries=[BASICS], starts=1)
    assert list(design.overall.values()) == pytest.approx([top, bottom], abs=0.02)


@pytest.mark.parametrize("seed", range(4))
def test_a_random_design_passes_plain_runs_as_printed(model_file, seed):
    draw = random.Random(seed)
    lake, flow, length = draw.uniform(50, 3800), draw.uniform(5, 60), draw.uniform(1000, 4000)
    upper, lower, step = lake + draw.uniform(8, 20), lake - draw.uniform(15, 25), draw.choice(["", ", step = 0.25"])
    plant = f"""model P
      parameter Real D = 8, d = 1.5, n = 0.013, again = 100;
      Surge.Reservoir lake(level = {lake});
      Surge.Tunnel tunnel(length = {length}, area = {flow / 2}, friction(n = n));
      Surge.Port port(area = d^2, Cd = 0.8);
      Surge.Tank tank(area = D^2, rim = {upper});
      Surge.Outflow q(times = {{0, 6, again, again + 15}}, flows = {{{flow}, 0, 0, {flow / 2}}});
    equation
      connect(lake.outlet, tunnel.inlet); connect(tunnel.outlet, port.inlet);
      connect(port.outlet, tank.base); connect(tunnel.outlet, q.inlet);
    end P;"""
    study = f"""optimization S(objective = D^2, finalTime = 700) {plant}
      parameter Real D(free = true, min = 2, max = 25{step}), d(free = true, min = 0.5, max = 5);
      parameter Real n(uncertain = true, min = 0.011, max = 0.015), again(uncertain = true, min = 6, max = 400);
      P p(D = D, d = d, n = n, again = again);
    constraint
      p.tunnel.outlet.H <= {upper}; p.tunnel.outlet.H >= {lower};
    end S;"""
    design = surgelang.size(model_file(study), starts=1)
    printed = {name: float(re.search(rf"(?m)^{name} +([\d.]+)", str(design))[1]) for name in "Dd"}
    model = surgelang.load(model_file(plant))
    heads = [
        model.simulate(700, parameters=printed | {"n": n, "again": again}).extremes("tunnel.outlet.H")
        for n, again in product([0.011, 0.013, 0.015], np.linspace(6, 400, 25))
    ]
    margin = min(min(upper - each.max, each.min - lower) for each in heads)
    assert design.status == "optimal" and -1e-3 < margin < (3 if step else 0.3)


def test_progress_reaches_a_log(monkeypatch, capsys):
    monkeypatch.setattr(progress, "_LOG_INTERVAL", 0)
    with progress.progress_line() as show:
        show("start 1 of 4")
    assert "start 1 of 4" in capsys.readouterr().err


def test_the_report_holds_the_run_of_an_overall_extreme(model_file, tmp_path):
    body = "parameter Real level(uncertain = true, min = 90, max = 100); SimpleTank p(lake(level = level));"
    text = f"optimization S(objective = overallHighest(p.tank.level) - overallLowest(p.tank.level)) {body} end S;"
    surgelang.size(model_file(text), libraries=[BASICS], starts=1).report(tmp_path / "design.html")
    report = (tmp_path / "design.html").read_text(encoding="utf-8")
    assert "with level = 90" in report and "with level = 100" in report


def test_an_overall_extreme_cannot_be_pushed_outward(size):
    with pytest.raises(surgelang.SurgeError, match="gains from a higher overallHighest"):
        size("-overallHighest(p.tank.level)", f"{AREA} SimpleTank p(tank(area = area));", "area >= 30;")
