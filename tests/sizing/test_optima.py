"""Optima against searches by brute force on SciPy's solutions."""

import numpy as np
import pytest
from plants import BASICS, INERTIA, G, loss, root, shaft_levels, solution
from scipy.optimize import brentq, minimize_scalar

import surgelang

TIMES = np.linspace(0, 300, 3001)


def test_the_least_shaft_and_the_worth_of_a_metre():
    def volume(upper):
        area = brentq(lambda area: shaft_levels(area, 2 * TIMES).max() - upper, 20, 200, xtol=1e-4)
        return area, area * np.ptp(shaft_levels(area, 2 * TIMES))

    design = surgelang.size(BASICS / "SizeSimple.mop")
    [limit] = design.constraints
    assert (design.parameters["area"], design.objective) == pytest.approx(volume(115), rel=1e-4)
    assert (design.status, limit.binding, limit.margin) == ("optimal", True, pytest.approx(0, abs=1e-3))
    assert limit.saving == pytest.approx((volume(114.9)[1] - volume(115.1)[1]) / 0.2, rel=1e-2)
    assert limit.time == pytest.approx(2 * TIMES[shaft_levels(design.parameters["area"], 2 * TIMES).argmax()], abs=0.2)


def test_an_optimum_where_two_peaks_meet():
    """The least shaft has the orifice whose first jolt just equals the upsurge."""
    port = 20 / root(115 - 94.26)

    def upsurge(area, port):
        return shaft_levels(area, TIMES, port=port).max()

    def volume(port):
        area = brentq(lambda area: upsurge(area, port) - 115, 14, 100, xtol=1e-4)
        start = shaft_levels(area, TIMES, lambda t: 20, before=10, port=port)
        return area * (115 - start.min())

    design = surgelang.size(BASICS / "SizeThrottled.mop", solver="idas")
    assert design.parameters["portArea"] == pytest.approx(port, rel=1e-3)
    assert design.objective == pytest.approx(volume(port), rel=2e-4)
    assert design.objective < min(volume(port * factor) for factor in (1.02, 1.3, 2))


def differential(area, port, crest, before, after):
    def rates(t, y):
        flow, riser, chamber = y
        a, b = sorted((max(riser - crest, 0), max(chamber - crest, 0)), reverse=True)
        through = (port * np.sqrt(2 * G) * (riser - chamber) / ((riser - chamber) ** 2 + 1e-10) ** 0.25
            + np.sign(riser - chamber) * 1.838 * 7.1 * np.sqrt(a - b) * (a + b / 2))  # fmt: skip
        return (100 - riser - loss(flow)) / INERTIA, (flow - after - through) / 4, through / area

    level = 100 - loss(before)
    return solution(rates, [before, level, level], np.linspace(0, 220, 4401), rtol=1e-7, atol=1e-7)[1]


def test_no_neighbour_of_the_differential_tank_is_better():
    def judged(sizes):
        trip, start = differential(*sizes, 20, 0), differential(*sizes, 10, 20)
        return (sizes[0] + 4) * (trip.max() - min(trip.min(), start.min())), 115 - trip.max()

    design = surgelang.size(BASICS / "SizeDifferential.mop", solver="idas", starts=2)
    sizes = np.array(list(design.parameters.values()))
    assert judged(sizes) == pytest.approx((design.objective, 0), rel=1e-4, abs=1e-3)
    for step in np.random.default_rng(0).uniform(-1, 1, (12, 3)) * [1, 0.05, 0.2]:
        objective, margin = judged(sizes + step)
        assert margin < 0 or objective > design.objective
    assert any("the starts disagree" in warning.message for warning in design.warnings)


def test_the_worst_restart_lies_inside_its_range():
    def lowest(area, restart):
        def rates(t, y, drawn):
            return (100 - y[1] - loss(y[0], 4.5)) / INERTIA, (y[0] - drawn) / area

        state = solution(lambda t, y: rates(t, y, 0), [20, 95.5], [0, restart])[:, -1]
        return solution(lambda t, y: rates(t, y, 10), state, 2 * TIMES)[1].min()

    design = surgelang.size(BASICS / "SizeWorstTiming.mop")
    area, restarts = design.parameters["area"], np.linspace(10, 700, 24)
    near = restarts[np.argmin([lowest(area, restart) for restart in restarts])]
    worst = minimize_scalar(
        lambda restart: lowest(area, restart), bounds=(near - 30, near + 30), options={"xatol": 0.1}
    )
    assert worst.fun == pytest.approx(82, abs=1e-3)
    assert design.constraints[0].worst_case == pytest.approx({"restart": worst.x, "loss": 4.5}, rel=0.01)
