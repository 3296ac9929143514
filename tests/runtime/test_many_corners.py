"""A model with too many corners for IDAS goes to the native solver, and says so."""

import numpy as np
import pytest

import surgelang

# y has a corner wherever s passes one of 24 levels.
STAIRS = """model Stairs
  parameter Real limit = 1e9;
  Real s(start = 0, fixed = true), c(start = 1, fixed = true), total(start = 0, fixed = true), y(start = 2);
equation
  der(s) = c;
  der(c) = -s;
  y^3 + y = sum(max(s - (k - 12.5)/13, 0) for k in 1:24);
  der(total) = y;
  assert(total < limit, "it is full");
  annotation(experiment(StopTime = 3000*2*3.141592653589793));
end Stairs;"""


def total_of_a_period():
    """The integral of y, by Cardano's formula and the midpoint rule."""
    times = (np.arange(100_000) + 0.5) * 2 * np.pi / 100_000
    k = np.maximum(np.sin(times)[:, None] - (np.arange(1, 25) - 12.5) / 13, 0).sum(axis=1)
    root = np.sqrt(k**2 / 4 + 1 / 27)
    return (np.cbrt(k / 2 + root) + np.cbrt(k / 2 - root)).mean() * 2 * np.pi


def test_it_runs_with_a_warning(model_file):
    run = surgelang.load(model_file(STAIRS)).simulate()
    assert "switches too often" in str(run.warnings) and "too many corners" in str(run)
    assert run["total"][-1] == pytest.approx(3000 * total_of_a_period(), rel=1e-2)
