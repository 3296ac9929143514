import pytest

from surgelang.dsl.errors import Invalid
from surgelang.dsl.syntax.literals import parse_literal


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("3", 3),
        (" -2.5e1 ", -25.0),
        ("+.5", 0.5),
        ("false", False),
        (r'"a \"b\", c"', 'a "b", c'),
        ("Mode.fast", "Mode.fast"),
        ("{10, -20}", [10, -20]),
        ("{{1}, {2}}", [[1], [2]]),
        ("[1, 2; 3, 4]", [[1, 2], [3, 4]]),
    ],
)
def test_literals(text, expected):
    assert repr(parse_literal(text)) == repr(expected)


@pytest.mark.parametrize("text", ["", "1,5", "1 2", "2*3", "{1,", "{1;2}", "-", "-true", '"open', "1e999", "{" * 9999])
def test_anything_else_is_refused(text):
    with pytest.raises(Invalid):
        parse_literal(text)
