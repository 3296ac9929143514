"""How a study behaves when the going is not smooth."""

import numpy as np
import pytest
from plants import BASICS, INERTIA, G, shaft_levels
from scipy.optimize import brentq

import surgelang
from surgelang.model import Model
from surgelang.results.design import Interrupted
from surgelang.studies.sizing import solve, tuning

TIMES = np.linspace(0, 400, 2001)
AREA = "parameter Real area(free = true, min = 5, max = 500, initialGuess = 6);"


@pytest.fixture
def size(model_file):
    def run(objective, body, constraints="", stop=400, **options):
        text = f"optimization S(objective = {objective}, finalTime = {stop})\n{body}\nconstraint\n{constraints}\nend S;"
        return surgelang.size(model_file(text), libraries=[BASICS], **{"solver": "idas", "starts": 2} | options)

    return run


def messages(design):
    return " | ".join(warning.message for warning in design.warnings)


def test_a_floor_and_a_rim_are_limits_and_the_design_then_runs(size):
    design = size("area", f"{AREA} SimpleTank p(tank(area = area, floor = 90, rim = 118));")
    expected = brentq(lambda area: shaft_levels(area, TIMES).min() - 90, 20, 200)
    assert design.parameters["area"] == pytest.approx(expected, rel=2e-4)
    assert [each.text for each in design.constraints if each.binding] == ["p.tank: level >= floor"]
    run = surgelang.load(BASICS / "SimpleTank.mo").simulate(
        400, None, {"tank.area": design.objective, "tank.floor": 90}
    )
    assert run.extremes("tank.level").min == pytest.approx(90, abs=1e-3)


@pytest.mark.slow
def test_trial_designs_may_fail_to_run(size):
    body = "parameter Real k(free = true, min = 0.1, max = 9, initialGuess = 5); Real x(start = 1, fixed = true);"
    design = size("-k", f"{body} equation der(x) = k*x^2;", "x <= 10;", stop=1)  # x = 1/(1 - k*t)
    assert design.parameters["k"] == pytest.approx(0.9, abs=1e-4)


def test_a_study_in_which_nothing_runs_says_why(size):
    with pytest.raises(surgelang.SurgeError, match="no solution for x"):
        size("x", "parameter Real k(free = true, min = 2, max = 3); Real x; equation x^2 + k = 0;")


def test_a_study_without_dynamics(size):
    free = "parameter Real r(free = true, min = 0.1, max = 10), h(free = true, min = 0.1, max = 10);"
    design = size("r^2 + r*h", free, "r^2*h >= 2;", stop=0)
    assert design.parameters == pytest.approx({"r": 1, "h": 2}, rel=3e-3)


def test_several_starts_find_the_lower_minimum(size):
    body = "parameter Real x(free = true, min = -2, max = 2, initialGuess = 1);"
    design = size("(x^2 - 1)^2 + 0.3*x + 1", body, stop=0, starts=6)
    assert design.parameters["x"] == pytest.approx(np.roots([4, 0, -4, 0.3]).min(), abs=3e-3)
    assert "the starts disagree" in messages(design)


def test_an_infeasible_study_gives_the_nearest_design():
    design = surgelang.size(BASICS / "SizeSimple.mop", parameters={"upper": 100.5})
    assert (design.status, design.parameters) == ("infeasible", {"area": 1000})
    assert design.constraints[0].margin == pytest.approx(100.5 - shaft_levels(1000, [0, 600])[-1], abs=1e-3)
    assert "rests on its max" in messages(design)
    assert "falls at the end of the run" in messages(design)


def test_a_free_parameter_that_is_set_makes_a_check():
    design = surgelang.size(BASICS / "SizeSimple.mop", parameters={"area": 32.8})
    assert (design.status, design.parameters) == ("infeasible", {})
    assert design.constraints[0].margin == pytest.approx(115 - shaft_levels(32.8, TIMES).max(), abs=1e-3)


def test_behind_a_throttle_a_slow_closure_is_the_worst(size):
    body = "parameter Real closure(uncertain = true, min = 0, max = 120);"
    plant = "ThrottledTank p(port(area = 0.5), turbine(times = {0, closure}));"
    [limit] = size("0", body + plant, "p.tank.level <= 130;").constraints
    closures = np.arange(1, 120, 3.0)
    peaks = [shaft_levels(32.8, TIMES[:1200], lambda t, c=c: max(0, 20 - 20 * t / c), port=0.5).max() for c in closures]
    assert 1 < closures[np.argmax(peaks)] < 118
    assert limit.margin == pytest.approx(130 - max(peaks), abs=2e-3)
    assert limit.worst_case["closure"] == pytest.approx(closures[np.argmax(peaks)], abs=3)


def test_the_objective_counts_at_its_worst(size):
    body = "parameter Real x(free = true, min = -3, max = 3), u(uncertain = true, min = -1, max = 2);"
    design = size("1 + (x - u)^2", body, stop=0)
    assert (design.parameters["x"], design.objective) == pytest.approx((0.5, 3.25), abs=1e-3)


