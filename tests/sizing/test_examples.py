"""The shipped design studies, checked by SciPy."""

import numpy as np
import pytest
from plants import BASICS, INERTIA, G, solution

import surgelang


def test_the_full_design_study_is_tight_at_the_worst_instants():
    design = surgelang.size(BASICS.parent / "design" / "DesignStudy.mop", starts=1)
    sizes = design.parameters
    resistance = (0.011**2 * 4000 / (np.sqrt(8 / np.pi) / 2) ** (4 / 3) + 1.5 / (2 * G)) / 64

    def levels(lake, times, flows):
        def rates(t, y):
            inflow = y[0] - np.interp(t, times, flows)
            head = y[1] + inflow * abs(inflow) / (2 * G * ((0.8 if inflow > 0 else 0.9) * sizes["throttleArea"]) ** 2)
            return (lake - head - resistance * y[0] * abs(y[0])) / INERTIA, inflow / sizes["area"]

        start = [flows[0], lake - resistance * flows[0] ** 2]
        return solution(rates, start, np.arange(0, times[-1] + 150, 0.25), rtol=1e-8, atol=1e-8)[1]

    instants = np.append(np.arange(30, 400, 40), np.arange(155, 180, 2))
    highest = max(levels(104, [0, 20, t, t + 8], [0, 20, 20, 0]).max() for t in instants)
    lowest = min(levels(94, [0, 8, t, t + 20], [20, 0, 0, 20]).min() for t in instants)
    assert design.status == "optimal"
    assert (sizes["rim"] - 1.5, sizes["floor"] + 2) == pytest.approx((highest, lowest), abs=5e-3)


def test_arais_design_resized_surges_no_further_than_as_drawn():
    folder = BASICS.parent / "arai"
    design = surgelang.size(folder / "ResizeSecondDesign.mop", starts=1)
    [run] = design.runs
    for case, file, side in (("trip", "SecondDesign", "max"), ("start", "SecondDesignStart", "min")):
        drawn = surgelang.load(folder / f"{file}.mo").simulate().extremes("main.riser.level")
        assert getattr(run.extremes(f"{case}.main.riser.level"), side) == pytest.approx(getattr(drawn, side), abs=0.01)
    assert design.parameters["tankArea"] < 2222.16 * (10 / 33) ** 2
