import pytest

import surgelang.plant
from surgelang.compiler.runtime import solvers
from surgelang.studies import sizing


@pytest.fixture(params=["idas", "native"])
def either_solver(request, monkeypatch):
    """Runs a test twice, since the two integrators must give one meaning to a model."""

    def run(engine, given, span, _):
        return solvers.run(engine, given, span, request.param)

    monkeypatch.setattr(surgelang.plant, "run", run)
    monkeypatch.setattr(sizing, "choose_solver", lambda *_: request.param)
    return request.param