def test_a_jump_that_derivatives_miss_does_not_mislead(size):
    """Two storages on one node: the gallery's floor acts through a jump in the combined area."""
    plant = """model Two extends SimpleTank(tank(area = 16));
      Surge.Chamber gallery(area = 150); equation connect(tank.base, gallery.base); end Two;
      parameter Real floor(free = true, min = 100, max = 125); Two p(gallery(floor = floor));"""
    design = size("-floor", plant, "p.tank.level <= 115;")
    peak = shaft_levels(lambda level: 16 + 150 * (level > design.parameters["floor"]), TIMES).max()
    assert peak == pytest.approx(115, abs=2e-3)
    assert int(design._data.effort.split()[0]) < 150  # the noise at the jump must not hold the search


@pytest.mark.parametrize("ratio", [0, 0.1])
def test_a_least_damping(ratio):
    def damping(area):
        feedback = 20 / (194.26 * area)
        eigenvalue = np.linalg.eigvals([[-2 * 5.74 / 20 / INERTIA, -1 / INERTIA], [1 / area, feedback]])[0]
        return -eigenvalue.real / abs(eigenvalue)

    design = surgelang.size(BASICS.parent / "design" / "Damped.mop", parameters={"leastDamping": ratio})
    assert design.objective == pytest.approx(brentq(lambda area: damping(area) - ratio, 3, 100), rel=1e-3)
    assert ratio or design.objective == pytest.approx(4000 * 8 * 2.5**2 / (2 * G * 5.74 * 194.26), rel=1e-3)


def test_ctrl_c_gives_the_best_so_far():
    def interrupt(progress):
        if progress.runs >= 3:
            raise KeyboardInterrupt

    with pytest.raises(Interrupted) as caught:
        solve(Model(BASICS / "SizeThrottled.mop", None, [], None).configure(), "idas", report=interrupt)
    design = caught.value.design
    assert design.status == "unfinished"
    assert "UNFINISHED" in str(design)
    assert design.objective > 807


def test_a_free_parameter_may_not_change_the_structure(size):
    body = (
        "parameter Real x(free = true, min = 0, max = 2); Real y; equation if x > 1.5 then y = 1; else y = 2; end if;"
    )
    with pytest.raises(surgelang.SurgeError, match="would change the model's structure"):
        size("-x", body)


def test_a_range_from_zero_and_a_far_guess(size):
    body = "parameter Real area(free = true, min = 0, max = 1e5); SimpleTank p(tank(area = area));"
    expected = brentq(lambda area: shaft_levels(area, TIMES).max() - 115, 20, 200)
    assert size("area", body, "p.tank.level <= 115;", starts=4).objective == pytest.approx(expected, rel=2e-4)


def test_a_parameter_that_never_reaches_the_plant_is_pointed_out(size):
    assert "area has no effect" in messages(size("area", f"{AREA} SimpleTank p;", "p.tank.level <= 130;"))


def test_a_limit_that_has_a_twin_saves_nothing(size):
    design = size("area", f"{AREA} SimpleTank p(tank(area = area));", "p.tank.level <= 115; 2*p.tank.level <= 230;")
    assert [(each.binding, each.saving) for each in design.constraints] == [(True, 0), (True, 0)]


def test_a_range_may_not_depend_on_the_design(size):
    with pytest.raises(surgelang.SurgeError, match="min or max of t depends"):
        size("area", f"{AREA} parameter Real t(uncertain = true, min = area, max = 900);", "t >= 0;")


@pytest.mark.parametrize("most", [3, 0.9])
def test_failures_in_ever_new_scenarios_make_the_search_back_away(size, monkeypatch, most):
    monkeypatch.setattr(tuning.Scenarios, "most_failures", 0)
    body = f"""parameter Real k(free = true, min = 0, max = {most}, initialGuess = 0.3);
      parameter Real u(uncertain = true, min = 0, max = 3);
      Boolean over = sin(u) > k; equation assert(not over, "too high");"""
    if most > 1:
        design = size("k", body, stop=0)
        assert design.objective >= 0.999 and "still promise a better design" in messages(design)
    else:
        with pytest.raises(surgelang.SurgeError, match=r"(?s)too high.*the search tried k = .*constraint"):
            size("k", body, stop=0)


def test_the_search_closes_in_on_the_edge_of_what_can_be_run(size):
    body = """parameter Real k(free = true, min = 0, max = 3); Boolean enough = k + time > 1;
      equation assert(enough, "low");"""
    assert size("k", body, stop=0, starts=1).objective == pytest.approx(1, abs=5e-3)


def test_a_value_that_rests_on_its_min_does_not_hold_up_the_search(model_file):
    study = """optimization S(objective = d, finalTime = 1)
      parameter Real d(free = true, min = 4, max = 20);
      Real idle(min = 0) = max(0, time - 5*d), rise = 150*time/d;
    constraint
      rise <= 15;
    end S;"""
    design = surgelang.size(model_file(study), starts=1)
    assert design.parameters["d"] == pytest.approx(10, rel=1e-4)
    assert [each.text for each in design.constraints] == ["rise <= 15"]
