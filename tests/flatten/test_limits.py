import random
import re
import shutil
from pathlib import Path

import pytest

from surgelang.compiler.flatten import flatten_file
from surgelang.compiler.flatten.printing import print_model
from surgelang.dsl.errors import SurgeError

BASICS = Path(__file__).parents[2] / "examples" / "basics"
DIAMONDS = "model A0 end A0;" + "".join(f"model A{n + 1} extends A{n}; extends A{n}; end A{n + 1};" for n in range(40))
TREE = "model A0 end A0;" + "".join(f"model A{n + 1} A{n} a, b; end A{n + 1};" for n in range(30))
CALLS = "function f0 input Real x; output Real y = x; end f0;" + "".join(
    f"function f{n + 1} input Real x; output Real y = f{n}(x) + f{n}(2*x); end f{n + 1};" for n in range(30)
)
ENDLESS = {
    "cyclic extends": ("model A extends B; end A; model B extends A; end B; A a;", "cyclic"),
    "cyclic short classes": ("type A = B; type B = A; A a;", "cyclic"),
    "cyclic constants": ("constant Real a = b, b = a;", "cyclic"),
    "cyclic size": ("parameter Integer a = b, b = a; Real x[a];", "cyclic"),
    "contains itself": ("model A A a[2]; end A; A a;", "contain itself"),
    "diamonds": (f"{DIAMONDS} A40 a;", "base classes"),
    "multiplying components": (f"{TREE} A30 a;", "more components"),
    "multiplying calls": (f"{CALLS} Real y = f30(time);", "more operations"),
    "large array": ("Real x[1000000000];", "limit"),
    "large range": ("Real x = sum(1:1e15);", "limit"),
    "many variables": ("model A Real x[2000]; end A; A a[2000];", "limit"),
    "nested loops": ("equation for i in 1:9999, j in 1:9999 loop end for;", "limit"),
    "brackets": (f"Real x = {'(' * 500}1{')' * 500};", "limit"),
    "blocks": (f"equation {'if true then ' * 5000}{'end if;' * 5000}", "limit"),
    "doubling": ("Real x; algorithm x := time; for i in 1:99 loop x := x*sin(x); end for;", "limit"),
    "recursion": ("function f input Real x; output Real y = f(x + 1); end f; Real y = f(1);", "limit"),
    "loop": ("function f output Real y = 0; algorithm while true loop end while; end f; Real y = f();", "limit"),
}
WORD = re.compile(r'"[^"]*"|\d+\.?\d*(?:e-?\d+)?|\w+|[<>=:]=|\S')
STRANGERS = [
    "0",
    "-1",
    "1e308",
    "true",
    '"s"',
    "time",
    "{1, 2}",
    "[1, 2; 3, 4]",
    "Real",
    "der(time)",
    "1:0",
    "(1/0)",
    "’",
]


@pytest.mark.parametrize(("body", "words"), ENDLESS.values(), ids=ENDLESS)
def test_what_would_never_end_is_refused(refusal, body, words):
    error = refusal(body)
    assert words in str(error)
    assert error.line == 1


def test_long_sums_and_tables_are_within_the_limits(flat):
    model = flat(f"Real x[2000] = fill(time, 2000), y = sum(x), z = {' + '.join(['y'] * 2000)};")
    assert len(model.equations) == 2002


def mutate(words, chance):
    """Most mutants change a value, so that they get past the parser."""
    numbers = [place for place, word in enumerate(words) if word[0].isdigit()]
    place = chance.choice(numbers) if chance.random() < 0.6 else chance.randrange(len(words))
    words[place] = chance.choice(["", f"{words[place]}[2]", *chance.sample(words, 2), *chance.sample(STRANGERS, 4)])
    return " ".join(words).replace(";", ";\n")


def test_mutated_text_never_gives_a_traceback(tmp_path):
    shutil.copytree(BASICS, tmp_path, dirs_exist_ok=True)
    chance, files, flattened = random.Random(1), sorted(BASICS.glob("*.mo*")), 0
    for _ in range(200):
        original = chance.choice(files)
        mutant = tmp_path / f"Mutant{original.suffix}"
        mutant.write_text(mutate(WORD.findall(original.read_text(encoding="utf-8")), chance), encoding="utf-8")
        try:
            flattened += bool(print_model(flatten_file(mutant)[0]))
        except SurgeError as error:
            assert error.line and str(error).startswith(error.file)
    assert flattened > 10
