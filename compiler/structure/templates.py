"""Rewrites a shape so that der, pre, time and whatever causes an event become plain slots."""

from typing import Literal, NamedTuple

import sympy
from sympy import Expr

from surgelang.compiler import operators as op
from surgelang.compiler.operators import Routine, routine_of, slot, slot_index
from surgelang.compiler.structure.algebra import ZERO, cached, coefficients, slots_of, symbols_of
from surgelang.compiler.structure.derivatives import differentiate

# How a slot's value moves. "clock" is time itself, and "timed" a variable that follows from time alone.
Motion = Literal["fixed", "stepwise", "clock", "timed", "free"]
NeedKind = Literal["time", "initial", "der", "pre", "less", "less-equal", "floor", "condition"]

_KINKS = (op.Abs, op.Sign, op.Min, op.Max)
_LARGEST_UNFOLDING = 2000  # nodes


class Need(NamedTuple):
    """A variable that a template asks for, to fill its next slot."""

    kind: NeedKind
    operand: Expr = ZERO  # a relation's right side minus its left; a floor's or der's argument; a condition
    timed: bool = False  # the operand is a straight line in time


class Template(NamedTuple):
    shape: Expr
    needs: tuple[Need, ...]
    forced: bool  # it holds a curved function of time


@cached
def lower_shape(shape: Expr, motions: tuple[Motion, ...], events: bool) -> Template:
    rewriter = _Rewriter(motions)
    lowered = rewriter.rewrite(shape, events)
    return Template(lowered, tuple(rewriter.needs), rewriter.forced)


class _Rewriter:
    def __init__(self, motions: tuple[Motion, ...]) -> None:
        self.motions = list(motions)
        self.needs: dict[Need, sympy.Symbol] = {}
        self.forced, self.watching = False, True

    def need(self, need: Need, motion: Motion = "stepwise") -> sympy.Symbol:
        if need not in self.needs:
            self.needs[need] = slot(len(self.motions))
            self.motions.append(motion)
        return self.needs[need]

    def motions_of(self, expression: Expr) -> set[Motion]:
        return {self.motions[k] for k in slots_of(expression)}

    def follows_time(self, expression: Expr) -> bool:
        motions = self.motions_of(expression)
        return self.watching and "free" not in motions and not motions.isdisjoint(("clock", "timed"))

    def rewrite(self, expression: Expr, events: bool) -> Expr:
        if expression == op.TIME:
            return self.need(Need("time"), "clock")
        if expression == op.INITIAL:
            return self.need(Need("initial"))
        if not expression.args:
            return expression
        function, operands = expression.func, expression.args
        if function == op.NoEvent:
            return self.rewrite(operands[0], False)
        if function == op.If and operands[0].has(op.Rises):
            return op.If(self.rewrite(operands[0], events), self.body(operands[1]), self.rewrite(operands[2], events))
        if function == op.Rises:
            condition = self.need(Need("condition", self.rewrite(operands[0], True)))
            return op.And(condition, op.Not(self.pre(condition)), self.running())
        return self.apply(function, [self.rewrite(operand, events) for operand in operands], events, expression)

    def body(self, expression: Expr) -> Expr:
        """A when-clause's body runs at events only, so nothing in it needs watching."""
        outside, self.watching = self.watching, False
        result = self.rewrite(expression, False)
        self.watching = outside
        return result

    def apply(self, function: sympy.FunctionClass, operands: list[Expr], events: bool, original: Expr) -> Expr:
        if function == op.Der:
            return self.der(operands[0])
        if function == op.Pre:
            return self.pre(operands[0])
        if function == op.Sample:
            return self.sample(*operands)
        if function in (op.Less, op.LessEqual, op.Floor):
            kind: NeedKind = "less" if function == op.Less else "floor" if function == op.Floor else "less-equal"
            operand = operands[0] if function == op.Floor else operands[1] - operands[0]
            if self.follows_time(operand) or (events and "free" in self.motions_of(operand)):
                held = self.switch(kind, operand)  # under noEvent too, so that the solver stops there
                if events:
                    return held
        result = original if tuple(operands) == original.args else function(*operands)
        if any(map(self.follows_time, operands)):
            self.watch_time(result)
        return result

    def switch(self, kind: NeedKind, operand: Expr) -> sympy.Symbol:
        moving = [k for k in slots_of(operand) if self.motions[k] not in ("fixed", "stepwise")]
        timed = all(self.motions[k] == "clock" for k in moving) and coefficients(operand, tuple(moving)) is not None
        return self.need(Need(kind, operand, timed))

    def watch_time(self, expression: Expr) -> None:
        """Make the solver stop at every corner of a function of time, lest it stride over a short pulse."""
        function, operands = expression.func, expression.args
        if routine := routine_of(expression):
            self.unfold(routine, operands)
        elif function in _KINKS:
            gaps = operands if len(operands) == 1 else [a - b for k, a in enumerate(operands) for b in operands[:k]]
            for gap in filter(self.follows_time, gaps):
                self.switch("less", gap)
        elif not (expression.is_Add or expression.is_Mul or function in (op.If, op.Less, op.LessEqual, op.Floor)):
            self.forced |= self.follows_time(expression) and any("clock" in self.motions_of(a) for a in operands)
            self.forced |= function in (op.Exp, op.Sin, op.Cos, op.Tanh, op.Cosh)

    def unfold(self, routine: Routine, arguments: tuple[Expr, ...]) -> None:
        """Look for corners inside a function, as far as its steps can be written out."""
        if not any("clock" in self.motions_of(argument) for argument in arguments):
            return
        values = {slot(k): argument for k, argument in enumerate(arguments)}
        sizes = {symbol: _size(value) for symbol, value in values.items()}
        for k, step in enumerate(routine.steps, routine.arity):
            sizes[slot(k)] = sum(sizes.get(node, 1) for node in sympy.preorder_traversal(step))
            if sizes[slot(k)] > _LARGEST_UNFOLDING:
                self.forced = True
            elif symbols_of(step) <= values.keys():
                values[slot(k)] = self.rewrite(step.xreplace(values), False)

    def running(self) -> Expr:
        return op.Not(self.need(Need("initial")))

    def der(self, operand: Expr) -> Expr:
        rates = {}
        for symbol in sorted(symbols_of(operand), key=slot_index):
            motion = self.motions[slot_index(symbol)]
            if motion == "clock":
                rates[symbol] = sympy.S.One
            elif motion in ("timed", "free"):
                rates[symbol] = self.need(Need("der", symbol), "free")
        return differentiate(operand, rates)

    def pre(self, operand: Expr) -> Expr:
        changing = [slot(k) for k in slots_of(operand) if self.motions[k] not in ("fixed", "clock")]
        return operand.xreplace({symbol: self.need(Need("pre", symbol)) for symbol in changing})

    def sample(self, first: Expr, interval: Expr) -> Expr:
        """True when the count of whole intervals goes up. The start counts as just before itself."""
        elapsed = (self.need(Need("time"), "clock") - first) / interval
        before_start = op.Max(-op.Floor(-elapsed) - 1, -1)
        ticks = op.If(self.running(), op.Max(self.switch("floor", elapsed), -1), before_start)
        count = self.need(Need("condition", ticks))
        return op.And(op.Less(self.pre(count), count), self.running())


def _size(expression: Expr) -> int:
    return sum(1 for _ in sympy.preorder_traversal(expression))
