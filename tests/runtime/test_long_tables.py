"""Long tables pass the compiler as data. They give what short ones give, and can still be set, read and varied."""

import numpy as np
import pytest
from plants import headrace, shaft_levels, waterway

import surgelang
from surgelang.compiler.flatten import flatten_file


def vector(numbers):
    return "{" + ", ".join(map(repr, np.asarray(numbers, dtype=float).tolist())) + "}"


def source(times, flows, *more, stop=300):
    parts = [
        *more,
        f"Inflow q(times = {times}, flows = {flows})",
        "Tank tank(area = 1, steady = false, initialLevel = 0)",
    ]
    return waterway(parts, ["q.outlet tank.base"], stop)


TIMES = np.arange(200.0)
FLOWS = 2 + np.sin(TIMES)
TABLE = vector(TIMES), vector(FLOWS)


@pytest.mark.parametrize("solver", ["idas", "native"])
def test_a_hydrograph_drives_a_shaft(model_file, solver):
    times = np.arange(601.0)
    flows = 20 + 5 * np.sin(times / 40) + 0.3 * np.sin(1.7 * times)
    text = headrace(["Tank tank(area = 30)"], ["tunnel.outlet tank.base"], vector(times), vector(flows))
    run = surgelang.load(model_file(text)).simulate(interval=1, solver=solver)
    assert run["tank.level"] == pytest.approx(shaft_levels(30, times, lambda t: np.interp(t, times, flows)), abs=1e-3)


def test_the_model_does_not_grow_with_its_table(model_file):
    def size(rows):
        model, _ = flatten_file(model_file(source("1:n", "{sin(i) for i in 1:n}", f"parameter Integer n = {rows}")))
        return len(model.variables), len(model.assertions), len(model.structural_values)

    assert size(150) == size(3000)


def test_one_odd_row_in_many_is_seen(model_file):
    flows = np.zeros(5000)
    flows[3333] = 40
    times = np.concatenate((np.arange(3333) * 100.0, 333200.5 + np.arange(1667) * 0.5))
    run = surgelang.load(model_file(source(vector(times), vector(flows), stop=1e6))).simulate()
    assert (run.extremes("q.Q").max, run["tank.level"][-1]) == pytest.approx((40, 20), abs=1e-4)


def test_steps_and_ends(model_file):
    times, flows = np.repeat(10 + np.arange(70.0), 2), np.random.default_rng(0).uniform(1, 5, 140)
    run = surgelang.load(model_file(source(vector(times), vector(flows), stop=100))).simulate(interval=0.25)
    between = run.time % 1 > 0
    assert run["q.Q"][between] == pytest.approx(np.interp(run.time[between], times, flows))
    assert run.extremes("q.Q").max == pytest.approx(flows.max())
    assert run["tank.level"][-1] == pytest.approx(10 * flows[0] + np.trapezoid(flows, times) + 21 * flows[-1], abs=1e-4)


def test_a_rigid_pipe_follows_the_slope_of_a_table(model_file):
    parts = [
        "Reservoir lake(level = 100)",
        "Tunnel pipe(length = 9.80665, area = 1, redeclare Surge.Friction.Darcy friction(f = 0))",
        f"Outflow q(times = {TABLE[0]}, flows = {TABLE[1]})",
    ]
    text = waterway(parts, ["lake.outlet pipe.inlet", "pipe.outlet q.inlet"], 199)
    assert surgelang.load(model_file(text)).simulate(interval=0.5)["q.inlet.H"][1::2] == pytest.approx(
        100 - np.diff(FLOWS)
    )


@pytest.mark.parametrize("rows", [50, 400])
def test_a_survey_with_steps(model_file, rows):
    levels = np.sort(np.append(np.linspace(70, 130, rows), [105, 105]))
    areas = 30 + 5 * np.sin(levels) + 40 * (np.arange(rows + 2) > np.argmax(levels == 105))
    text = headrace(
        [f"ShapedTank tank(levels = {vector(levels)}, areas = {vector(areas)})"], ["tunnel.outlet tank.base"]
    )
    run = surgelang.load(model_file(text)).simulate(interval=1)
    assert run["tank.level"] == pytest.approx(shaft_levels(lambda z: np.interp(z, levels, areas), run.time), abs=2e-3)
    below = np.linspace(70, 94.26, 20001)
    assert run["tank.volume"][0] == pytest.approx(np.trapezoid(np.interp(below, levels, areas), below))


def test_a_table_can_be_read_and_set(model_file):
    plant = surgelang.load(model_file(source(TABLE[0], f"scale*{TABLE[1]}", "parameter Real scale = 1", stop=199)))
    whole = np.trapezoid(FLOWS)
    assert plant.simulate()["q.flows[2]"][0] == FLOWS[1]
    for parameters, volume in [
        ({"scale": 3}, 3 * whole),
        ({"q.flows[7]": FLOWS[6] + 5}, whole + 5),
        ({"q.flows": FLOWS + 1}, whole + 199),
        ({}, whole),
    ]:
        assert plant.simulate(parameters=parameters)["tank.level"][-1] == pytest.approx(volume, abs=2e-3)


def test_a_sweep_can_vary_one_row(model_file):
    sweep = surgelang.sweep(model_file(source(*TABLE, stop=199)), grid={"q.flows[7]": [0, 4]}, show=["tank.level"])
    low, high = sweep["tank.level.max"]
    assert high - low == pytest.approx(4, abs=2e-3)


def test_a_study_can_scale_a_table(model_file):
    plant = source(vector(TIMES[:110]), f"scale*{vector(FLOWS[:110])}", "parameter Real scale = 1")
    study = """optimization S(objective = -k, finalTime = 109)
      parameter Real k(free = true, min = 0.1, max = 5);
      {plant}
      M plant(scale = k);
    constraint
      plant.tank.level <= 300;
    end S;"""
    design = surgelang.size(model_file(study.format(plant=plant)))
    assert design.parameters["k"] == pytest.approx(300 / np.trapezoid(FLOWS[:110]), rel=1e-4)


def test_rows_out_of_order_are_named(model_file):
    times = np.where(TIMES == 150, 7, TIMES)
    with pytest.raises(surgelang.SurgeError, match="7 follows 149"):
        surgelang.load(model_file(source(vector(times), TABLE[1]))).simulate()


def test_a_row_out_of_range_is_named(model_file):
    openings = vector(np.where(TIMES == 150, 1.5, 1))
    parts = [
        "Reservoir a(level = 9)",
        f"Valves.Valve v(area = 1, times = {TABLE[0]}, openings = {openings})",
        "Reservoir b(level = 0)",
    ]
    with pytest.raises(surgelang.SurgeError, match=r"v.openings\[151\] is 1.5, but must be at most 1") as caught:
        surgelang.load(model_file(waterway(parts, ["a.outlet v.inlet", "v.outlet b.outlet"])))
    assert caught.value.line == 3


def test_a_long_vector_may_refer_to_itself(model_file):
    text = (
        "model M parameter Real a[150] = {if i == 1 then 1 else a[i - 1] + 1 for i in 1:150}; Real y = a[150]; end M;"
    )
    assert surgelang.load(model_file(text)).simulate()["y"][-1] == 150
