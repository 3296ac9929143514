"""The annotations that mean something here: `experiment` and `__surgelang`."""

from surgelang.compiler.flatten.context import Context
from surgelang.compiler.flatten.expressions import arithmetic, units, values
from surgelang.compiler.flatten.expressions.evaluation import decide
from surgelang.compiler.flatten.instances.components import Instance
from surgelang.compiler.metadata import Annotation, Experiment
from surgelang.dsl.errors import Invalid, Notice, SurgeError, did_you_mean
from surgelang.dsl.lookup.scopes import Scope
from surgelang.dsl.syntax import tree

_EXPERIMENT_FIELDS = {"StartTime": "start", "StopTime": "stop", "Interval": "interval", "Tolerance": "tolerance"}


def _entries(scope: Scope, name: str) -> list[tuple[tree.Argument, Scope]]:
    """Those of the base classes first, so that a later one wins."""
    found = []
    for each in scope.lineage():
        for definition in (each.definition, *(short for short, _ in reversed(each.cls.steps))):
            annotations = [entry for entry in definition.annotation if entry.name == name]
            found += [(argument, each) for entry in annotations for argument in entry.modification.arguments]
    return found


def vendor_annotations(scope: Scope) -> dict[str, Annotation]:
    return {entry.name: _literal(entry.modification.value, entry) for entry, _ in _entries(scope, "__surgelang")}


def _literal(expression: tree.Expression | None, entry: tree.Argument) -> Annotation:
    match expression:
        case tree.Constant(value=value):
            return value if isinstance(value, bool | str) else float(value)
        case tree.Unary(operator="-", operand=tree.Constant(value=int() | float() as number)):
            return -float(number)
        case tree.Array(items=items, indices=()):
            return tuple(_literal(item, entry) for item in items)
    hint = 'write a number, true, false, a "string" or an array of them'
    raise Invalid(f"the annotation {entry.name} must be a literal", entry.place.span, hint)


def experiment_entries(instance: Instance) -> list[tuple[tree.Argument, Scope]]:
    """Those of the last class that has the annotation."""
    entries = _entries(instance.scope, "experiment")
    return [each for each in entries if each[1] is entries[-1][1]]


def read_experiment(instance: Instance, with_stop: bool = True) -> Experiment:
    settings = {}
    for entry, scope in experiment_entries(instance):
        if entry.name == "StopTime" and not with_stop:
            continue
        if entry.name in _EXPERIMENT_FIELDS and entry.modification.value:
            number = read_number(entry.name, entry.modification.value, instance.context(scope))
            if number <= 0 and entry.name in ("Interval", "Tolerance"):
                raise Invalid(f"{entry.name} must be above zero", entry.place.span)
            settings[_EXPERIMENT_FIELDS[entry.name]] = number
        elif not entry.name.startswith("__"):
            message, hint = (
                f"experiment has no setting {entry.name}, so it is ignored",
                did_you_mean(entry.name, _EXPERIMENT_FIELDS),
            )
            instance.workspace.warnings[Notice(message, entry.place.span, hint)] = None
    return Experiment(**settings)


def read_number(name: str, expression: tree.Expression, context: Context) -> float:
    try:
        term = values.scalar(context.build(expression), name)
        arithmetic.number_type(name, term)
        with context.excusing(expression.place):
            units.common(None if name == "Tolerance" else units.SECOND, term.unit, f"time and {name}")
        return float(decide(term, context, expression.place, name).value)
    except SurgeError as error:
        raise context.blame(error, expression.place) from None
