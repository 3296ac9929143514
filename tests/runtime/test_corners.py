"""Corners and steps that cause no event, and roots at zero: what users write, and a solver would stride over."""

import numpy as np
import pytest
from plants import INERTIA, G, headrace, loss, shaft_levels, solution, waterway

import surgelang

pytestmark = pytest.mark.usefixtures("either_solver")

RAMP = "Real x(start = 0, fixed = true), y(start = 0, fixed = true); equation der(x) = 1;"


@pytest.fixture
def simulate(model_file):
    return lambda body, stop: surgelang.load(model_file(f"model M\n{body}\nend M;")).simulate(stop=stop)


def with_own(text, component):
    """A model with a class Own inside it, in place of Surge.Own."""
    return text.replace("model M\n", f"model M\nmodel Own {component} end Own;\n").replace("Surge.Own", "Own")


@pytest.mark.parametrize(
    ("pulse", "area"),
    [("max(0, 1 - abs(x - 500))", 1), ("Surge.Functions.interpolate(x, {400, 450, 500}, {0, 1, 0})", 50)],
)
def test_a_pulse_on_a_state_is_not_skipped(simulate, pulse, area):
    assert simulate(f"{RAMP} der(y) = {pulse};", 1000)["y"][-1] == pytest.approx(area, rel=1e-4)


def test_a_narrow_band_in_a_condition_is_found(simulate):
    run = simulate(f"{RAMP} der(y) = 0; when abs(x - 20) < 1e-3 then reinit(y, time); end when;", 1000)
    assert run["y"][-1] == pytest.approx(19.999, abs=1e-6)
    with pytest.raises(surgelang.SurgeError, match="hit, at t = 19.999"):
        simulate(f'{RAMP} der(y) = 0; assert(abs(x - 20) > 1e-3, "hit");', 1000)


def test_a_thin_gallery_beside_another_tank_is_filled(model_file):
    gallery = "ShapedTank b(levels = {0, 20, 20, 21, 21, 99}, areas = {10, 10, 200, 200, 10, 10}"
    start = ", steady = false, initialLevel = 1)"
    parts = ["Inflow brook(times = {0}, flows = {1})", "ShapedTank a(levels = {0, 99}, areas = {10, 10}" + start]
    text = waterway([*parts, gallery + start], ["brook.outlet a.base", "a.base b.base"], stop=1000)
    assert surgelang.load(model_file(text)).simulate()["a.level"][-1] == pytest.approx(1 + (1000 - 190) / 20, abs=1e-3)


@pytest.mark.parametrize(
    "flow", ["noEvent(if time < 5 then 10 else 0)", "Surge.Functions.interpolate(time, {5, 5}, {10, 0})"]
)
def test_a_step_without_an_event_is_refused_by_a_rigid_pipe(model_file, flow):
    text = headrace(["Own draw"], ["tunnel.outlet draw.inlet"], flows="{0, 0}", stop=10)
    with pytest.raises(surgelang.SurgeError, match="tunnel.Q would have to jump from 10 to 0 at t = 5"):
        surgelang.load(model_file(with_own(text, f"Surge.Node inlet; equation inlet.Q = {flow};"))).simulate()


@pytest.mark.parametrize(
    "law", ["Q = k*sign(d)*sqrt(abs(d))", "d = Q*abs(Q)/k^2", "Q = if d > 0 then k*sqrt(d) else -k*sqrt(-d)"]
)
def test_an_own_orifice_in_any_usual_spelling(model_file, law):
    own = f"""extends Surge.Interfaces.TwoEnded; parameter Real k = {np.sqrt(2 * G)};
      Real d = inlet.H - outlet.H; equation {law};"""
    parts = ["Riser riser(area = 4)", "Own port", "Tank tank(area = 30)"]
    text = headrace(parts, ["tunnel.outlet riser.base", "riser.base port.inlet", "port.outlet tank.base"], stop=200)
    run = surgelang.load(model_file(with_own(text, own))).simulate()

    def rates(t, y):
        through = np.sqrt(2 * G) * (y[1] - y[2]) / ((y[1] - y[2]) ** 2 + 1e-12) ** 0.25
        return (100 - y[1] - loss(y[0])) / INERTIA, (y[0] - through) / 4, through / 30

    assert run["riser.level"] == pytest.approx(solution(rates, [20, 94.26, 94.26], run.time)[1], abs=1e-3)


