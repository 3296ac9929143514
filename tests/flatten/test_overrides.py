import pytest
from flatten.reading import names, structural_values, value

BODY = """
  type Mode = enumeration(slow, fast);
  model Cell parameter Real size = 1; end Cell;
  parameter Integer n = 2; parameter Real flows[:] = {1, 2}; parameter Mode mode = Mode.slow;
  parameter String label = "a"; parameter Real k = if label == "a" then 1 else 2;
  Cell cell[n](each size = 5); constant Real c = 1; final parameter Real f = 1; Real x = 1;
  protected parameter Real hidden = 1;"""


def test_a_size_can_be_set(flat):
    model = flat(BODY, {"n": 3, "flows": [7, 8, 9]})
    assert (value(model, "cell[3].size"), value(model, "flows[3]")) == (5, 9)
    assert structural_values(model) == {"n": 3}


@pytest.mark.parametrize("chosen", [1, 2, 4])
def test_one_element_of_an_array_of_components(flat, chosen):
    model = flat(BODY, {"n": 4, f"cell[{chosen}].size": 9})
    assert [value(model, f"cell[{k}].size") for k in range(1, 5)] == [9 if k == chosen else 5 for k in range(1, 5)]


def test_one_element_an_enumeration_and_a_string(flat):
    model = flat(BODY, {"flows[2]": -3, "mode": "Mode.fast", "label": "b"})
    assert [value(model, name) for name in ("flows[1]", "flows[2]", "mode", "k")] == [1, -3, 2, 2]
    assert "label" not in names(model)


@pytest.mark.parametrize(
    ("name", "given", "words"),
    [
        ("flow", 1, "did you mean flows?"),
        ("flows[3]", 1, "no parameter flows[3]"),
        ("cell[3].size", 1, "no parameter"),
        ("cell", 1, "name one of its parameters"),
        ("c", 1, "a constant"),
        ("f", 1, "final"),
        ("x", 1, "a variable"),
        ("hidden", 1, "protected"),
        ("n", 2.5, "is an Integer"),
        ("n", True, "is an Integer"),
        ("n", -1, "negative"),
        ("flows", 1, "a vector"),
        ("flows", [1, [2]], "differ in size"),
        ("flows", [float("nan")], "cannot be nan"),
        ("mode", "quick", "slow, fast"),
    ],
)
def test_what_cannot_be_set(refusal, name, given, words):
    assert words in str(refusal(BODY, overrides={name: given}))
