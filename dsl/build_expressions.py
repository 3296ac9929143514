"""The parser's callbacks for expressions, equations and statements: one method a grammar rule."""

from typing import Any, NamedTuple, TypeVar

from surgelang.dsl import syntax
from surgelang.dsl.errors import Invalid
from surgelang.dsl.lexer import Token
from surgelang.dsl.literals import number_value, string_value
from surgelang.dsl.places import Place

Children = list[Any]
T = TypeVar("T")


class Subscripts(NamedTuple):
    items: tuple[syntax.Expression, ...]
    place: Place


def nodes(children: Children) -> tuple[Any, ...]:
    return tuple([child for child in children if type(child) is not Token])


def every(kind: type[T], children: Children) -> tuple[T, ...]:
    return tuple([child for child in children if type(child) is kind])


def optional(kind: type[T], children: Children) -> T | None:
    for child in children:
        if type(child) is kind:
            return child
    return None


def cover(children: Children) -> Place:
    return children[0].place.through(children[-1].place)


class ExpressionBuilder:
    def first(self, children: Children) -> Any:
        return children[0]

    def constant(self, children: Children) -> syntax.Constant:
        kind, text, place = children[0]
        if kind != "NUMBER":
            return syntax.Constant(string_value(text) if kind == "STRING" else text == "true", place)
        try:
            return syntax.Constant(number_value(text), place)
        except Invalid as error:
            raise Invalid(error.message, place.span) from None

    def reference(self, children: Children) -> syntax.Reference:
        parts: list[syntax.Part] = []
        for child in children:
            if type(child) is Subscripts:
                parts[-1] = parts[-1]._replace(subscripts=child.items)
            elif child.text != ".":
                parts.append(syntax.Part(child.text, (), child.place))
        return syntax.Reference(tuple(parts), children[0].text == ".", cover(children))

    def subscripts(self, children: Children) -> Subscripts:
        return Subscripts(nodes(children), cover(children))

    def colon(self, children: Children) -> syntax.Colon:
        return syntax.Colon(children[0].place)

    def last_index(self, children: Children) -> syntax.LastIndex:
        return syntax.LastIndex(children[0].place)

    def subscripted(self, children: Children) -> syntax.Subscripted:
        return syntax.Subscripted(children[0], children[1].items, cover(children))

    def unary(self, children: Children) -> syntax.Unary:
        return syntax.Unary(children[0].text, children[1], cover(children))

    def operation(self, children: Children) -> syntax.Operation:
        return syntax.Operation(tuple(children[::2]), tuple([sign.text for sign in children[1::2]]), cover(children))

    def conditional(self, children: Children) -> syntax.Conditional:
        *pairs, otherwise = nodes(children)
        return syntax.Conditional(tuple(pairs[::2]), (*pairs[1::2], otherwise), cover(children))

    def range(self, children: Children) -> syntax.Range:
        return syntax.Range(nodes(children), cover(children))

    def array(self, children: Children) -> syntax.Array:
        indices = every(syntax.LoopIndex, children)
        return syntax.Array((children[1],) if indices else nodes(children), indices, cover(children))

    def row(self, children: Children) -> tuple[syntax.Expression, ...]:
        return nodes(children)

    def matrix(self, children: Children) -> syntax.Matrix:
        return syntax.Matrix(nodes(children), cover(children))

    def parentheses(self, children: Children) -> syntax.Parentheses:
        items: list[syntax.Expression | None] = [None]
        for child in children[1:-1]:
            if type(child) is Token:
                items.append(None)
            else:
                items[-1] = child
        return syntax.Parentheses(tuple(items), cover(children))

    def call(self, children: Children) -> syntax.Call:
        function = self.reference(children[:1]) if type(children[0]) is Token else children[0]
        named, indices = every(syntax.NamedArgument, children), every(syntax.LoopIndex, children)
        given = nodes(children[1:])
        positional = given[: len(given) - len(named) - len(indices)]
        if optional(syntax.NamedArgument, list(positional)):
            raise Invalid("an argument without a name cannot follow a named one", named[0].place.span)
        return syntax.Call(function, positional, named, indices, cover(children))

    def named_argument(self, children: Children) -> syntax.NamedArgument:
        return syntax.NamedArgument(children[0].text, children[2], cover(children))

    def partial_call(self, children: Children) -> syntax.Refused:
        return syntax.Refused("a function as an argument", cover(children))

    def iterator(self, children: Children) -> syntax.LoopIndex:
        return syntax.LoopIndex(children[0].text, children[2] if len(children) > 1 else None, cover(children))

    def equality(self, children: Children) -> syntax.Equality:
        return syntax.Equality(children[0], children[2], cover(children))

    def assignment(self, children: Children) -> syntax.Assignment:
        return syntax.Assignment(children[0], children[2], cover(children))

    def connect(self, children: Children) -> syntax.Connect:
        return syntax.Connect(children[2], children[4], cover(children))

    def jump(self, children: Children) -> syntax.Jump:
        return syntax.Jump(children[0].text, children[0].place)

    def block(self, children: Children) -> syntax.Block:
        return nodes(children)

    def if_(self, children: Children) -> syntax.If:
        pairs = list(nodes(children))
        otherwise = pairs.pop() if len(pairs) % 2 else ()
        return syntax.If(tuple(pairs[::2]), (*pairs[1::2], otherwise), cover(children))

    def when_(self, children: Children) -> syntax.When:
        pairs = nodes(children)
        return syntax.When(pairs[::2], pairs[1::2], cover(children))

    def for_(self, children: Children) -> syntax.For:
        return syntax.For(every(syntax.LoopIndex, children), children[-3], cover(children))

    def while_(self, children: Children) -> syntax.While:
        return syntax.While(children[1], children[3], cover(children))
