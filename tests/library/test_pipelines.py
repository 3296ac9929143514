"""Elastic pipes that part, their friction laws, and a line along one profile."""

from math import pi, sqrt
from pathlib import Path

import pytest
from plants import G, waterway
from validation import EXAMPLES, simulate

import surgelang

RIGS = Path(__file__).parent / "rigs"


def stopped_pipe(model_file, words):
    pipe = f"Conduits.ElasticPipe p(length = 500, diameter = 0.5, waveSpeed = 1000, friction(n = 0.012), {words})"
    parts = ["Reservoir lake(level = 40)", pipe, "Outflow q(times = {0, 0.1}, flows = {0.3, 0})"]
    return surgelang.load(model_file(waterway(parts, ["lake.outlet p.inlet", "p.outlet q.inlet"], stop=2)))


@pytest.mark.parametrize(
    ("words", "refusal"),
    [
        ("inletCrown = 0, outletCrown = 0", "write columnSeparation = true"),
        ("columnSeparation = true, segments = 4", "needs the crown"),
        (
            "columnSeparation = true, segments = 4, chainages = {0, 250, 500}, elevations = {0, 60, 0}",
            "already in the steady flow, near chainage 250 m",
        ),
    ],
)
def test_vapour_that_cannot_be_followed_is_refused(model_file, words, refusal):
    with pytest.raises(surgelang.SurgeError, match=refusal):
        stopped_pipe(model_file, words).simulate()


def test_a_parted_column_says_where_and_how_much():
    run = simulate("plants/UnprotectedMain.mo")
    assert "rough: the cavities grow to 3.9 m3, and the largest is at chainage 2000 m" in str(run.warnings)
    assert run.extremes("main.leastPressure").min == pytest.approx(-10)


def test_gas_cavities_change_nothing_while_the_pressure_is_high(model_file):
    run = stopped_pipe(model_file, "columnSeparation = true, segments = 8, inletCrown = -500, outletCrown = -500")
    run = run.simulate(parameters={"p.friction.n": 1e-4})
    surge = 1000 / G * 0.3 / (pi / 16)
    assert run.extremes("q.inlet.H")[3::2] == pytest.approx((40 + surge, 40 - surge), abs=0.2)
    assert "parts" not in str(run.warnings)


@pytest.mark.parametrize(
    ("name", "head", "highest", "volume"),
    [
        ("BeforeValve", "main.outlet.H", 186.18, 0.1178),
        ("AtPump", "main.inlet.H", 59.6, 0.0621),
        ("BetweenPipes", "a.outlet.H", 108.49, 0.1643),
    ],
)
def test_one_cavity_beside_a_valve_or_a_pump_follows_the_characteristics(name, head, highest, volume):
    run = surgelang.load(RIGS / "Cavities.mo", f"Cavities.{name}").simulate()
    assert (run.extremes(head).max, run.extremes("cavity.volume").max) == pytest.approx((highest, volume), rel=0.03)


COLUMN = "Pipe {}(length = {}, diameter = 0.4, friction(n = 1e-6))"
FEEDS = {
    "inflow": (["Inflow feed(times = {1, 1}, flows = {0.25, 0})"], ["feed.outlet p.inlet"]),
    "valve": (
        [
            "Reservoir lake(level = 30)",
            f"Valves.Valve feed(area = {0.25 / sqrt(20 * G)}, times = {{1, 1}}, openings = {{1, 0}})",
        ],
        ["lake.outlet feed.inlet", "feed.outlet p.inlet"],
    ),
    "loss": (
        ["Inflow feed(times = {1, 1}, flows = {0.25, 0})", "Losses.Local loss(area = 0.1, K = 0.001)"],
        ["feed.outlet loss.inlet", "loss.outlet p.inlet"],
    ),
}


def parted_column(model_file, feed, words=""):
    parts, joints = FEEDS[feed]
    parts = [*parts, COLUMN.format("p", 800), "Reservoir top(level = 20)", f"Conduits.Cavity c(elevation = 0{words})"]
    return model_file(waterway(parts, [*joints, "feed.outlet c.base", "p.outlet top.outlet"], stop=20))


