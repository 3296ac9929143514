import numpy as np
import pytest
from plants import BASICS, INERTIA, headrace, loss
from scipy.integrate import solve_ivp
from scipy.special import ellipk

import surgelang

pytestmark = pytest.mark.usefixtures("either_solver")


@pytest.fixture
def simulate(model_file):
    def run(body, stop=10, **options):
        return surgelang.load(model_file(f"model M\n{body}\nend M;")).simulate(stop=stop, **options)

    return run


def test_a_short_pulse_in_a_table_is_not_skipped(model_file):
    text = headrace(
        ["Tank tank(area = 32.8)"], ["tunnel.outlet tank.base"], "{300, 300, 300.01, 300.01}", "{20, 0, 0, 20}"
    )
    run = surgelang.load(model_file(text)).simulate(interval=100)
    assert run.extremes("turbine.Q")[3:] == pytest.approx((20, 0, 0, 300))
    assert run.extremes("tank.level").max == pytest.approx(94.26 + 0.2 / 32.8, abs=1e-5)


@pytest.mark.parametrize(
    ("pulse", "area"),
    [
        ("if time > 300 and time < 300.01 then 100 else 0", 1),
        ("noEvent(if time > 300 and time < 300.01 then 100 else 0)", 1),
        ("if abs(time - 300) < 0.005 then 100 else 0", 1),
        ("max(0, 1 - abs(time - 300)/0.01)", 0.01),
        ("max(0, 1 - abs(elapsed)/0.01)", 0.01),
        ("blip(time)", 1),
        ("exp(-(time - 300)^2/width^2)", np.pi**0.5),
        ("if mod(time, 100) < 0.01 then 1 else 0", 0.06),
    ],
)
def test_no_pulse_of_time_is_skipped(simulate, pulse, area):
    blip = (
        "function blip input Real t; output Real y; algorithm y := if t > 300 and t < 300.01 then 100 else 0; end blip;"
    )
    body = f"""{blip} parameter Real width = 1; Real x(start = 0, fixed = true), elapsed = time - 300;
      equation der(x) = {pulse};"""
    assert simulate(body, 600).extremes("x").final == pytest.approx(area, rel=1e-4)


def test_extremes_do_not_depend_on_the_interval():
    plant = surgelang.load(BASICS / "DifferentialTank.mo")
    coarse, fine = plant.simulate(interval=600), plant.simulate(interval=0.1)
    sampled = fine["riser.level"]
    assert coarse.extremes("riser.level") == fine.extremes("riser.level")
    assert sampled.max() == pytest.approx(fine.extremes("riser.level").max, abs=1e-3)


def test_a_fast_swing_in_a_long_run_is_resolved(simulate):
    body = "Real x(start = 0, fixed = true), v(start = 1, fixed = true), y = x*time; equation der(x) = v; der(v) = -x;"
    extremes = simulate(body, 2000).extremes("y")
    last_peak = 318 * 2 * np.pi + np.pi / 2
    assert (extremes.max, extremes.t_max) == pytest.approx((last_peak, last_peak), rel=1e-3)


def test_equal_peaks_report_the_first(simulate):
    body = "Real x(start = 0, fixed = true), v(start = 1, fixed = true); equation der(x) = v; der(v) = -x;"
    assert simulate(body, 30).extremes("x")[3:] == pytest.approx((1, np.pi / 2, -1, 1.5 * np.pi), abs=1e-3)


def test_a_crossing_between_two_samples_is_found(simulate, either_solver):
    body = """Real x(start = 0, fixed = true), v(start = 1, fixed = true);
      Integer count(start = 0, fixed = true); discrete Real last(start = 0, fixed = true);
      equation der(x) = v; der(v) = -x;
      when x > 0.9999 then count = pre(count) + 1; last = time; end when;"""
    run = simulate(body, 100, interval=100)
    assert run["count"][-1] == 16
    # So near the peak, a thousandth of a second is 0.014 mm.
    allowed = 2e-3 if either_solver == "idas" else 2e-2
    assert run["last"][-1] == pytest.approx(30 * np.pi + np.arcsin(0.9999), abs=allowed)


BALL = """Real h(start = 1, fixed = true), v(start = 0, fixed = true);
  equation der(h) = v; der(v) = -2; when h < 0 then reinit(v, -0.5*pre(v)); end when;"""


def test_reinit_bounces(simulate):
    run = simulate(BALL, 2.25)  # it lands at 1 and 2, and is at the top again at 2.25
    assert (run["h"][-1], run["v"][-1]) == pytest.approx((1 / 16, 0), abs=1e-5)


@pytest.mark.parametrize("stop", [3.5, 5, 40, 1000])
def test_endless_bounces_are_refused_not_fallen_through(simulate, stop):
    with pytest.raises(surgelang.SurgeError, match=r"(?s)chattering at t = (2\.99|3).*h < 0"):
        simulate(BALL, stop)


