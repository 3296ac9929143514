"""The delay operator."""

from math import factorial

import numpy as np
import pytest
from scipy.special import lambertw

import surgelang
from surgelang.compiler.runtime import refinement

LAG = """model M parameter Real k = 1, tau = 1; Real x(start = 1, fixed = true);
  equation der(x) = -k*delay(x, tau); end M;"""


def exact(time, k=1, tau=1):
    """By the method of steps."""
    return sum((-k) ** n * np.maximum(time - (n - 1) * tau, 0) ** n / factorial(n) for n in range(30))


@pytest.fixture
def simulate(model_file, either_solver):
    def run(body, stop=5, **options):
        result = surgelang.load(model_file(f"model M {body} end M;")).simulate(stop, **options)
        assert result._data.trajectory.solver == either_solver
        return result

    return run


@pytest.mark.parametrize("tau", [1, 0.37])
def test_a_delayed_feedback(model_file, either_solver, tau):
    run = surgelang.load(model_file(LAG)).simulate(6, parameters={"tau": tau})
    assert run["x"] == pytest.approx(exact(run.time, tau=tau), abs=2e-5)
    assert run.extremes("x").min == pytest.approx(exact(np.linspace(0, 6, 6001), tau=tau).min(), abs=2e-5)


def test_before_the_start_it_has_the_first_value(simulate):
    run = simulate("Real y[2] = delay({2 + sin(time), time}, 0.75, 1), z = delay(delay(time, 1), 0.3);")
    assert run["y[1]"] == pytest.approx(2 + np.sin(np.maximum(run.time - 0.75, 0)), abs=1e-3)  # at its corner
    assert run["y[1]"][-1] == pytest.approx(2 + np.sin(4.25), abs=1e-5)
    assert run["z"] == pytest.approx(np.maximum(run.time - 1.3, 0), abs=1e-3)


def test_a_step_comes_through_without_overshoot(simulate):
    body = """Real u = if time < 1 then 0 else 1, y = delay(u, 0.7), x(start = 0, fixed = true);
      equation der(x) = delay(y, 0.33);"""
    run = simulate(body)
    assert (run.extremes("y").min, run.extremes("y").max) == (0, 1)
    assert run["x"][-1] == pytest.approx(5 - 2.03, abs=2e-3) and run.warnings == []


def test_a_delayed_value_causes_events_and_breaks_assertions(simulate):
    body = """Real y = delay(time^2, 1); discrete Real seen(start = 0, fixed = true);
      equation when y > 2 then seen = time; end when; assert(y < 9, "large", AssertionLevel.warning);"""
    run = simulate(body)
    assert run["seen"][-1] == pytest.approx(1 + np.sqrt(2), abs=1e-5)
    assert [each.message for each in run.warnings] == ["large, worst at t = 5 s"]
    with pytest.raises(surgelang.SurgeError, match="large, at t = 4"):
        simulate('equation assert(delay(time^2, 1) < 9, "large");')


def test_a_parabola_is_delayed_exactly_by_no_whole_number_of_steps(simulate):
    """This needs the right weights of the two samples, and the curvature between them."""
    body = """Real y = delay(time^2, 0.77131), x(start = 0, fixed = true); equation der(x) = y + delay(time, 0.5);"""
    assert simulate(body)["y"][-1] == pytest.approx((5 - 0.77131) ** 2, abs=1e-10)


def test_a_jump_arrives_as_a_jump(simulate):
    body = """Real y = delay(if time < 0.5 then 1 else time, 0.1), area(start = 0, fixed = true);
      discrete Real seen(start = 0, fixed = true); equation der(area) = y; when y < 0.9 then seen = time; end when;"""
    run = simulate(body, 1)
    assert (run["seen"][-1], run["area"][-1]) == pytest.approx((0.6, 0.6 + (0.9**2 - 0.5**2) / 2), abs=1e-5)


def test_an_event_behind_a_delay_is_not_late_in_a_long_run(simulate):
    body = """Real y = delay(if time < 1.0001 then 0 else 1, 7.3); discrete Real seen(start = -1, fixed = true);
      equation when y > 0.999 then seen = time; end when;"""
    assert simulate(body, 1000)["seen"][-1] == pytest.approx(8.3001, abs=1e-9)


