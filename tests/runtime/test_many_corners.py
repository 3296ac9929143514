"""A model with too many corners for IDAS goes to the native solver, and says so."""

import numpy as np
import pytest

import surgelang
from surgelang.compiler.runtime.request import RunRequest

# y has a corner wherever s passes one of 24 levels.
STAIRS = """model Stairs
  Real s(start = 0, fixed = true), c(start = 1, fixed = true), total(start = 0, fixed = true), y(start = 2);
equation
  der(s) = c;
  der(c) = -s;
  y^3 + y = sum(max(s - (k - 12.5)/13, 0) for k in 1:24);
  der(total) = y;
  annotation(experiment(StopTime = 1000*2*3.141592653589793));
end Stairs;"""


def total_of_a_period():
    """The integral of y, by Cardano's formula and the midpoint rule."""
    times = (np.arange(100_000) + 0.5) * 2 * np.pi / 100_000
    k = np.maximum(np.sin(times)[:, None] - (np.arange(1, 25) - 12.5) / 13, 0).sum(axis=1)
    root = np.sqrt(k**2 / 4 + 1 / 27)
    return (np.cbrt(k / 2 + root) + np.cbrt(k / 2 - root)).mean() * 2 * np.pi


@pytest.mark.slow
def test_it_runs_natively(model_file):
    run = surgelang.load(model_file(STAIRS)).simulate()
    assert "native solver" in str(run) and "too many corners for IDAS" in str(run)
    assert run["total"][-1] == pytest.approx(1000 * total_of_a_period(), rel=1e-3)


def test_corners_that_are_not_followed_are_announced(model_file):
    configured = surgelang.load(model_file(STAIRS))._model.configure()
    run = configured.compiled.runner._natively(RunRequest(configured.given, 0, 20 * np.pi), None, follows_corners=False)
    assert "switches too often" in str(run.warnings())
    total = run.first_and_last(np.array([configured.compiled.results["total"].row]))[1, 0]
    assert total == pytest.approx(10 * total_of_a_period(), rel=1e-4)