@pytest.mark.parametrize("law", ["if n.H > 110 then k*(n.H - 110)^1.5 else 0", "k*sqrt(max(n.H - 110, 0))^3"])
def test_an_own_weir_starts_and_stops_spilling(model_file, law):
    text = headrace(["Own weir", "Tank tank(area = 32.8)"], ["tunnel.outlet tank.base", "tank.top weir.n"], stop=200)
    run = surgelang.load(
        model_file(with_own(text, f"Surge.Node n; parameter Real k = 7; equation n.Q = {law};"))
    ).simulate()

    def rates(t, y):
        return (100 - y[1] - loss(y[0])) / INERTIA, (y[0] - 7 * max(y[1] - 110, 0) ** 1.5) / 32.8

    assert run["tank.level"] == pytest.approx(solution(rates, [20, 94.26], run.time)[1], abs=1e-3)


def test_whens_in_one_algorithm_fire_once_each(simulate):
    body = """Integer a(start = 0, fixed = true);
      algorithm for i in 1:3 loop when time > i then a := a + i; end when; end for;"""
    assert simulate(body, 5)["a"][-1] == 6


def test_a_pole_is_not_reported_as_an_extreme(simulate):
    with pytest.raises(surgelang.SurgeError, match="y grows without bound at t = 5.0123"):
        simulate("Real y = 1/(time - 5.0123);", 10).extremes("y")


@pytest.mark.parametrize(
    "body",
    [
        "Real x(start = 1, fixed = true), v(start = 0, fixed = true); equation der(x) = v; der(v) = -x;",
        "Integer n(start = 0, fixed = true); equation when sample(0, 1) then n = pre(n) + 1; end when;",
    ],
)
def test_an_endless_run_is_refused_early(simulate, body):
    with pytest.raises(surgelang.SurgeError, match="the run is too long"):
        simulate(body, 1e9)


def test_dry_chambers_beside_a_riser_are_its_galleries(model_file):
    parts = ["Chamber a(area = 30, floor = 103)", "Chamber b(area = 50, floor = 106)", "Riser riser(area = 5)"]
    text = headrace(parts, [f"tunnel.outlet {name}.base" for name in ("a", "b", "riser")], stop=150)
    run = surgelang.load(model_file(text)).simulate()
    expected = shaft_levels(lambda level: 5 + 30 * (level > 103) + 50 * (level > 106), run.time)
    assert run["riser.level"] == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize("order", [1, -1])
def test_a_tank_beside_an_air_cushion_starts_in_either_order(model_file, order):
    parts = ["Tank tank(area = 20)", "Storages.AirCushion cavern(area = 300, airVolume = 2000, restLevel = 10)"][
        ::order
    ]
    run = surgelang.load(model_file(headrace(parts, ["tunnel.outlet tank.base", "tank.base cavern.base"]))).simulate(
        stop=1
    )
    assert (run["tank.level"][0], run["cavern.level"][0]) == pytest.approx((94.26, 10))


def test_a_loop_whose_solution_ends_jumps_to_the_other_one_and_warns(model_file):
    """x^3 - 3x has its maximum of 2 at x = -1, and the same value at x = 2."""
    text = "model M Real x(start = -2), area(start = 0, fixed = true); equation x^3 - 3*x = time; der(area) = x; end M;"
    run = surgelang.load(model_file(text)).simulate(18)
    assert run["x"][-1] == pytest.approx(3)
    below, above = (0.75 * x**4 - 1.5 * x**2 for x in np.array([[-(3**0.5), -1], [2, 3]]))
    assert run["area"][-1] == pytest.approx(below[1] - below[0] + above[1] - above[0], abs=1e-3)
    assert "at t = 2 s, so x jumped" in run.warnings[0].message
