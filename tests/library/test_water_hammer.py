from math import pi, sqrt
from pathlib import Path

import numpy as np
import pytest
from plants import waterway
from validation import EXAMPLES, load, simulate
from validation.references.characteristics import water_hammer
from validation.references.motion import G
from validation.references.plants import rigid_closure_head
from validation.references.transients import Line

import surgelang

RIGS = Path(__file__).parent / "rigs"


def mean_error(closure, **parameters):
    run = simulate(
        "plants/WaterHammer.mo", interval=0.02, parameters={"valve.times": [0.5, 0.5 + closure]} | parameters
    )
    return abs(run["valve.inlet.H"] - np.interp(run.time, *water_hammer(closure=closure))).mean()


@pytest.mark.parametrize("closure", [0, 1, 6])
def test_the_whole_history_follows_the_characteristics_within_a_five_hundredth_of_joukowskys_rise(closure):
    assert mean_error(closure or 1e-9) < 0.26


@pytest.mark.parametrize("solver", ["idas", "native"])
@pytest.mark.parametrize(
    ("file", "name", "parameters", "variable", "expected"),
    [
        ("library/validity/Hammer.mo", "Hammer.Elastic", {"Tc": 3}, "valve.inlet.H", (413.21, 203.07)),
        ("runtime/models/ReliefDownsurge.mo", None, {}, "r.inlet.H", (132.51, 70.06)),
        ("runtime/models/VesselRun.mo", None, {"dIn": 0.04}, "main.inlet.H", (218.96, 106.85)),
    ],
)
def test_late_and_narrow_peaks_are_those_of_the_characteristics(file, name, parameters, variable, expected, solver):
    run = surgelang.load(RIGS.parents[1] / file, name).simulate(parameters=parameters, solver=solver)
    assert (run.extremes(variable).max, run.extremes(variable).min) == pytest.approx(expected, abs=0.1)
    assert run._data.trajectory.solver == solver and run.warnings == []


def envelope(f, closure, stop=10):
    """Of WaterHammer.mo: the places, and the heads [time, place]."""
    line = Line(1000, 1, 1000, f, 400)

    def ends(time, _, up, down):
        valve = G * (0.016 * np.clip(1 - (time - 0.5) / closure, 0, 1)) ** 2
        return (
            (200 - up) / line.impedance,
            sqrt((line.impedance * valve) ** 2 + 2 * valve * down) - line.impedance * valve,
            [],
            0,
        )

    return line.x, line.march(200, sqrt(200 / (line.resistance + 1 / (2 * G * 0.016**2))), [], ends, stop)[0]


@pytest.mark.parametrize(("f", "closure"), [(0.015, 0.01), (0.015, 3), (0.3, 0.01), (0.55, 1)])
def test_the_envelope_is_within_two_per_cent_of_the_surge(f, closure):
    run = load("plants/WaterHammer.mo").simulate(
        parameters={"penstock.friction.f": f, "valve.times": [0.5, 0.5 + closure]}, solver="native"
    )
    heads = envelope(f, closure)[1][:, 5::10]
    found = np.array([run.extremes(f"penstock.heads[{k}]")[3::2] for k in range(1, 41)]).T
    assert run.warnings or found == pytest.approx(
        np.array([heads.max(axis=0), heads.min(axis=0)]), abs=0.02 * np.ptp(heads[:, -1])
    )
    assert (f > 0.1) or not run.warnings


def test_too_much_friction_for_its_segments_is_announced():
    assert "double its segments" in str(
        simulate("plants/WaterHammer.mo", parameters={"penstock.friction.f": 3}).warnings
    )


def test_the_least_pressure_lies_at_a_summit_between_two_segments(model_file, tmp_path):
    (tmp_path / "profile.csv").write_text("chainage [m],crown [m]\n0,100\n300,20\n603,95\n1000,0\n")
    column = 'Surge.Data.column("profile.csv", "{}", "m")'.format
    profile = f"chainages = {column('chainage')}, elevations = {column('crown')}"
    file = model_file(f"model M extends WaterHammer(penstock({profile}), valve(times = {{0.5, 3.5}})); end M;")
    run = surgelang.load(file, libraries=[EXAMPLES / "plants"]).simulate()
    places, heads = envelope(0.015, 3)
    least = run.extremes("penstock.leastPressure")
    assert least.min == pytest.approx(np.interp(603, places, heads.min(axis=0)) - 95, abs=0.5)
    assert np.interp(least.t_min, run.time, run["penstock.leastPressureAt"]) == 603


