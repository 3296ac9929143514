"""Text to a syntax tree, through lark's LALR parser."""

import io
import sys
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any

import lark

from surgelang.dsl import limits
from surgelang.dsl.cache import read_cached, write_cached
from surgelang.dsl.errors import Invalid
from surgelang.dsl.syntax.build_classes import TreeBuilder
from surgelang.dsl.syntax.lexer import Token, tokenize
from surgelang.dsl.syntax.places import Place, SourceText
from surgelang.dsl.syntax.tree import StoredDefinition

_STACK_PER_LEVEL = 10  # the most parser states that one level of nesting takes
_TOKEN_WORDS = {"IDENT": "a name", "NUMBER": "a number", "STRING": "a string"}


def parse(source: SourceText) -> StoredDefinition:
    parser, terminals = _load_parser()
    state: Any = parser.parse_interactive("")
    stack = state.parser_state.state_stack
    previous = token = Token("", "", Place(source, 0, 0))
    try:
        for token in tokenize(source, terminals):
            state.feed_token(token)
            if len(stack) > _STACK_PER_LEVEL * limits.NESTING:
                raise Invalid(f"this is nested deeper than the limit of {limits.NESTING}", token.place.span)
            previous = token
        token = Token("$END", "", previous.place)
        return state.feed_token(token)
    except lark.UnexpectedToken:
        raise _explain(token, previous, _acceptable_before(token, source), terminals) from None


@cache
def _load_parser() -> tuple[lark.Lark, dict[str, str]]:
    """Building the tables is slow, so they are kept on disk."""
    grammar = Path(__file__).with_name("modelica.lark").read_text(encoding="utf-8")
    key = f"{grammar} {TreeBuilder} {lark.__version__} {sys.version}"
    name = "grammar-" + sha256(key.encode()).hexdigest()[:24]
    if stored := read_cached(name):
        parser = lark.Lark.load(io.BytesIO(stored))
    else:
        parser = lark.Lark(grammar, parser="lalr", lexer="basic", keep_all_tokens=True, transformer=TreeBuilder())
        tables = io.BytesIO()
        parser.save(tables)
        write_cached(name, tables.getvalue())
    return parser, {terminal.pattern.value: terminal.name for terminal in parser.terminals}


def _acceptable_before(wrong: Token, source: SourceText) -> set[str]:
    """Parse again up to the fault: a failed step has already moved the parser on."""
    parser, terminals = _load_parser()
    state: Any = parser.parse_interactive("")
    for token in tokenize(source, terminals):
        if token == wrong:
            break
        state.feed_token(token)
    return state.accepts()


def _explain(token: Token, previous: Token, acceptable: set[str], terminals: dict[str, str]) -> Invalid:
    words = {name: f"`{text}`" for text, name in terminals.items()} | _TOKEN_WORDS
    span, after = token.place.span, Place(previous.place.source, previous.place.end, previous.place.end).span
    at_end = token.type == "$END"
    if terminals[";"] in acceptable and (at_end or span.line > after.line) and token.text not in (")", "}", "]"):
        return Invalid(f"missing `;` after `{previous.text[:40]}`", after, "end each declaration and equation with ;")
    if at_end:
        return Invalid("the file ends too early", after, "a class is closed by `end Name;`")
    shown = [sign for sign in ";,)]}=" if terminals[sign] in acceptable]
    if len(acceptable) <= 4:
        expected = sorted(words[name] for name in acceptable if name in words)
    else:
        expected = ["an expression"] if "NUMBER" in acceptable and not shown else [f"`{sign}`" for sign in shown]
    hint = _hint(token, previous, acceptable) or (f"expected {' or '.join(expected)}" if expected else "")
    return Invalid(f"unexpected `{token.place.text[:40]}`", span, hint)


def _hint(token: Token, previous: Token, acceptable: set[str]) -> str:
    if token.type == "IDENT" and token.text == "optimization" or previous[:2] == ("IDENT", "constraint"):
        return "a study belongs in a file whose name ends in .mop"
    if token.text == previous.text == "*":
        return "a power is written a^b"
    if token.text in ("-", "+") and previous.text in ("*", "/", "^", "-", "+"):
        return f"put a signed operand in parentheses: a{previous.text}({token.text}b)"
    if token.text == "^" and "STAR" in acceptable:
        return "put one of the powers in parentheses: (a^b)^c"
    if token.text == ":=":
        return "an equation is written with =; := belongs in an algorithm section"
    if token.text == "=" and "THEN" in acceptable:
        return "a comparison is written with =="
    if token.text == "=" and "DOT" in acceptable and "NUMBER" not in acceptable:
        return "an equation belongs after the keyword `equation`; an algorithm assigns with :="
    if token.text == "connect" and "PARAMETER" in acceptable:
        return "connections belong after the keyword `equation`"
    if token.type == "NUMBER" and previous.text == "," and "EACH" in acceptable:
        return "a modifier is written name = value, and a decimal number with a point"
    if token.text == "}" and previous.text == "{":
        return "an empty array is written fill(0, 0)"
    if token.type == "IDENT" and previous.type == "NUMBER":
        return "a product needs *, and a unit is no part of a number"
    if token.type != "IDENT" and token.text.isalpha() and "IDENT" in acceptable and previous.type == "IDENT":
        return f"`{token.text}` is a keyword, so it cannot be a name"
    return ""
