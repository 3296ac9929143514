import math

import pytest
from flatten.reading import equations, evaluate, structural_values, text, value, variable

from surgelang.dsl.errors import Unsupported

SCALARS = [
    ("2 + 3*4 - 6/4", 12.5),
    ("-2^2", -4),
    ("10 - 4 - 3", 3),
    ("24/4/3", 2),
    ("div(-7, 2)", -3),
    ("mod(-7, 2)", 1),
    ("rem(-7, 2)", -1),
    ("mod(3, 1.4)", 0.2),
    ("ceil(-1.5) + floor(-1.5) + integer(2.9)", -1),
    ("atan2(1, -1)", 0.75 * math.pi),
    ("log10(1000)", 3),
    ("if 1 > 2 then 1 elseif 2 <> 3 and not false then 2 else 3", 2),
    ("sum(i^2 for i in 1:4)", 30),
    ("product({1, 2, 3, 4})", 24),
    ("max(i*j for i in 1:3, j in {-1, 2})", 6),
    ("{1, 2, 3}*{4, 5, 6}", 32),
    ("([1, 2; 3, 4]*{1, 1})[2]", 7),
    ("([1, 2; 3, 4]^2)[2, 1]", 15),
    ("(transpose([1, 2; 3, 4]))[1, 2]", 3),
    ("({10*i + j for i in 1:2, j in 1:3})[3, 2]", 23),
    ("size(0:0.1:0.3, 1)", 4),
    ("size(5:1, 1)", 0),
    ("(cat(1, {1, 2}, fill(7, 2), linspace(0, 1, 5)))[end - 1]", 0.75),
    ("(cross({1, 0, 0}, {0, 1, 0}))[3]", 1),
    ("sum({1, 2} .* {3, 4} .+ 1)", 13),
    ("Modelica.Math.asinh(-1) + Modelica.Constants.pi", math.asinh(-1) + math.pi),
]


@pytest.mark.parametrize(("expression", "expected"), SCALARS)
def test_constants_are_folded(flat, expression, expected):
    binding = variable(flat(f"parameter Real x = {expression};"), "x").binding
    assert float(binding.expr) == pytest.approx(expected)


@pytest.mark.parametrize(("a", "b"), [(49, 49), (-49, 49), (7, -2), (-7, -2), (0, 3), (98, -49)])
def test_integer_division_of_parameters_is_exact(flat, a, b):
    model = flat(f"parameter Integer a = {a}, b = {b}, q = div(a, b), m = mod(a, b), r = rem(a, b);")
    assert [value(model, name) for name in "qmr"] == [math.trunc(a / b), a % b, math.fmod(a, b)]


def test_parameters_stay_symbolic(flat):
    model = flat("parameter Real a = 2, b = if a > 1 then 3*a else 0;")
    assert text(model, variable(model, "b").binding) == "if 1 < a then 3*a else 0"
    assert model.structural_values == ()


def test_a_formula_lists_only_the_variables_that_are_left(flat):
    model = flat("Real a = 1, b = 2, c = 3, d = 0*a + b - b + c;")
    assert (model.equations[-1].residual.variables, value(model, "d")) == ((3, 2), 3)


def test_a_branch_that_cannot_be_built_is_decided(flat):
    model = flat("parameter Integer k = 3; parameter Real a[2] = {1, 2}, b = if k <= 2 then a[k] else -1;")
    assert value(model, "b") == -1
    assert structural_values(model)["k <= 2"] == 0


def test_a_derivative_in_a_branch_is_decided(flat):
    model = flat("parameter Boolean on = false; Real x; equation x = if on then der(x) else time;")
    assert equations(model) == ["x = time"]
    assert structural_values(model) == {"on": 0}


def test_a_fault_in_a_branch_that_varies_is_asserted(flat):
    model = flat("Real x = if time < 1 then 2 else 1/0;")
    (assertion,) = model.assertions
    assert [evaluate(model, assertion.condition, time) for time in (0, 2)] == [1, 0]


def test_a_subscript_may_vary(flat):
    model = flat("parameter Real a[5] = {10, 20, 30, 40, 50}; Integer k = integer(time); Real x = a[k];")
    assert [value(model, "x", time) for time in (1, 2.5, 3, 4, 5)] == [10, 20, 30, 40, 50]
    assert [evaluate(model, model.assertions[0].condition, time) for time in (0, 1, 5, 6)] == [0, 1, 1, 0]


def test_a_long_chain_of_decided_branches_is_quick(flat):
    chain = " else".join(f"if k == {n} then {n}*der(x) " for n in range(60))
    assert equations(flat(f"parameter Integer k = 59; Real x; equation 1 = {chain} else 0;")) == ["1 = 59*der(x)"]


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("Real x = 1/0;", "division by zero"),
        ("Real x = time/(2 - 2);", "division by zero"),
        ("Real y = time, x = 1/(y - y);", "no finite value"),
        ("Real x = sqrt(-1);", "sqrt(-1) is not defined"),
        ("Real x = (-8)^(1/3);", "not defined"),
        ("Real x = 10^(10^10);", "too large"),
        ("Real x = (2*time)^(10^12);", "too large"),
        ("Real x = true;", "is a Real, but is given a Boolean"),
        ("Integer i = 4/2;", "is an Integer, but is given a Real"),
        ("Real x[2] = {1, 2, 3};", "size [2]"),
        ("Real x[2] = {1, 2}, y = x[3];", "subscript 3"),
        ("Real x[2] = {1, 2} + 1;", ".+"),
        ("parameter Real p = time;", "varies in time"),
        ("Boolean b = noEvent(time > 1);", "only at events"),
        ("Real x = sqr(2);", "did you mean sqrt?"),
        ("Real level = 1, x = levl;", "did you mean level?"),
    ],
)
def test_mistakes_are_explained(refusal, body, words):
    error = refusal(body)
    assert words in str(error)
    assert error.line == 1


@pytest.mark.parametrize(
    "body",
    [
        "Real x = delay(time, time, 1);",
        'String s = if time > 1 then "a" else "b";',
        "connector C Real p; flow Real f; stream Real h; end C; C c;",
        "expandable connector Bus end Bus; Bus bus;",
        'function f output Real y; external "C"; end f; Real x = f();',
        "model A Real x = 1; end A; extends A(x = break);",
        "Real x; algorithm x := time; when time > 1 then x := 0; end when;",
        "Modelica.Fluid.System system;",
    ],
)
def test_what_is_outside_the_subset_is_unsupported(refusal, body):
    assert refusal(body, Unsupported).line == 1