def test_a_pulse_far_shorter_than_the_step_arrives_whole(simulate):
    body = """Real y = delay(if time >= 100.03 and time < 100.04 then 1 else 0, 60), x(start = 0, fixed = true);
      equation der(x) = y;"""
    assert simulate(body, 1000)["x"][-1] == pytest.approx(0.01, abs=1e-6)


def test_the_grid_is_refined_for_a_narrow_peak(model_file):
    text = """model M Real x(start = 0, fixed = true);
      equation der(x) = delay(if time > 1 then exp(-3e3*(time - 1)) else 0, 0.5); end M;"""
    run = surgelang.load(model_file(text)).simulate(5)
    assert run["x"][-1] == pytest.approx(1 / 3e3, rel=0.01) and run.warnings == []


def test_a_peak_narrower_than_the_finest_grid_is_announced(simulate, monkeypatch):
    monkeypatch.setattr(refinement, "_MOST_STORED", 50_000)
    body = "Real y = delay(max(0, 1 - 1e5*abs(time - 1.00123)), 0.5);"
    assert "not resolved" in str(simulate(body).warnings)


@pytest.mark.parametrize(
    ("body", "share"),
    [
        ("parameter Real d = 0; Real y = delay(sin(time), d);", 1),
        ("parameter Real d = 0; Real x, y; equation x + y = sin(time); x = 0.5*delay(y, d);", 2 / 3),
    ],
)
def test_a_delay_of_zero_is_none(simulate, body, share):
    run = simulate(body)
    assert run["y"] == pytest.approx(share * np.sin(run.time), abs=1e-6)


def test_a_delay_far_shorter_than_any_step_is_lumped_or_refused(model_file):
    plant = surgelang.load(model_file(LAG), parameters={"tau": 1e-9})
    assert plant.simulate(5)["x"][-1] == pytest.approx(np.exp(-5), abs=1e-5)
    with pytest.raises(surgelang.SurgeError, match="so short a delay"):
        plant.simulate(5, solver="idas")


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("Real y = delay(time, time);", "must not vary"),
        ("Real y = delay(time, time, 1);", "not supported"),
        ("Real y = delay(time, 2, 1);", "must not exceed"),
        ("parameter Real tau = -1; Real y = delay(time, tau);", "must not be negative"),
        ("Real y = der(delay(time, 1));", "derivative of a delayed value"),
        ("Real x = delay(time, 1), y = der(x);", "derivative of a delayed value"),
        ("Real y = sqrt(1 - delay(time, 1));", "y has no finite value at t = 2"),
    ],
)
def test_refused(simulate, body, words):
    with pytest.raises(surgelang.SurgeError, match=words):
        simulate(body)


@pytest.mark.parametrize("k", [0.5, 1.5, 1.7])
def test_its_slowest_mode_is_a_root_of_the_characteristic_equation(model_file, k):
    result = surgelang.stability(model_file(LAG.replace("start = 1", "start = 0")), parameters={"k": k})
    root = lambertw(-k)
    assert (result.modes[0].growth_rate, result.modes[0].period) == pytest.approx(
        (root.real, 2 * np.pi / root.imag), rel=1e-3
    )


def test_a_study_a_sweep_and_a_fit_work_through_it(model_file):
    file, times = model_file(LAG), np.linspace(0, 6, 601)
    study = f"""optimization S(objective = -tau, finalTime = 6) {LAG}
      parameter Real tau(free = true, min = 0.5, max = 1.5); M m(tau = tau); constraint m.x >= -0.3; end S;"""
    assert exact(times, tau=surgelang.size(model_file(study), starts=1).parameters["tau"]).min() == pytest.approx(
        -0.3, abs=1e-3
    )
    sweep = surgelang.sweep(file, grid={"k": [0.5, 1]}, stop=6)
    assert sweep["x.min"] == pytest.approx([exact(times, k).min() for k in (0.5, 1)], abs=1e-4)
    found = surgelang.fit(file, record={"time": times, "x": exact(times, 0.9, 1.2)}, estimate=["k", "tau"]).parameters
    assert (found["k"], found["tau"]) == pytest.approx((0.9, 1.2), abs=1e-3)
