"""Waterways whose equations need index reduction or have loops, each against equations reduced by hand."""

import numpy as np
import pytest
from plants import INERTIA, TUNNEL, G, headrace, loss, root, shaft_levels, solution, waterway

import surgelang

MM = 1e-3


def tunnel(name, length, full_loss, area=8):
    friction = f"redeclare Surge.Friction.Measured friction(loss = {full_loss}, discharge = 20)"
    return f"Tunnel {name}(length = {length}, area = {area}, {friction})"


ENDS = ["Reservoir lake(level = 100)", "Tank tank(area = 32.8)", "Outflow turbine(times = {0, 0}, flows = {20, 0})"]


@pytest.mark.parametrize("count", [2, 40])
def test_tunnels_in_a_row_act_as_one(model_file, count):
    parts = [tunnel(f"t{k}", 4000 / count, 5.74 / count) for k in range(count)]
    joints = [f"t{k}.outlet t{k + 1}.inlet" for k in range(count - 1)]
    ends = ["lake.outlet t0.inlet", f"t{count - 1}.outlet tank.base", "tank.base turbine.inlet"]
    run = surgelang.load(model_file(waterway(ENDS + parts, joints + ends))).simulate()
    levels = shaft_levels(32.8, run.time)
    assert run["tank.level"] == pytest.approx(levels, abs=MM)
    assert run[f"t{count // 2}.inlet.H"] == pytest.approx((100 + levels) / 2, abs=MM)


@pytest.mark.parametrize(("before", "after"), [(20, 0), (0, 20)])
def test_twin_tunnels_between_junctions_without_storage(model_file, before, after):
    twins = [tunnel(name, 2000, 4 * 2.87, area=4) for name in "ab"]
    parts = [*ENDS, tunnel("first", 1000, 1.435), *twins, tunnel("last", 1000, 1.435)]
    joints = ["lake.outlet first.inlet", "last.outlet tank.base", "tank.base turbine.inlet"]
    joints += [pair for name in "ab" for pair in (f"first.outlet {name}.inlet", f"{name}.outlet last.inlet")]
    run = surgelang.load(model_file(waterway(parts, joints))).simulate(parameters={"turbine.flows": [before, after]})
    assert run["tank.level"] == pytest.approx(shaft_levels(32.8, run.time, lambda t: after, before), abs=MM)
    assert run["a.Q"] == pytest.approx(run["first.Q"] / 2, abs=1e-4)


def test_parallel_ports_between_two_tunnels(model_file):
    areas = np.array([1, 2]) / 3 * 20 / root(2.0)  # together they lose 2 m at 20 m3/s
    ports = [f"Port p{k}(area = {area}, Cd = 1)" for k, area in enumerate(areas)]
    joints = ["lake.outlet first.inlet", "last.outlet tank.base", "tank.base turbine.inlet"]
    joints += [pair for k in (0, 1) for pair in (f"first.outlet p{k}.inlet", f"p{k}.outlet last.inlet")]
    text = waterway([*ENDS, tunnel("first", 1000, 1), tunnel("last", 3000, 2.74), *ports], joints)
    run = surgelang.load(model_file(text)).simulate()
    assert run["tank.level"] == pytest.approx(shaft_levels(32.8, run.time), abs=MM)
    assert run["p0.Q"] == pytest.approx(run["last.Q"] / 3, abs=5e-3)


@pytest.mark.parametrize("series", [True, False])
def test_two_ports_act_as_one(model_file, series):
    area = 2**0.5 if series else 0.5
    parts = [f"Port a(area = {area}, Cd = 1)", f"Port b(area = {area}, Cd = 1)", "Tank tank(area = 32.8)"]
    joints = ["a.outlet b.inlet"] if series else ["a.outlet tank.base", "tunnel.outlet b.inlet"]
    text = headrace(parts, ["tunnel.outlet a.inlet", "b.outlet tank.base", *joints])
    run = surgelang.load(model_file(text)).simulate()
    assert run["tank.level"] == pytest.approx(shaft_levels(32.8, run.time, port=1), abs=MM)


