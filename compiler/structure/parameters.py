"""Orders the parameters, and sets apart those that only the initial equations can determine."""

from surgelang.compiler.flat import FlatModel
from surgelang.compiler.structure.matching import sort_components
from surgelang.compiler.system import Parameters
from surgelang.dsl.errors import Invalid


def order_parameters(model: FlatModel) -> Parameters:
    variables, study = model.parameters, model.optimization
    set_by_study = {*study.free, *study.uncertain, *(extreme.variable for extreme in study.extremes)} if study else ()
    late = {k for k, each in variables.items() if not each.fixed and k not in set_by_study}
    values = {k: value for k, each in variables.items() if k not in late and (value := each.binding or each.start)}
    needs = {k: values[k].variables if k in values else () for k in variables}
    order = []
    for component in sort_components(needs):
        number = component[0]
        if len(component) > 1 or number in needs[number]:
            declarations = [variables[k].declaration for k in component]
            raise Invalid(
                "these parameters depend on themselves: " + ", ".join(each.name for each in declarations[:8]),
                variables[number].value_span or declarations[0].origin.span,
                "give one of them a value of its own; in a modifier, `a = a` needs an `a` in the enclosing model",
            )
        if number in late or not late.isdisjoint(needs[number]):
            late.add(number)
        else:
            order.append(number)
    return Parameters(tuple(order), values, frozenset(late))
