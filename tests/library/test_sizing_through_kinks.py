"""Sizing needs finite derivatives where flows start from zero, siphons prime and chambers run empty."""

from pathlib import Path

import pytest
from scipy.optimize import brentq
from validation import load

import surgelang

RIGS = Path(__file__).parent / "rigs"


@pytest.mark.parametrize(
    ("study", "plant", "parameter", "bounds", "variable", "statistic", "limit"),
    [
        ("SizeSiphon", "SiphonOnTunnel", "siphon.width", (0.2, 3), "tank.level", "max", 4),
        ("SizeDeepShaft", "DeepShaftOnLake", "shaft.area", (5, 200), "shaft.level", "min", -15),
        ("SizeClosedChamber", "LowerChamber", "chamber.area", (20, 500), "riser.level", "min", -10),
    ],
)
def test_the_search_finds_what_bisection_finds(study, plant, parameter, bounds, variable, statistic, limit):
    def excess(value):
        run = load(RIGS / f"{plant}.mo").simulate(parameters={parameter: value})
        return getattr(run.extremes(variable), statistic) - limit

    expected = brentq(excess, *bounds, rtol=1e-4)
    assert surgelang.size(RIGS / f"{study}.mop").objective == pytest.approx(expected, rel=2e-3)
