import os
import subprocess
import sys

import pytest

from surgelang.dsl.errors import Invalid
from surgelang.dsl.syntax.parser import parse
from surgelang.dsl.syntax.places import SourceText

EVERYTHING = """within A.B;
final encapsulated partial model 'a b' "one" + " two"
  import A.*; import A.{b, c}; import X = A.b;
  extends .A.B(each final x.y = 1, redeclare each replaceable T t constrainedby U);
  extends C(break z, break connect(a, b), w = break);
  redeclare final inner outer replaceable model N = input T[2](a = 1) constrainedby U(b = 2) "c";
  flow parameter input Real[2] x[:](start = 1.e-3) = {i for i in 1:2:5} if true "d" annotation(a(b = 1)), y := 2;
  type E = enumeration(a "first", b); type F = enumeration(:); function D = der(f, x, y);
  pure operator function g external "C" y = h(x, size(x, 1)) annotation(a = 1); annotation(b = 2); end g;
  expandable connector Bus end Bus; operator record R operator '+' end '+'; end R; model extends O(a = 1) end O;
protected
  Real optimization, constraint; /* a comment */
initial equation
  initial() = .a[end - 1, :].b .* [1, 2; 3, 4] .^ 2; // another
equation
  (a, , b) = f(function g(k = 1), n = 2);
  when a then reinit(x, 1); elsewhen b then end when;
  for i, j in a loop if a then elseif b then else connect(a[i], b); end if; end for;
initial algorithm
  while not a or b and c loop (a, b) := pure(f(x)); break; return; end while;
end 'a b';"""


def test_the_whole_syntax_is_read():
    (model,) = parse(SourceText("A.mo", EVERYTHING)).classes
    assert (model.name, model.description) == ("'a b'", "one two")
    assert [clause.alias for clause in model.imports] == [None, "b", "c", "X"]
    assert "protected" in model.elements["constraint"].prefixes
    assert [(each.kind, each.initial, len(each.block)) for each in model.sections] == [
        ("equation", True, 1),
        ("equation", False, 3),
        ("algorithm", True, 1),
    ]
    assert model.sections[1].block[0].place.text == "(a, , b) = f(function g(k = 1), n = 2)"


@pytest.mark.parametrize(
    ("line", "words", "column"),
    [
        ("Real x = 1\nReal y;", "missing `;`", 11),
        ("Real\u3000x;", "full-width space", 5),
        ("Real x “level”;", "curly quote", 8),
        ("Real x；", "type the ordinary ;", 7),
        ("Real x = −1;", "plain minus", 10),
        ('Real x "open;', "never closed", 8),
        ("/* open", "never closed", 1),
        ("Real x = 2*-1;", "parentheses", 12),
        ("Real x = 2**3;", "a^b", 12),
        ("Real x = 5 m;", "unit", 12),
        ("Real x = (1 + 2;", "`)`", 16),
        ("Real x = 1e999;", "too large", 10),
        ("Real flow;", "keyword", 6),
        ("x = 1;", "`equation`", 3),
        ("connect(a, b);", "`equation`", 1),
        ("equation x := 1;", "algorithm", 12),
        ("Real x; Real x;", "declared twice", 14),
        ("model A end B;", "end A;", 13),
    ],
)
def test_syntax_errors_are_explained(line, words, column):
    with pytest.raises(Invalid) as caught:
        parse(SourceText("M.mo", f"model M\n{line}\nend M;"))
    assert words in str(caught.value)
    assert (caught.value.line, caught.value.span.column) == (2, column)


def test_a_study_needs_a_mop_file():
    with pytest.raises(Invalid, match=r"\.mop"):
        parse(SourceText("S.mo", "optimization S end S;"))


def test_damaged_tables_are_built_again(tmp_path):
    script = "from surgelang.dsl.lookup.library import Library; print(Library().find('Surge.Tank').name)"

    def run():
        environment = os.environ | {"SURGELANG_CACHE": str(tmp_path)}
        return subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, text=True).stdout

    assert run() == "Surge.Tank\n"
    (tables,) = tmp_path.iterdir()
    tables.write_bytes(tables.read_bytes()[:-100])
    assert run() == "Surge.Tank\n"
