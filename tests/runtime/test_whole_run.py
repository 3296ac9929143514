"""Nothing slips between a run's samples: pulses, thin galleries, narrow bands and sharp peaks."""

from pathlib import Path

import numpy as np
import pytest
from plants import INERTIA, loss, shaft_levels, solution

import surgelang

pytestmark = pytest.mark.usefixtures("either_solver")

MODELS = Path(__file__).parent / "models"


def load(name):
    return surgelang.load(next(MODELS.glob(f"{name}.mo*")))


def swing(run, name="tank.level"):
    extremes = run.extremes(name)
    return extremes.max, extremes.min


def levels_from(start, drawn, step):
    """In the textbook's shaft, which is steady until `start`."""

    def rates(t, y):
        return (100 - y[1] - loss(y[0])) / INERTIA, (y[0] - drawn(t)) / 32.8

    return solution(rates, [20, 94.26], start + np.arange(0, 1600, 0.05), max_step=step)[1]


@pytest.mark.parametrize("split", [True, False])
@pytest.mark.parametrize("stop", [43200, 1e7])
def test_a_flood_is_seen_however_it_is_written_and_however_long_the_run(split, stop):
    expected = levels_from(21000, lambda t: 20 - 15 * max(1 - abs(t - 21600) / 600, 0), 1)
    run = load("FloodMissed").simulate(stop, parameters={"brook.split": split})
    assert swing(run) == pytest.approx((expected.max(), expected.min()), abs=1e-3)


def test_a_design_that_the_flood_overtops_is_infeasible():
    assert surgelang.size(MODELS / "SizeFloodMissed.mop").status == "infeasible"


@pytest.mark.parametrize("width", [1, 0.01])
def test_a_smooth_pulse_is_seen_in_a_day(width):
    def rates(t, y):
        return (100 - y[1] - loss(y[0])) / INERTIA, (y[0] - 20 - 40 * np.exp(-((t / width) ** 2))) / 32.8

    during = solution(rates, [20, 94.26], np.linspace(-6, 6, 2000) * width, max_step=width / 10)
    expected = np.append(during[1], solution(rates, during[:, -1], 6 * width + np.arange(0, 400, 0.05))[1])
    run = load("SmoothPulseInADay").simulate(parameters={"q.w": width})
    assert swing(run) == pytest.approx((expected.max(), expected.min()), abs=3e-4)


@pytest.mark.parametrize(("radius", "length"), [(0.5, 150), (0.02, 20000)])
def test_a_thin_gallery_holds_its_water(radius, length):
    def rates(_, y):
        return (100 - np.interp(y[1], volumes, levels) - loss(y[0])) / INERTIA, y[0]

    levels = np.concatenate(([0], 112 + radius * np.linspace(-1, 1, 2001), [200]))
    depth = np.clip((levels - 112) / radius, -1, 1)
    volumes = 32.8 * levels + length * radius**2 * (np.arcsin(depth) + depth * np.sqrt(1 - depth**2))
    stored = solution(rates, [20, np.interp(94.26, levels, volumes)], np.arange(0, 600, 0.05))[1]
    expected = np.interp(stored, volumes, levels)
    parameters = {"tank.area": 32.8, "tank.axis": 112, "tank.radius": radius, "tank.length": length}
    run = load("RoundGallery").simulate(parameters=parameters)
    assert swing(run) == pytest.approx((expected.max(), expected.min()), abs=2e-3)


@pytest.mark.parametrize("inline", [True, False])
def test_every_pass_through_a_narrow_band_is_counted(inline):
    passes = np.count_nonzero(np.diff(shaft_levels(32.8, np.arange(0, 600, 0.1)) > 98))
    run = load("BandMissed").simulate(parameters={"setpoint": 98, "band": 0.002, "inline": inline})
    assert run["passes"][-1] == passes > 3


def test_an_assertion_fails_at_a_sharp_peak():
    times = np.arange(0, 20, 0.001)
    first = times[np.argmax(shaft_levels(32.8, times) > 97.98)]
    with pytest.raises(surgelang.SurgeError, match=rf"(?s)over its limit.*t = {str(first)[:4]}"):
        load("KinkAssert").simulate()


def test_an_extreme_at_a_kink_is_exact(model_file):
    run = surgelang.load(model_file("model M Real y = 5 - abs(sin(time) - 0.3); end M;")).simulate(2)
    assert (run.extremes("y").max, run.extremes("y").t_max) == pytest.approx((5, np.arcsin(0.3)), abs=1e-7)


def test_what_is_read_changes_no_result():
    plant = load("FloodMissed")
    first, second = plant.simulate(), plant.simulate(interval=7)
    assert second.extremes("brook.Q").max == pytest.approx(15, abs=1e-6)
    assert first.extremes("tank.level") == second.extremes("tank.level")


def test_a_condition_without_events_does_not_chatter(model_file):
    text = """model M
      Real x(start = 1, fixed = true), y = noEvent(if sin(300*time) > 0 then x else -x);
    equation
      der(x) = noEvent(if x > 0.5 then -x else -0.5);
    end M;"""
    run = surgelang.load(model_file(text)).simulate(3)
    assert run["x"][-1] == pytest.approx(0.5 - 0.5 * (3 - np.log(2)), abs=1e-5)


def test_pumps_in_parallel_switch_at_their_levels():
    run = load("ParallelPumps").simulate()
    high, low = swing(run, "well.level")
    assert 2.5 < high < 2.52 and 0.98 < low < 1  # the rising main's inertia carries it a little past both


def test_two_units_trip_one_after_the_other():
    run = load("TwoUnitsTrip").simulate(interval=0.05)
    drawn = run["p.Q"]
    expected = shaft_levels(60, run.time, lambda t: np.interp(t, run.time, drawn), drawn[0])
    assert run["tank.level"] == pytest.approx(expected, abs=2e-3)
    assert drawn[-1] < drawn[0] / 50


def test_a_valve_opens_against_a_pump():
    run = load("OpenAgainstPump").simulate()
    drop = run["v.inlet.H"][-1] + 3
    assert run["p.outlet.Q"][-1] == pytest.approx(-0.0005 * np.sqrt(2 * 9.80665 * drop), rel=1e-4)


def test_a_vessel_starts_from_the_head_of_its_main():
    assert load("VesselRun").simulate().extremes("main.inlet.H").initial == pytest.approx(179.59 + 8.32, abs=1e-3)


def test_a_reinit_at_the_start_is_part_of_the_steady_state():
    assert swing(load("ReinitInitial").simulate()) == pytest.approx((94.26, 94.26), abs=1e-4)


def test_a_textbook_throttle_at_rest_is_open_to_small_oscillations():
    """As dH/dQ is zero, the plant oscillates as if riser and chamber were one tank."""
    flow, area, slope = 20, 34, 2 * 5.74 / 20
    matrix = [[-slope / INERTIA, -1 / INERTIA], [1 / area, flow / 194.26 / area]]
    pole = np.linalg.eigvals(matrix)[0]
    assert surgelang.stability(MODELS / "OwnThrottle.mo").least_damping == pytest.approx(
        -pole.real / abs(pole), abs=2e-3
    )
