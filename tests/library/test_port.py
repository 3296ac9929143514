"""A Port has a coefficient for each direction, with and without a sill."""

import pytest
from plants import root, waterway

import surgelang


@pytest.mark.parametrize(
    ("here", "there", "sill", "drop"),
    [
        (12, 9, None, 3),
        (9, 12, None, -3),
        (12, 9, 5, 3),
        (9, 12, 5, -3),
        (12, 9, 10, 2),
        (9, 12, 10, -2),
        (9, 8, 10, 0),
    ],
)
def test_each_direction_has_its_own_coefficient(model_file, here, there, sill, drop):
    port = "Port port(area = 2, Cd = 0.9, CdReverse = 0.6" + (f", sill = {sill})" if sill else ")")
    parts = [f"Reservoir a(level = {here})", port, f"Reservoir b(level = {there})"]
    run = surgelang.load(model_file(waterway(parts, ["a.outlet port.inlet", "port.outlet b.outlet"]))).simulate(stop=0)
    assert run["port.Q"][0] == pytest.approx(2 * (0.9 if drop > 0 else 0.6) * root(drop))
