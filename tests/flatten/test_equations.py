import pytest
from flatten.reading import equations, names, structural_values, text, value, variable


def test_an_if_equation_on_parameters_assumes_its_whole_condition(flat):
    model = flat("parameter Real a = 2; Real x; equation if a > 1 then x = a; else der(x) = 1; end if;")
    assert equations(model) == ["x = a"]
    assert structural_values(model) == {"1 < a": 1}


def test_an_if_equation_of_assertions_is_not_decided(flat):
    model = flat('parameter Real a = 2; equation if a > 1 then assert(a < 5, "a is " + String(a)); end if;')
    (assertion,) = model.assertions
    assert text(model, assertion.condition) == "not 1 < a or a < 5"
    assert (assertion.message[0], text(model, assertion.message[1]), model.structural_values) == ("a is ", "a", ())


def test_branches_that_vary_are_paired_by_their_left_sides(flat):
    model = flat("Real x, y; equation if time < 1 then x = 1; y = 2; else y = 4; x = 3; end if;")
    assert [value(model, name, time) for time in (0, 2) for name in "xy"] == [1, 2, 3, 4]


def test_a_parameter_that_is_not_fixed_decides_nothing(flat):
    model = flat("parameter Real p(fixed = false); Real x; equation if p > 0 then x = 1; else x = 2; end if;")
    assert equations(model) == ["x = if 0 < p then 1 else 2"]


def test_when_equations(flat):
    model = flat("""Real x; equation
      when {initial(), time > 1} then x = 1; elsewhen time > 2 then x = pre(x) + 1; terminate("done"); end when;""")
    first = "initial() or edge(1 < time)"
    assert equations(model) == [f"x = if {first} then 1 else if edge(2 < time) then pre(x) + 1 else pre(x)"]
    assert (model.equations[0].target, variable(model, "x").declaration.variability) == (0, "discrete")
    assert text(model, model.terminations[0].condition) == f"not ({first}) and edge(2 < time)"


def test_an_algorithm_runs_in_order(flat):
    model = flat("""Real x(start = 10), y; algorithm x := x + time; y := 2*x;
      for i in 1:3 loop if y > 30 then break; end if; y := y + 4; end for; x := -x;""")
    assert [value(model, name, time) for time in (0, 4, 6) for name in "xy"] == [-10, 32, -14, 32, -16, 32]


def test_an_algorithm_assigns_only_the_component_that_it_names(flat):
    model = flat("model C Real u; end C; C c[3]; parameter Integer k = 2; algorithm c[k].u := 1;")
    assert equations(model) == ["c[2].u = 1"]


def test_a_when_statement_keeps_the_previous_value(flat):
    model = flat("Integer n; algorithm when sample(0, 1) then n := n + 1; end when;")
    assert equations(model) == ["n = if edge(sample(0, 1)) then pre(n) + 1 else pre(n)"]


def test_an_initial_assertion_holds_only_at_the_start(flat):
    model = flat('Real x = time; initial equation assert(x < 1, "late");')
    assert text(model, model.assertions[0].condition) == "not initial() or x < 1"


def test_slices_and_loops(flat):
    model = flat("Real x[4]; equation x[1:2] = {1, 2}; for i in 3:4 loop x[i] = x[i - 1] + x[i - 2]; end for;")
    assert [value(model, name) for name in names(model)] == [1, 2, 3, 5]


def test_the_experiment_is_inherited_only_whole(flat):
    base = "model A annotation(experiment(StopTime = 5, Interval = 1)); end A; extends A;"
    assert flat(base).experiment[:3] == (0, 5, 1)
    assert flat(f"{base} annotation(experiment(StopTime = 2*60));").experiment[:3] == (0, 120, None)


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("Real x; equation if time > 1 then x = 1; end if;", "1 and 0 equations"),
        ("Real x; equation when time > 1 then 2*x = 1; end when;", "alone on its left"),
        ("Real x, y; equation when time > 1 then x = 1; elsewhen time > 2 then y = 1; end when;", "same variables"),
        ("Real x; equation when time == 1 then x = 1; end when;", "only at events"),
        ("Real x = time, y = pre(x);", "outside a when-clause"),
        ("Real x; equation der(x) = 1; reinit(x, 0);", "only in a when-equation"),
        ("Real x = time; equation x <= 1;", "assert"),
        ("Real x[2]; equation x = 1;", "sizes"),
        ("parameter Integer n; Real x[n];", "n has no value"),
    ],
)
def test_mistakes_are_explained(refusal, body, words):
    assert words in str(refusal(body))
