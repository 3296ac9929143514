"""The search is not fooled by plateaus, by fast oscillations, or by margins that are flat or wavy in the design."""

from pathlib import Path

import numpy as np
import pytest
import random_studies
from plants import BASICS

import surgelang
from surgelang.studies.sizing import tuning
from surgelang.studies.sizing.lines import search_line

HERE = Path(__file__).parent


@pytest.mark.parametrize("seed", range(12))
def test_a_random_study_against_brute_force(seed, tmp_path):
    assert random_studies.check(seed, tmp_path) in ("optimal", "infeasible")


@pytest.mark.parametrize(
    ("name", "settings", "expected", "within"),
    [
        ("TwoInstants", {"again": 6, "last": 700}, 42.894, 0.01),  # SciPy
        ("StdHighLake", {}, 83.263, 0.01),  # SciPy
        ("FreeOpeningTime", {}, 124.99, 0.1),  # Runge-Kutta
        ("SizeClosureTo14", {}, 11.7128, 0.01),  # closed form
    ],
)
def test_a_hidden_worst_case_or_a_hidden_design(name, settings, expected, within):
    design = surgelang.size(HERE / f"{name}.mop", parameters=settings, solver="native")
    assert (design.status, design.objective) == ("optimal", pytest.approx(expected, abs=within))
    assert design.warnings == []


def test_a_tie_on_a_plateau_is_neither_named_nor_warned_of():
    design = surgelang.size(HERE / "Plateau.mop", solver="native")
    assert design.constraints[0].worst_case == {"lakeLevel": 100} and design.warnings == []


def test_the_worst_instant_of_a_water_hammer():
    """Characteristics give 192.33 m, in a range of sixty periods of the penstock."""
    design = surgelang.size(HERE / "HammerLow.mop")
    [limit] = design.constraints
    assert design.status == "infeasible" and limit.margin == pytest.approx(192.33 - 192.6, abs=0.05)
    assert design.warnings == [] and 0 < limit.error < 0.1
    near = surgelang.size(HERE / "HammerLow.mop", parameters={"lower": 192.6 + limit.margin - limit.error / 3})
    assert "within the error of its run" in str(near.warnings)


def test_a_range_with_too_many_oscillations_is_announced(model_file, monkeypatch):
    monkeypatch.setattr(tuning.Runs, "most", 300)
    body = "parameter Real u(uncertain = true, min = 0, max = 1); constraint sin(3000*u) <= 1.0001;"
    assert "oscillate too often over u" in str(surgelang.size(model_file(f"optimization S {body} end S;")).warnings)


@pytest.mark.parametrize("periods", [0.3, 7, 48, 130])
def test_a_line_search_finds_the_lowest_of_many_minima(periods):
    def values(x):
        return (np.cos(2 * np.pi * periods * x) + 3 * (x - 0.63) ** 2)[:, None]

    line = search_line(values, lambda found: found.min(axis=0) - 1e-4, 49, 2000, 1e-6)
    assert line.values.min() == pytest.approx(values(np.linspace(0, 1, 1_000_001)).min(), abs=2e-4)
    assert len(line.points) < 80 + 8 * periods


@pytest.mark.parametrize(
    ("objective", "other", "words"),
    [
        ("area", "SimpleTank b;", "the load case b never receives the design: it does not depend on area"),
        ("area*a.tank.level", "SimpleTank b(tank(area = area));", "only at the final time"),
    ],
)
def test_a_slip_in_the_study_is_pointed_out(model_file, objective, other, words):
    text = f"""optimization S(objective = {objective}, finalTime = 600)
      parameter Real area(unit = "m2", free = true, min = 20, max = 400);
      SimpleTank a(tank(area = area)); {other} constraint a.tank.level <= 115; b.tank.level <= 125; end S;"""
    assert words in str(surgelang.size(model_file(text), libraries=[BASICS], starts=1).warnings)
