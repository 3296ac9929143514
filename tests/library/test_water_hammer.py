from math import pi, sqrt
from pathlib import Path

import numpy as np
import pytest
from validation import EXAMPLES, simulate
from validation.references.characteristics import water_hammer
from validation.references.motion import G
from validation.references.plants import rigid_closure_head

import surgelang

RIGS = Path(__file__).parent / "rigs"


def mean_error(closure, **parameters):
    run = simulate(
        "plants/WaterHammer.mo", interval=0.02, parameters={"valve.times": [0.5, 0.5 + closure]} | parameters
    )
    return abs(run["valve.inlet.H"] - np.interp(run.time, *water_hammer(closure=closure))).mean()


@pytest.mark.parametrize("closure", [1, 6])
def test_the_whole_history_follows_the_characteristics_within_a_hundredth_of_joukowskys_rise(closure):
    assert mean_error(closure) < 1.3


def test_twice_the_segments_more_than_halve_the_error():
    assert mean_error(1) < mean_error(1, **{"penstock.segments": 20}) / 2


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