def test_a_section_that_is_not_round(model_file):
    section = "crossSection = 6, hydraulicRadius = 0.6"
    pipe = f"Conduits.ElasticPipe p(length = 1000, {section}, waveSpeed = 1000, friction(n = 0.02))"
    parts = ["Reservoir lake(level = 200)", pipe, "Outflow q(times = {0, 0}, flows = {6, 0})"]
    run = surgelang.load(model_file(waterway(parts, ["lake.outlet p.inlet", "p.outlet q.inlet"], stop=0.1))).simulate()
    assert run["q.inlet.H"][[0, 10]] == pytest.approx(
        200 - 0.02**2 * 1000 / 0.6 ** (4 / 3) + np.array([0, 1000 / G]), abs=0.01
    )


@pytest.mark.parametrize(
    ("wall", "compliance"),
    [("steel = 0.02", 2 / (2.07e11 * 0.02)), ("concrete = 0.3", 2 / (3e10 * 0.3)), ("rockModulus = 2e10", 2.5 / 2e10)],
)
def test_the_speed_of_sound_is_kortewegs(model_file, wall, compliance):
    run = surgelang.load(model_file(f"model M Real a = Surge.Conduits.soundSpeed(2, {wall}); end M;")).simulate()
    assert run["a"][0] == pytest.approx(sqrt(2.19e6 / (1 + 2.19e9 * compliance)))


def test_the_modes_of_a_pipe_behind_an_open_valve():
    """A wave keeps the share (Z - B)/(Z + B) at the valve, whose impedance is Z."""
    modes = surgelang.stability(EXAMPLES / "plants/WaterHammer.mo", parameters={"penstock.friction.f": 0}).modes
    valve, pipe = 2 * 200 / (0.016 * sqrt(2 * G * 200)), 1000 / (G * pi / 4)
    assert [each.period for each in modes[:3]] == pytest.approx([4, 4 / 3, 4 / 5], rel=1e-4)
    assert [each.growth_rate for each in modes[:3]] == pytest.approx(
        [np.log((valve - pipe) / (valve + pipe)) / 2] * 3, rel=2e-3
    )


def test_a_cavity_keeps_the_pressure_of_vapour_and_warns():
    run = simulate("plants/ColumnSeparation.mo")
    assert run.extremes("valve.inlet.H").min == pytest.approx(-10, abs=0.01)
    assert "the water column parts" in str(run.warnings)


def test_a_column_that_parts_fails_the_run():
    with pytest.raises(surgelang.SurgeError, match="vapour"):
        simulate("plants/WaterHammer.mo", parameters={"penstock.inletCrown": 190, "penstock.outletCrown": 0})


def test_an_instant_closure_behind_a_rigid_column_is_refused():
    with pytest.raises(surgelang.SurgeError, match="closure time"):
        simulate("plants/ClosingValve.mo", parameters={"nozzle.times": [1, 1, 15, 25]})


def test_a_shut_valve_starts_steady_behind_a_rigid_column():
    run = simulate("plants/ClosingValve.mo", parameters={"nozzle.openings": [0, 0, 0, 1]})
    assert run["nozzle.inlet.H"][0] == pytest.approx(100)
    assert run["nozzle.Q"][-1] == pytest.approx(0.2 * sqrt(2 * G * 100), rel=1e-5)


def test_a_closure_time_is_sized_through_the_shut_valve():
    closure = surgelang.size(RIGS / "SizeClosure.mop", libraries=[EXAMPLES / "plants"], starts=1).parameters["closure"]
    assert rigid_closure_head(100, 400, 0.2 * sqrt(2 * G * 100) / pi, closure) == pytest.approx(120, abs=5e-3)


def test_the_head_at_a_shut_valve_is_that_of_its_fork():
    run = simulate(RIGS / "Manifold.mo")
    main, branch = 400 / pi, 40 / (pi * 0.7**2)
    rise = rigid_closure_head(100, main + branch, 0.1 * sqrt(2 * G * 100), 6) - 100
    assert run.extremes("late.inlet.H").max == pytest.approx(100 + rise, abs=1e-3)
    assert run.extremes("early.inlet.H").max == pytest.approx(100 + rise * main / (main + branch), abs=1e-3)
