"""Exact derivatives against differences of whole runs."""

import numpy as np
import pytest
from plants import BASICS

from surgelang.model import Model
from surgelang.studies.sizing.evaluator import Evaluator
from surgelang.studies.sizing.problem import Problem

PUMPED = """model Pumped
    parameter Real on, rate;
    Real level(start = 0, fixed = true);
    Boolean running(start = false, fixed = true);
    discrete Real since(start = 0, fixed = true);
  equation
    der(level) = 0.01 - (if running then rate*(time - since) else 0);
    when level > on then running = true; since = time; elsewhen level < 0 then running = false; since = time; end when;
  end Pumped;"""
BOUNCING = """model Ball
    parameter Real e;
    Real h(start = 1, fixed = true), v(start = 0, fixed = true);
  equation
    der(h) = v; der(v) = -1e-4; when h < 0 then reinit(v, -e*pre(v)); end when;
  end Ball;"""
TWO_PORTS = """model Twice
    extends Headrace;
    Surge.Port a(area = 2, Cd = 1), b(area = 2, Cd = 1);
    Surge.Tank tank(area = 30);
  equation
    connect(tunnel.outlet, a.inlet); connect(a.outlet, b.inlet); connect(b.outlet, tank.base);
  end Twice;"""
STUDIES = {
    "an algebraic head": ("ThrottledTank p(port(area = x), tank(area = y));", "highest(p.tunnel.outlet.H)", (1.3, 40)),
    "a head at a step": ("ThrottledTank p(port(area = x), lake(level = y));", "highest(p.tunnel.outlet.H)", (0.6, 99)),
    "a gallery's floor": ("GalleryTank p(galleryFloor = x, tunnel(length = y));", "lowest(p.tank.level)", (108, 3000)),
    "an event time": (
        "SimpleTank p(turbine(times = {0, y, x, x}, flows = {20, 0, 0, 10}));",
        "lowest(p.tank.level)",
        (100, 12),
    ),
    "the steady start": ("Branch p(left(friction(n = x)), south(level = y));", "highest(p.tank.level)", (0.02, 99)),
    "a chamber that empties": (
        "WeirChamber p(chamber(area = x), weir(crest = y));",
        "lowest(p.shaft.level)",
        (90, 113),
    ),
    "a state event": (f"{PUMPED} Pumped p(on = x, rate = y);", "highest(p.level) + p.since/100", (1.1, 1e-3)),
    "a reinit": (f"{BOUNCING} Ball p(e = x*y);", "p.h", (0.9, 0.8)),
    "an implicit loop": (f"{TWO_PORTS} Twice p(a(area = x), tank(area = y));", "highest(p.a.outlet.H)", (1.5, 30)),
    "a late parameter": ("OwnComponent p(lake(level = x), cavern(n = y));", "highest(p.cavern.level)", (100, 1.3)),
    "moving states": ("Pendulum p(L = x, g = y*1e-3);", "p.x", (1.2, 1)),
}


@pytest.mark.parametrize("name", STUDIES)
def test_exact_derivatives_match_differences(model_file, name):
    plant, objective, values = STUDIES[name]
    free = "".join(
        f"parameter Real {n}(free = true, min = {0.95 * v}, max = {1.05 * v});"
        for n, v in zip("xy", values, strict=True)
    )
    file = model_file(f"optimization S(objective = {objective}, finalTime = 400) {free} {plant} end S;")
    evaluator = Evaluator(Problem(Model(file, None, [BASICS], None).configure()), ["idas"])
    middle = np.full(2, 0.5)
    evaluation = evaluator.evaluate(middle)
    assert evaluation.error is None
    assert evaluation.exact_derivatives
    differences = [
        (evaluator.evaluate(middle + step).margins[0] - evaluator.evaluate(middle - step).margins[0]) / 0.04
        for step in 0.02 * np.eye(2)
    ]
    assert min(np.abs(differences)) > 1e-3
    assert evaluation.gradients()[0] == pytest.approx(differences, rel=5e-3, abs=1e-3 * max(np.abs(differences)))


def test_a_load_case_is_run_only_for_its_own_differences(model_file):
    free = "parameter Real a[3](each free = true, each min = 20, each max = 60), top(free = true, min = 0, max = 200);"
    limits = (
        "p[1].tank.level <= top; p[2].tank.level <= 120; highest(p[3].tank.level) + highest(p[2].tank.level) <= 240;"
    )
    plants = "SimpleTank p[3](tank(area = a));"
    text = f"optimization S(objective = top, finalTime = 200) {free} {plants} constraint {limits} end S;"
    problem = Problem(Model(model_file(text), None, [BASICS], None).configure())
    native, exact = Evaluator(problem, ["native"] * 3), Evaluator(problem, ["idas"] * 3)
    point = np.array([0.2, 0.5, 0.9, 0.5])
    assert native.evaluate(point).gradients() == pytest.approx(exact.evaluate(point).gradients(), rel=3e-3, abs=1e-9)
    assert native.runs == 3 * 3  # for each load case: the point itself, and one step to each side


@pytest.mark.parametrize("name", STUDIES)
def test_native_differences_match_exact_derivatives(model_file, name):
    plant, objective, values = STUDIES[name]
    free = "".join(
        f"parameter Real {n}(free = true, min = {v / 2}, max = {1.5 * v});" for n, v in zip("xy", values, strict=True)
    )
    file = model_file(f"optimization S(objective = {objective}, finalTime = 400) {free} {plant} end S;")
    problem = Problem(Model(file, None, [BASICS], None).configure())
    native, exact = (Evaluator(problem, [each]).evaluate(np.full(2, 0.5)).gradients()[0] for each in ("native", "idas"))
    assert native == pytest.approx(exact, abs=0.02 * np.abs(exact).max())
