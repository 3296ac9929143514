"""The functions of parameters alone: bindings, bounds and structural values."""

from collections.abc import Collection, Sequence

import casadi as ca
import numpy as np
import sympy

from surgelang.compiler.backend.assertions import build_assertions
from surgelang.compiler.backend.values import SymbolicValues, batches, numbers_of, outputs_of
from surgelang.compiler.flat import Formula
from surgelang.compiler.program import CompiledStructuralValue, ParameterSet
from surgelang.compiler.system import Assign, LoweredAssertion, System

_NONE, _LOWEST, _HIGHEST = Formula(sympy.nan), Formula(-sympy.oo), Formula(sympy.oo)
_ZERO, _ONE = Formula(sympy.S.Zero), Formula(sympy.S.One)


def build_parameters(
    system: System,
    numbers: list[int],
    scaled: Sequence[int],
    assertions: list[LoweredAssertion],
    running: list[LoweredAssertion],
) -> ParameterSet:
    """`scaled` are the variables whose nominal values a solver needs.

    `assertions` are those on parameters alone, and `running` those that are checked during a run.
    """
    model, order, bindings = system.model, system.parameters.order, system.parameters.values
    position = {variable: k for k, variable in enumerate(numbers)}
    values = SymbolicValues(len(system.symbols.names))
    p = values.declare("p", numbers)
    variables = [model.variables[k] for k in numbers]
    nominals = [system.symbols.nominals.get(variable, _ONE) for variable in scaled]
    facts = [
        values.evaluate([variable.minimum or _LOWEST for variable in variables]),
        values.evaluate([variable.maximum or _HIGHEST for variable in variables]),
        values.evaluate([structural.formula for structural in model.structural_values]),
        values.evaluate([f if system.parameters.late.isdisjoint(f.variables) else _ONE for f in nominals]),
    ]
    study = model.optimization
    varied = {*study.free, *study.uncertain} if study else set()
    measured = {extreme.variable for extreme in study.extremes} if study else set()
    known = [k for k in order if k not in measured]
    unbound = [k for k in known if not model.variables[k].binding and k not in varied]
    plain = {k: value for k in known if (value := bindings.get(k, _NONE)).expr.is_Number}
    literals = np.full(len(numbers), np.nan)
    literals[[position[k] for k in plain]] = numbers_of(plain.values())
    return ParameterSet(
        declarations=tuple(variable.declaration for variable in variables),
        data=model.data,
        value_spans=tuple(variable.value_span or variable.declaration.origin.span for variable in variables),
        order=tuple(position[k] for k in known),
        needs=tuple([tuple(map(position.__getitem__, bindings.get(k, _NONE).variables)) for k in numbers]),
        missing=tuple(position[k] for k in unbound if k not in bindings),
        started=tuple(position[k] for k in unbound if k in bindings),
        literals=literals,
        bind=_bind_function(system, numbers, position, plain, [k for k in known if k not in plain]),
        facts=ca.Function("facts", [p], facts),
        structural_values=tuple(
            CompiledStructuralValue(value, tuple(position[k] for k in formula.variables), origin)
            for formula, value, origin in model.structural_values
        ),
        assertions=build_assertions(assertions, values, [p]),
        assertion_bounds=ca.Function("bounds", [p], [values.evaluate([each.bound or _ZERO for each in running])]),
    )


def _bind_function(
    system: System, numbers: list[int], position: dict[int, int], plain: Collection[int], derived: list[int]
) -> ca.Function:
    """From the values given to all parameters. A `derived` one takes its binding if it is given as NaN."""
    given, values = ca.SX.sym("given", len(numbers)), SymbolicValues(len(system.symbols.names))
    values[list(plain)] = given[[position[k] for k in plain]]
    steps = [Assign(k, system.parameters.values[k], system.symbols.origins[k]) for k in derived]
    for batch in batches(steps):
        targets = [variable for step in batch for variable in outputs_of(step)]
        values.run_batch(batch)
        chosen = given[[position[variable] for variable in targets]]
        values[targets] = ca.if_else(chosen <= ca.inf, chosen, values[targets])
    return ca.Function("bind", [given], [values[numbers]])
