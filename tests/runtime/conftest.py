import pytest

from surgelang.compiler.runtime.runner import Runner
from surgelang.studies import sizing


@pytest.fixture(params=["idas", "native"])
def either_solver(request, monkeypatch):
    """Runs a test twice, since the two integrators must give one meaning to a model."""
    monkeypatch.setattr(Runner, "default_solver", request.param)
    monkeypatch.setattr(sizing, "choose_solver", lambda *_: request.param)
    return request.param