@pytest.mark.parametrize("solver", ["idas", "native"])
@pytest.mark.parametrize("feed", FEEDS)
def test_a_cavity_beside_a_rigid_column_collapses_with_joukowskys_head(model_file, feed, solver):
    """30 m of head slows the column, and brings it back as fast as it left."""
    run = surgelang.load(parted_column(model_file, feed, ", waveSpeed = 1200")).simulate(solver=solver)
    area = pi * 0.04
    stopping_time = 0.25 * 800 / (G * area * 30)
    assert run.extremes("c.volume").max == pytest.approx(0.25 * stopping_time / 2, rel=1e-3)
    peak = run.extremes("c.base.H")
    assert (peak.max, peak.t_max) == pytest.approx((20 + 1200 / G * 0.25 / area, 1 + 2 * stopping_time), rel=1e-3)
    assert "grows to 0.68 m3" in str(run.warnings) and "may add 60 m" in str(run.warnings)


def crest(model_file, elevation):
    parts = ["Inflow feed(times = {0, 4}, flows = {0.2, 0})", COLUMN.format("a", 300), COLUMN.format("b", 1500)]
    parts += [f"Conduits.Cavity c(elevation = {elevation})", "Reservoir top(level = 50)"]
    joints = ["feed.outlet a.inlet", "a.outlet b.inlet", "a.outlet c.base", "b.outlet top.outlet"]
    return surgelang.load(model_file(waterway(parts, joints, stop=20))).simulate()


def test_a_cavity_between_two_rigid_columns_parts_them(model_file):
    slowing = G * pi * 0.04 * 30 / 1500
    assert crest(model_file, 30).extremes("c.volume").max == pytest.approx(
        0.2**2 / (2 * slowing) - 0.2 * 4 / 2, rel=1e-3
    )


def test_a_cavity_that_stays_shut_leaves_a_rigid_column_rigid(model_file):
    assert crest(model_file, -40).extremes("c.base.H").min == pytest.approx(
        50 - 1500 / (G * pi * 0.04) * 0.05, abs=0.02
    )


def test_a_cavity_far_above_an_open_tank_is_refused(model_file):
    parts = [
        "Tank t(area = 1, initialLevel = 5, steady = false)",
        "Outflow q(times = {0}, flows = {1})",
        "Conduits.Cavity c(elevation = 12)",
    ]
    with pytest.raises(surgelang.SurgeError, match="check the elevation"):
        surgelang.load(model_file(waterway(parts, ["t.base q.inlet", "t.base c.base"], stop=10))).simulate()


def test_a_law_that_depends_on_direction_is_asked_in_that_direction():
    run = surgelang.load(RIGS / "ElasticTwoWay.mo").simulate()
    assert run["elastic.Q"][[0, -1]] == pytest.approx(-pi / 16 * sqrt(2 * G * 2 / (0.04 * 2000)), rel=1e-4)


def test_a_law_with_a_memory_is_refused():
    with pytest.raises(surgelang.SurgeError, match="depends on its own past") as refusal:
        surgelang.load(RIGS / "ElasticVardyBrown.mo")
    assert "unsteadyFriction = true" in refusal.value.hint


def test_friction_damps_every_mode():
    """By transfer matrices, all modes of this plant decay."""
    assert surgelang.stability(RIGS / "CushionElastic.mo").status == "stable"


@pytest.mark.slow
def test_a_line_from_a_spreadsheet_has_air_valves_at_its_chainages(model_file, tmp_path):
    """The expected values are those of the characteristics."""
    rows = zip((7000, 8000, 9000, 10000, 11500, 12200, 13000), (1, 15, 42, 25, 50, 38, 55), strict=True)
    (tmp_path / "profile.csv").write_text("chainage [m],crown [m]\n" + "".join(f"{x},{z}\n" for x, z in rows))
    column = 'Surge.Data.column("profile.csv", "{}", "m")'.format
    line = f"chainages = {column('chainage')}, elevations = {column('crown')}, stations = {{9000, 11500}}"
    file = model_file(f"model M extends ProtectedMain(main({line})); end M;")
    run = surgelang.load(file, libraries=[EXAMPLES / "plants"]).simulate(stop=200)
    assert [run.extremes(f"airValve[{k}].base.H").max for k in (1, 2)] == pytest.approx([81.35, 70.52], abs=1)
    assert run.extremes("airValve[1].volume").max == pytest.approx(3.534, abs=0.07)
    assert 9000 < run["main.leastPressureAt"][run["main.leastPressure"].argmin()] < 11600


def test_stations_out_of_order_are_refused():
    with pytest.raises(surgelang.SurgeError, match="stations must rise"):
        simulate("plants/ProtectedMain.mo", parameters={"main.stations": [4500, 2000]})
