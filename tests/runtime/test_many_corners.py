"""A model with too many corners to follow is run on a grid, and says so."""

import numpy as np
import pytest

import surgelang
from surgelang.compiler.runtime import many_corners, simulation

# y has a corner wherever s passes one of 24 levels.
STAIRS = """model Stairs
  parameter Real limit = 9;
  Real s(start = 0, fixed = true), c(start = 1, fixed = true), total(start = 0, fixed = true), y(start = 2);
equation
  der(s) = c;
  der(c) = -s;
  y^3 + y = sum(max(s - (k - 12.5)/13, 0) for k in 1:24);
  der(total) = y;
  assert(total < 1e4*limit, "it is full");
  annotation(experiment(StopTime = 100));
end Stairs;"""


@pytest.fixture
def stairs(model_file, monkeypatch):
    """The run gives up as if it were a thousand times longer, and gets a grid to match its true length."""
    monkeypatch.setattr(simulation, "_WATCHED", 200)
    monkeypatch.setattr(many_corners, "_SPACINGS", 2000)
    monkeypatch.setattr(simulation._Simulation, "will_pass", lambda *_: True)
    return surgelang.load(model_file(STAIRS))


def total_until(time):
    """The integral of y, by Cardano's formula and the midpoint rule."""
    times = (np.arange(400_000) + 0.5) * time / 400_000
    above = np.sin(times)[:, None] - (np.arange(1, 25) - 12.5) / 13
    k = np.maximum(above, 0).sum(axis=1)
    root = np.sqrt(k**2 / 4 + 1 / 27)
    return (np.cbrt(k / 2 + root) + np.cbrt(k / 2 - root)).mean() * time


def test_it_runs_with_a_warning(stairs):
    run = stairs.simulate()
    assert [each.message for each in run.warnings] == [
        "the model switches too often to follow each switch, so it is checked only every 0.05 s"
    ]
    assert run["s"] == pytest.approx(np.sin(run.time), abs=1e-4)
    assert run["total"][-1] == pytest.approx(total_until(100), rel=1e-5)


def test_its_assertions_still_hold(stairs):
    with pytest.raises(surgelang.SurgeError, match=r"it is full, at t = 83 s"):
        stairs.simulate(parameters={"limit": total_until(82.98) / 1e4})


def test_a_grid_that_is_too_coarse_is_refused(stairs, monkeypatch):
    monkeypatch.setattr(many_corners, "_SPACINGS", 200)
    with pytest.raises(surgelang.SurgeError, match=r"checked only every 0\.5 s, and [sc] has narrower peaks"):
        stairs.simulate()