@pytest.mark.parametrize(
    ("second", "area"),
    [
        ("Tank other(area = 12.8)", lambda level: 32.8),
        ("ShapedTank other(levels = {50, 105, 105, 150}, areas = {5, 5, 90, 90})", lambda z: 25 if z < 105 else 110),
        ("Chamber other(area = 90, floor = 105)", lambda level: 20 if level < 105 else 110),
        ("Chamber other(area = 30, floor = 90)", lambda level: 20 if level < 90 else 50),
    ],
)
def test_two_storages_on_one_node(model_file, second, area):
    text = headrace(["Tank tank(area = 20)", second], ["tunnel.outlet tank.base", "tank.base other.base"])
    run = surgelang.load(model_file(text)).simulate()
    assert run["tank.level"] == pytest.approx(shaft_levels(area, run.time), abs=MM)


def test_a_shaped_tank_beside_a_chamber(model_file):
    parts = ["ShapedTank tank(levels = {40, 140}, areas = {10, 30})", "Chamber other(area = 90, floor = 105)"]
    run = surgelang.load(model_file(headrace(parts, ["tunnel.outlet tank.base", "tank.base other.base"]))).simulate()
    expected = shaft_levels(lambda level: 10 + (level - 40) / 5 + 90 * (level > 105), run.time)
    assert run["tank.level"] == pytest.approx(expected, abs=MM)


@pytest.mark.parametrize("floor", [92, 99])
def test_a_chamber_behind_a_port_runs_empty_and_fills_again(model_file, floor):
    parts = ["Riser riser(area = 12)", "Port port(area = 1.5, Cd = 1)", f"Chamber chamber(area = 20, floor = {floor})"]
    joints = ["tunnel.outlet riser.base", "riser.base port.inlet", "port.outlet chamber.base"]
    run = surgelang.load(model_file(headrace(parts, joints))).simulate()

    def rates(t, y):
        flow, riser, chamber = y
        through = 1.5 * root(riser - chamber)
        through = through if through > 0 else through * np.clip((chamber - floor) / 1e-5, 0, 1)
        return (100 - riser - loss(flow)) / INERTIA, (flow - through) / 12, through / 20

    expected = solution(rates, [20, 94.26, max(94.26, floor)], run.time, rtol=1e-8, atol=1e-7, method="Radau")
    assert run["riser.level"] == pytest.approx(expected[1], abs=2 * MM)
    assert run["chamber.level"] == pytest.approx(expected[2], abs=2 * MM)
    assert run.extremes("chamber.level").min == floor
    assert run.extremes("chamber.base.H").min == pytest.approx(run.extremes("riser.level").min, abs=MM)


def test_a_riser_with_inertia_follows_a_closing_law(model_file):
    parts = ["Riser riser(area = 10, floor = 20, inertia = true)"]
    run = surgelang.load(model_file(headrace(parts, ["tunnel.outlet riser.base"], times="{0, 8}"))).simulate(stop=200)

    def rates(t, y):
        flow, level = y
        column, drawn, slope = (level - 20) / (G * 10), max(20 - 2.5 * t, 0), -2.5 * (t < 8)
        return (100 - level - loss(flow) + column * slope) / (INERTIA + column), (flow - drawn) / 10

    assert run["riser.level"] == pytest.approx(solution(rates, [20, 94.26], run.time)[1], abs=MM)


def test_a_throttle_under_a_riser_with_inertia(model_file):
    parts = ["Port port(area = 1, Cd = 1)", "Riser riser(area = 30, floor = 20, inertia = true)"]
    text = headrace(parts, ["tunnel.outlet port.inlet", "port.outlet riser.base"], times="{0, 8}")
    run = surgelang.load(model_file(text)).simulate(stop=200)

    def rates(t, y):
        flow, level = y
        column, inflow, slope = (level - 20) / (G * 30), flow - max(20 - 2.5 * t, 0), -2.5 * (t < 8)
        head = level + inflow * abs(inflow) / (2 * G)
        return (100 - head - loss(flow) + column * slope) / (INERTIA + column), inflow / 30

    assert run["riser.level"] == pytest.approx(solution(rates, [20, 94.26], run.time)[1], abs=MM)


def test_a_rigid_penstock_feels_the_slope_of_the_closing_law(model_file):
    parts = [*ENDS[:2], "Outflow turbine(times = {5, 15}, flows = {20, 0})", f"Tunnel tunnel({TUNNEL})"]
    joints = [
        "lake.outlet tunnel.inlet",
        "tunnel.outlet tank.base",
        "tank.base pipe.inlet",
        "pipe.outlet turbine.inlet",
    ]
    run = surgelang.load(model_file(waterway([*parts, tunnel("pipe", 300, 0, area=4)], joints))).simulate(stop=30)
    hammer = np.where((run.time > 5) & (run.time <= 15), 300 / (G * 4) * 2, 0)
    assert run["turbine.inlet.H"] - run["tank.level"] == pytest.approx(hammer, abs=MM)


