import math

import pytest
from flatten.reading import evaluate, run, structural_values, value, variable
from sympy import Function

from surgelang.compiler.flatten.builtins.externals import EXTERNALS
from surgelang.compiler.operators import routine_of
from surgelang.dsl.errors import Unsupported

NEWTON = """function root input Real a; input Integer steps = 30; output Real x = a;
  algorithm for i in 1:steps loop x := x - (x*x - a)/(2*x); end for; end root;"""
SEARCH = """function find input Real x; input Real table[:]; output Integer place = 0;
  algorithm for i in 1:size(table, 1) loop if table[i] > x then place := i; return; end if; end for; place := -1;
  end find;"""
FACTORIAL = """function factorial input Integer n; output Integer y;
  algorithm y := if n <= 1 then 1 else n*factorial(n - 1); end factorial;"""
HALVINGS = """function halvings input Real x; output Integer n = 0; protected Real rest = x;
  algorithm while rest > 1 loop rest := rest/2; n := n + 1; end while; end halvings;"""


def routines(model):
    calls = [call for equation in model.equations for call in equation.residual.expr.atoms(Function)]
    return [routine for call in calls if (routine := routine_of(call))]


def test_a_fixed_iteration_grows_linearly_and_is_shared(flat):
    model = flat(f"model Part {NEWTON} Real y = root(time + 1); end Part; Part a, b;")
    first, second = routines(model)
    assert first is second
    assert len(first.steps) == 30
    assert value(model, "b.y", 1) == pytest.approx(math.sqrt(2))


def test_a_parameter_that_sets_a_loop_is_assumed(flat):
    model = flat(f"{NEWTON} parameter Integer n = 1; parameter Real a = 4, y = root(a, steps = n);")
    assert (value(model, "y"), structural_values(model)) == (2.5, {"n": 1})


def test_a_function_of_parameters_can_give_a_size(flat):
    model = flat(f"{NEWTON} parameter Real a = 10; Real x[integer(root(a))];")
    assert (len(model.variables), model.structural_values[0].value) == (4, 3)


def test_an_early_return_on_a_value_that_varies(flat):
    model = flat(f"{SEARCH} Real y = find(time, {{1, 2, 3}});")
    assert [value(model, "y", time) for time in (0, 1.5, 2.5, 3)] == [1, 2, 3, -1]


def test_recursion_and_while_with_known_arguments(flat):
    model = flat(f"{FACTORIAL} {HALVINGS} parameter Integer n = 5, a = factorial(n), b = halvings(1000);")
    assert (value(model, "a"), value(model, "b"), structural_values(model)) == (120, 10, {"n": 5})


def test_a_while_loop_on_a_value_that_varies_is_unsupported(refusal):
    assert "loop" in str(refusal(f"{HALVINGS} Real y = halvings(time);", Unsupported))


def test_several_outputs_records_and_vectorized_calls(flat):
    model = flat("""record P Real x, y; end P;
      function polar input P p; output Real r, angle; algorithm r := sqrt(p.x^2 + p.y^2); angle := atan2(p.y, p.x);
      end polar;
      function twice input Real u; output Real y = 2*u; end twice;
      Real r, a, v[2] = twice({r, a}); equation (r, a) = polar(P(time, 4));""")
    assert (value(model, "v[1]", 3), value(model, "v[2]", 3)) == pytest.approx((10, 2 * math.atan2(4, 3)))


def test_an_assertion_in_a_function_is_guarded_by_its_callers(flat):
    model = flat("""function f input Real x; output Real y; algorithm assert(x > 0, "x is " + String(x)); y := log(x);
      end f; function g input Real x; output Real y; algorithm y := if x < 5 then f(x - 2) else 0; end g;
      Real y = if time > 1 then g(time) else 0;""")
    (assertion,) = model.assertions
    assert [evaluate(model, assertion.condition, time) for time in (0, 1.5, 3, 6)] == [1, 0, 1, 1]
    assert evaluate(model, assertion.message[1], 1.5) == -0.5


def test_an_output_that_is_assigned_on_some_paths_only_is_asserted(flat):
    model = flat("""function f input Real x; output Real y; algorithm if x < 1 then y := 5; elseif x > 2 then y := 6;
      end if; end f; Real y = f(time);""")
    assert [value(model, "y", time) for time in (0, 3)] == [5, 6]
    assert [evaluate(model, model.assertions[0].condition, time) for time in (0, 1.5, 3)] == [1, 0, 1]


def test_inverses_name_each_other_and_reorder_their_arguments(flat):
    model = flat("""function f input Real k, x; output Real y = k*x^3; annotation(inverse(x = g(y, k))); end f;
      function g input Real y, k; output Real x = (y/k)^(1/3); annotation(inverse(y = f(k, x))); end g;
      Real a = f(2, time), b = g(time, 2);""")
    f, g = routines(model)
    assert run(f.inverses[1], [2, 54]) == pytest.approx(3)
    assert run(g.inverses[0], [3, 2]) == pytest.approx(54)


def test_an_external_runs_once_with_the_callers_folder(flat, monkeypatch, tmp_path):
    calls = []
    monkeypatch.setitem(EXTERNALS, "count", lambda call: calls.append(call) or [1.5] * call.arguments[1])
    model = flat("""function f input String s; input Integer n; output Real y[:]; external "builtin" y = count(s, n);
      end f; parameter Integer n = 3; parameter Real x[:] = f("a", n);""")
    assert [(call.arguments, call.folder) for call in calls] == [(["a", 3], tmp_path)]
    assert (variable(model, "x[3]").binding.expr, structural_values(model)) == (1.5, {"n": 3})


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (f"{NEWTON} Real y = root();", "needs a value for its input a"),
        (f"{NEWTON} Real y = root(1, step = 2);", "did you mean steps?"),
        (f"{NEWTON} Real y = root(1, 2, 3);", "at most 2 arguments"),
        ("function f input Real x; output Real y; algorithm x := 1; end f; Real y = f(1);", "is an input"),
        ("function f input Real x; output Real y; end f; Real y = f(time);", "without assigning"),
        (
            "function f input Real x; output Real y; protected Real z; algorithm y := z + x; end f; Real y = f(time);",
            "z is used before",
        ),
        ('function f output Real y = 1; algorithm assert(false, "no"); end f; Real y = f();', "no"),
    ],
)
def test_mistakes_are_explained(refusal, body, words):
    assert words in str(refusal(body))
