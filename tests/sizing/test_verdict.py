"""What "every limit is met" rests on."""

import numpy as np
import pytest
from plants import BASICS, shaft_levels

import surgelang
from surgelang.studies import sizing
from surgelang.studies.sizing import evaluation

TIMES = np.linspace(0, 600, 6001)


@pytest.mark.parametrize(("margin", "met"), [(-0.217, False), (-0.01, False), (-0.0015, False), (0.0005, True)])
def test_a_limit_may_be_missed_by_no_more_than_a_millimetre(margin, met):
    upper = shaft_levels(50, TIMES).max() + margin
    design = surgelang.size(BASICS / "SizeSimple.mop", parameters={"area": 50, "upper": upper})
    assert design.constraints[0].margin == pytest.approx(margin, abs=2e-4)
    assert (design.constraints[0].met, design.status) == (met, "optimal" if met else "infeasible")


def test_the_verdict_does_not_trust_the_solver_of_the_search(monkeypatch):
    """The search gets a solver to which every tank looks a tenth larger than it is."""
    simulate = evaluation.simulate

    def flattering(engine, binding, start, stop, solver, *rest):
        names = [each.name for each in engine.program.parameters.declarations]
        error = np.array([1.1 if solver == "native" and name.endswith("tank.area") else 1 for name in names])
        return simulate(engine, binding._replace(p=binding.p * error), start, stop, "idas", *rest)

    monkeypatch.setattr(evaluation, "simulate", flattering)
    monkeypatch.setattr(sizing, "check_solver", lambda solver: None)
    design = surgelang.size(BASICS / "SizeSimple.mop", solver="native", starts=1)
    highest = shaft_levels(design.parameters["area"], TIMES).max()
    assert design.constraints[0].margin == pytest.approx(115 - highest, abs=2e-4)
    assert (design.status, highest) == ("optimal", pytest.approx(115, abs=1e-3))