def test_chattering_names_the_condition(simulate):
    with pytest.raises(surgelang.SurgeError, match=r"(?s)chattering at t = 1.*x > 0") as error:
        simulate("Real x(start = 1, fixed = true);\nequation\nder(x) = if x > 0 then -1 else 1;")
    assert (error.value.kind, error.value.line) == ("failed", 4)


def test_sample_ticks_from_its_first_instant(simulate):
    body = """Integer a(start = 0, fixed = true), b(start = 0, fixed = true);
      equation when sample(0, 0.1) then a = pre(a) + 1; end when;
      when sample(0.75, 0.1) then b = pre(b) + 1; end when;"""
    run = simulate(body, 2.02)
    assert (run["a"][0], run["a"][-1], run["b"][-1]) == (0, 21, 13)


def test_elsewhen_gives_hysteresis(simulate):
    body = """Real x(start = 0.5, fixed = true); Boolean up(start = true, fixed = true);
      equation der(x) = if up then 1 else -1; when x > 1 then up = false; elsewhen x < 0 then up = true; end when;"""
    run = simulate(body, 10, interval=0.25)
    assert run["x"] == pytest.approx(np.abs((run.time + 1.5) % 2 - 1), abs=1e-6)


def test_terminate_ends_the_run_and_says_so(simulate):
    run = simulate(
        'Real x(start = 1, fixed = true); equation der(x) = -x; when x < 0.5 then terminate("half"); end when;'
    )
    assert run.time[-1] == pytest.approx(np.log(2), abs=1e-5)
    assert "half" in run.warnings[0].message


def test_a_branch_may_be_undefined_beyond_its_event(simulate):
    body = "Real x(start = 1, fixed = true), y; equation der(x) = -1; y = if x > 0 then sqrt(x) else -1;"
    assert simulate(body, 2, interval=0.75)["y"] == pytest.approx([1, 0.5, -1, -1], abs=1e-4)


def test_a_value_that_comes_to_rest_on_its_threshold_fires(simulate):
    body = """Real x = min(1, time^2); discrete Real at(start = 0, fixed = true);
      equation when x >= 1 then at = time; end when;"""
    assert simulate(body)["at"][-1] == pytest.approx(1, abs=1e-6)


def test_a_condition_on_a_derivative_finds_the_least_flow():
    def rates(t, y):
        return (100 - y[1] - 5.74 * np.sign(y[0]) * abs(y[0] / 20) ** 1.85) / INERTIA, (y[0] - 15) / 32.8

    turns = solve_ivp(rates, (0, 300), [0, 100], events=lambda t, y: rates(t, y)[0], rtol=1e-10, atol=1e-10).t_events[0]
    assert surgelang.load(BASICS / "SecondStep.mo").simulate()["unit.fullAt"][-1] == pytest.approx(turns[-1], abs=0.02)


def test_a_when_fires_each_time_its_condition_rises(simulate):
    body = "discrete Real last(start = 0, fixed = true); equation when sin(time) > 0.5 then last = time; end when;"
    assert simulate(body)["last"][-1] == pytest.approx(2 * np.pi + np.pi / 6, abs=1e-6)


def test_a_pendulum_that_goes_over_the_top_changes_its_states(simulate):
    body = """Real x(start = 0, fixed = true), y(start = -1), vx(start = 8, fixed = true), vy, pull;
      equation der(x) = vx; der(y) = vy; der(vx) = -pull*x; der(vy) = -pull*y - 10; x^2 + y^2 = 1;"""
    turn = 4 * ellipk(40 / 64) / 8
    run = simulate(body, 3 * turn)
    assert (run["x"][-1], run["y"][-1], run["vx"][-1]) == pytest.approx((0, -1, 8), abs=1e-3)
    assert run.extremes("y").max == pytest.approx(1, abs=1e-5)


def test_an_assertion_gives_the_instant_it_first_fails(model_file):
    def rates(t, y):
        return (100 - y[1] - loss(y[0])) / INERTIA, y[0] / 32.8

    options = {"rtol": 1e-10, "atol": 1e-10, "max_step": 0.2}
    first = solve_ivp(rates, (0, 100), [20, 94.26], events=lambda t, y: y[1] - 121.26, **options).t_events[0][0]
    with pytest.raises(surgelang.SurgeError, match="tank: the water rises over the rim") as error:
        surgelang.load(BASICS / "SimpleTank.mo").simulate(parameters={"tank.rim": 121.26})
    assert float(error.value.message.split("t = ")[1].split()[0]) == pytest.approx(first, abs=0.02)


def test_suction_is_a_warning_at_its_worst():
    run = surgelang.load(BASICS / "SimpleTank.mo").simulate(parameters={"tunnel.outletCrown": 85})
    [warning] = run.warnings
    assert "tunnel: suction" in warning.message
    assert f"t = {run.extremes('tank.level').t_min:.6g} s" in warning.message