def test_a_dead_end_carries_the_head_and_no_flow(model_file):
    text = headrace(
        ["Tank tank(area = 32.8)", tunnel("adit", 200, 1)], ["tunnel.outlet tank.base", "tank.base adit.inlet"]
    )
    run = surgelang.load(model_file(text)).simulate()
    assert run["adit.outlet.H"] == pytest.approx(shaft_levels(32.8, run.time), abs=MM)
    assert any("adit.outlet" in warning.message for warning in run.warnings)


@pytest.mark.parametrize("crest", [-30, 2400])
def test_a_steady_spill_is_found_far_from_any_guess(model_file, crest):
    parts = ["Inflow brook(times = {0}, flows = {6})", "Tank pond(area = 50)", "Tank basin(area = 50)"]
    parts += [f"Overflow weir(crest = {crest}, width = 2)", f"Overflow last(crest = {crest - 5}, width = 4)"]
    parts += ["Reservoir river(level = -100)"]
    joints = ["brook.outlet pond.base", "pond.top weir.inlet", "weir.outlet basin.top", "basin.top last.inlet"]
    run = surgelang.load(model_file(waterway(parts, [*joints, "last.outlet river.outlet"], stop=10))).simulate()
    assert run["pond.level"] == pytest.approx(crest + (6 / 1.84 / 2) ** (2 / 3), abs=1e-5)
    assert run["basin.level"] == pytest.approx(crest - 5 + (6 / 1.84 / 4) ** (2 / 3), abs=1e-5)


def test_accuracy_does_not_depend_on_the_datum(model_file):
    plant = surgelang.load(model_file(headrace(["Tank tank(area = 32.8)"], ["tunnel.outlet tank.base"])))
    for lake in (-400, 4500):
        run = plant.simulate(parameters={"lake.level": lake})
        assert run["tank.level"] - lake + 100 == pytest.approx(shaft_levels(32.8, run.time), abs=MM)


def test_a_long_row_of_risers_with_inertia_keeps_its_digits(model_file):
    count = 30
    parts = ["Reservoir lake(level = 50)", "Inflow storm(times = {0, 10}, flows = {0, 10})"]
    parts += [f"Riser r{k}(area = 20, floor = 0, inertia = true)" for k in range(count)]
    parts += [tunnel(f"t{k}", 500, 0) for k in range(count)]
    joints = ["lake.outlet t0.inlet", f"storm.outlet r{count - 1}.base"]
    joints += [f"t{k}.outlet r{k}.base" for k in range(count)] + [f"r{k}.base t{k + 1}.inlet" for k in range(count - 1)]
    run = surgelang.load(model_file(waterway(parts, joints, stop=60))).simulate(interval=2)
    inflow_of = np.eye(count) - np.eye(count, k=1)
    last = np.arange(count) == count - 1

    def rates(t, y):
        flows, levels = np.split(y, 2)
        columns = levels / (G * 20)
        mass = 500 / (G * 8) * np.eye(count) + inflow_of.T @ np.diag(columns) @ inflow_of
        driving = -inflow_of.T @ (levels - 50 + columns * last * (t < 10))
        return np.append(np.linalg.solve(mass, driving), (inflow_of @ flows + last * min(t, 10)) / 20)

    expected = solution(rates, np.append(np.zeros(count), np.full(count, 50.0)), run.time, method="DOP853")
    for k in (count - 8, count - 1):
        assert run[f"r{k}.level"] == pytest.approx(expected[count + k], abs=MM)


@pytest.mark.parametrize("level", [105, 90])
def test_a_chamber_that_is_started_empty_gives_no_water(model_file, level):
    chamber = f"Chamber chamber(area = 20, floor = 105, steady = false, initialLevel = {level})"
    joints = ["tunnel.outlet riser.base", "riser.base port.inlet", "port.outlet chamber.base"]
    text = headrace(["Riser riser(area = 12)", "Port port(area = 1.5, Cd = 1)", chamber], joints, times="{50, 50}")
    run = surgelang.load(model_file(text)).simulate(stop=40)
    assert run["riser.level"] == pytest.approx(94.26, abs=1e-4)
    assert run["chamber.level"] == pytest.approx(105)
