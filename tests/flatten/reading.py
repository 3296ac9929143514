"""Reads a flat model without the back end: its equations as text, and its values by plain evaluation."""

import math
import operator

from surgelang.compiler.flatten.printing import print_equation, print_formula
from surgelang.compiler.operators import TIME, routine_of, slot_index

OPERATIONS = {
    "Add": lambda *terms: sum(terms),
    "Mul": lambda *factors: math.prod(factors),
    "Pow": math.pow,
    "plus": lambda *terms: sum(terms),
    "times": lambda *factors: math.prod(factors),
    "over": operator.truediv,
    "<": operator.lt,
    "<=": operator.le,
    "==": operator.eq,
    "and": lambda *each: all(each),
    "or": lambda *each: any(each),
    "not": operator.not_,
    "abs": abs,
    "min": min,
    "max": max,
}


def names(model):
    return [variable.declaration.name for variable in model.variables]


def variable(model, name):
    return model.variables[names(model).index(name)]


def text(model, formula):
    return print_formula(formula, names(model))


def equations(model):
    return [print_equation(equation, names(model)) for equation in model.equations]


def structural_values(model):
    return {text(model, structural.formula): structural.value for structural in model.structural_values}


def compute(expr, slots, time=0.0):
    """`slots` gives the value of a slot by its index."""
    if expr.is_Symbol:
        return time if expr == TIME else slots(slot_index(expr))
    if expr.is_Number:
        return float(expr)
    name = expr.func.__name__
    if name == "if":
        return compute(expr.args[1 if compute(expr.args[0], slots, time) else 2], slots, time)
    arguments = [compute(argument, slots, time) for argument in expr.args]
    if routine := routine_of(expr):
        return run(routine, arguments)
    return float((OPERATIONS.get(name) or getattr(math, name))(*arguments))


def run(routine, arguments):
    known = dict(enumerate(arguments))

    def slot(index):
        if index not in known:
            known[index] = compute(routine.steps[index - routine.arity], slot)
        return known[index]

    return slot(routine.arity + len(routine.steps) - 1)


def evaluate(model, formula, time=0.0):
    return compute(formula.expr, lambda k: value(model, names(model)[formula.variables[k]], time), time)


def value(model, name, time=0.0):
    """Of a parameter, or of a variable that stands alone on the left of an equation."""
    number = names(model).index(name)
    if model.variables[number].binding:
        return evaluate(model, model.variables[number].binding)
    (residual,) = [each.residual for each in model.equations if each.residual.variables[:1] == (number,)]
    return -compute(residual.expr, lambda k: k and value(model, names(model)[residual.variables[k]], time), time)
