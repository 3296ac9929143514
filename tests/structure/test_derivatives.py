"""The derivative of each operator, as index reduction takes it, against a difference of NumPy's values."""

import numpy as np
import pytest

import surgelang
from surgelang.compiler.operators import OPERATORS

LAWS = {
    "sin(x)": np.sin,
    "cos(x)": np.cos,
    "tan(x)": np.tan,
    "asin(x)": np.arcsin,
    "acos(x)": np.arccos,
    "atan(x)": np.arctan,
    "sinh(x)": np.sinh,
    "cosh(x)": np.cosh,
    "tanh(x)": np.tanh,
    "exp(x)": np.exp,
    "log(x)": np.log,
    "log10(x)": np.log10,
    "sqrt(x)": np.sqrt,
    "abs(x - 0.5)": lambda x: np.abs(x - 0.5),
    "atan2(x, 1 - x^2)": lambda x: np.arctan2(x, 1 - x**2),
    "min(x, 1 - x)": lambda x: np.minimum(x, 1 - x),
    "max(x, 1 - x)": lambda x: np.maximum(x, 1 - x),
    "min({3*x - 0.5, x, 1 - x})": lambda x: np.min([3 * x - 0.5, x, 1 - x], axis=0),
    "max({3*x - 1.5, x, 1 - x})": lambda x: np.max([3 * x - 1.5, x, 1 - x], axis=0),
    "if x < 0.5 then x^3 else 0.25 - x/4": lambda x: np.where(x < 0.5, x**3, 0.25 - x / 4),
    "x^x": lambda x: x**x,
    "x^1.5/(1 + x)": lambda x: x**1.5 / (1 + x),
    "Surge.Functions.signedPower(x - 0.5, 2)": lambda x: (x - 0.5) * np.abs(x - 0.5),
}


@pytest.mark.parametrize("law", LAWS)
def test_a_constraint_is_differentiated_rightly(model_file, law):
    text = f"model M Real x = 0.13 + 0.8*time, y, rate; equation y = {law}; der(y) = rate; end M;"
    run = surgelang.load(model_file(text)).simulate(stop=1, interval=0.1)
    x, step = 0.13 + 0.8 * run.time, 1e-6
    assert run["rate"] == pytest.approx(0.8 * (LAWS[law](x + step) - LAWS[law](x - step)) / (2 * step), rel=1e-5)


def test_the_arithmetic_inside_a_function_is_differentiated_rightly(model_file):
    text = """model M
      function f input Real x; output Real y; algorithm y := (x + 2)*x*x/(1 + x); end f;
      Real x = 0.13 + 0.8*time, y, rate;
    equation
      y = f(x); der(y) = rate;
    end M;"""
    run = surgelang.load(model_file(text)).simulate(stop=1, interval=0.1)
    x = 0.13 + 0.8 * run.time
    assert run["rate"] == pytest.approx(0.8 * (2 * x + 1 - 1 / (1 + x) ** 2))


def test_no_operator_is_left_out():
    tested = {law.partition("(")[0] for law in LAWS} | {"plus", "times", "over"}
    assert {each.name for each in OPERATORS.values() if each.partials} <= tested
