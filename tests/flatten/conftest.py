import pytest

from surgelang.compiler.flatten import flatten_file
from surgelang.dsl.errors import Invalid


@pytest.fixture
def flat(model_file):
    """Flattens the inside of a model, whose first line is line 1."""

    def flatten(body, overrides=None):
        whole = body if body.startswith("optimization") else f"model M {body} end M;"
        return flatten_file(model_file(whole), overrides=overrides or {})[0]

    return flatten


@pytest.fixture
def refusal(flat):
    def refuse(body, kind=Invalid, overrides=None):
        with pytest.raises(kind) as caught:
            flat(body, overrides)
        return caught.value

    return refuse
