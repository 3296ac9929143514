import pytest
from flatten.reading import evaluate, names, text, variable

from surgelang.compiler.flatten import flatten_file
from surgelang.dsl.errors import Invalid, Unsupported

FREE = "parameter Real p(free = true, min = 1, max = 3);"


def study(options="objective = p, finalTime = 1", constraints="", declarations=FREE):
    variables = "Real x = p*time, y = time, z[2] = {x, y};"
    return f"optimization S({options}) {declarations} {variables} constraint {constraints} end S;"


def margins(model):
    return [text(model, limit.margin) for limit in model.optimization.limits]


def test_a_limit_holds_at_every_instant(flat):
    model = flat(study(constraints="x <= 5; 1 < y; x >= y; p <= 2; highest(x) <= p;"))
    assert margins(model) == ["5 - highest(x)", "lowest(y) - 1", "lowest(x - y)", "2 - p", "p - highest(x)"]
    assert [each.kind for each in model.optimization.extremes] == ["highest", "lowest", "lowest"]


def test_arrays_and_loops_of_limits_are_named_apart(flat):
    model = flat(study(constraints="z <= 5; for i in 1:2 loop z[i] >= 0; end for;"))
    texts = [limit.origin.text for limit in model.optimization.limits]
    assert texts == ["z[1] <= 5", "z[2] <= 5", "z[1] >= 0", "z[2] >= 0"]


def test_a_value_left_in_the_objective_counts_at_the_end(flat):
    model = flat(study("objective = highest(x) - y, finalTime = 1"))
    assert text(model, model.optimization.objective) == "highest(x) - final(y)"


def test_free_and_uncertain_parameters(flat):
    model = flat(study(declarations=FREE + "parameter Real q(uncertain = true, min = 0, max = 8, initialGuess = 1);"))
    found = model.optimization
    assert [names(model)[k] for k in (*found.free, *found.uncertain)] == ["p", "q"]
    assert [evaluate(model, variable(model, name).start) for name in "pq"] == [2, 1]


def test_a_study_extends_another_and_runs_as_long_as_its_longest_case(model_file):
    model, _ = flatten_file(
        model_file(f"""model A annotation(experiment(StopTime = 5)); end A;
          model B annotation(experiment(StopTime = 9)); end B;
          optimization First(objective = p) {FREE} A a; constraint p >= 2; end First;
          optimization Second extends First(p(max = 7)); B b; constraint p <= 4; end Second;""")
    )
    assert (model.name, model.experiment.stop, margins(model)) == ("Second", 9, ["p - 2", "4 - p"])
    assert text(model, model.optimization.objective) == "p"


@pytest.mark.parametrize(
    ("source", "kind", "words"),
    [
        (study("objectve = p"), Invalid, "did you mean objective?"),
        (study(declarations="parameter Real p(free = true, min = 1);"), Invalid, "a min and a max"),
        (study(declarations="parameter Real p(free = true, min = 2, max = 1);"), Invalid, "above its max"),
        (study(declarations="Real p(free = true, min = 1, max = 2) = 1;"), Invalid, "must be a parameter"),
        (study(declarations=FREE + "Real w = highest(x);"), Invalid, "only in the objective"),
        (study(constraints="x + 1;"), Invalid, "inequality"),
        (study(constraints="x = 1;"), Unsupported, "equality"),
        (study(constraints="x - highest(y) <= 1;"), Unsupported, "highest or lowest inside"),
    ],
)
def test_mistakes_are_explained(refusal, source, kind, words):
    assert words in str(refusal(source, kind))
