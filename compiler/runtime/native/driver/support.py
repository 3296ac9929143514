"""What ordinary numba lacks: records, arrays and functions that are known by their addresses."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from llvmlite import ir
from numba import njit, types
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    infer_getattr,
    intrinsic,
    lower_getattr_generic,
    lower_setattr_generic,
    models,
    register_model,
)

from surgelang.compiler.runtime.native.records import HELD, READING, SYSTEM, WORKSPACE, Kind, Layout

Record = Any  # one of those in `records.py`, whose fields are read as attributes
Floats = Any  # a pointer, which is indexed like an array that has no length
Function = TypeVar("Function", bound=Callable[..., Any])

OPTIONS = {"error_model": "numpy", "_nrt": False}  # no exceptions and no reference counts, so no runtime library
_TYPES = {
    Kind.INTEGER: types.int64,
    Kind.REAL: types.float64,
    Kind.FIXED: types.int64,
    Kind.FLOATS: types.CPointer(types.float64),
    Kind.INTEGERS: types.CPointer(types.int64),
}


def compiled(function: Function) -> Function:
    return cast(Function, njit(no_cpython_wrapper=True, no_cfunc_wrapper=True, **OPTIONS)(function))


class _RecordType(types.Type):
    def __init__(self, layout: Layout) -> None:
        self.kinds = layout.kinds
        super().__init__(layout.name)


register_model(_RecordType)(models.OpaqueModel)


@infer_getattr
class _Fields(AttributeTemplate):
    key = _RecordType

    def generic_resolve(self, record: _RecordType, name: str) -> Any:
        return _TYPES[record.kinds[name]]


def _field(context: Any, builder: Any, record: _RecordType, address: Any, name: str) -> Any:
    place = builder.gep(address, [ir.IntType(64)(8 * list(record.kinds).index(name))])
    return builder.bitcast(place, context.get_value_type(_TYPES[record.kinds[name]]).as_pointer())


@lower_getattr_generic(_RecordType)
def _get(context: Any, builder: Any, record: _RecordType, address: Any, name: str) -> Any:
    value = builder.load(_field(context, builder, record, address, name))
    if record.kinds[name] not in (Kind.INTEGER, Kind.REAL):
        value.set_metadata("invariant.load", builder.module.add_metadata([]))
    return value


@lower_setattr_generic(_RecordType)
def _set(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    record, given = signature.args
    assert record.kinds[name] in (Kind.INTEGER, Kind.REAL), f"the driver must not change {name}"
    value = context.cast(builder, arguments[1], given, _TYPES[record.kinds[name]])
    builder.store(value, _field(context, builder, record, arguments[0], name))


def _cast_from_address(kind: Any) -> Any:
    def typing(_: Any, address: Any) -> Any:
        def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return builder.inttoptr(arguments[0], context.get_value_type(kind))

        return kind(types.int64), build

    return intrinsic(typing)


floats: Callable[[int], Floats] = _cast_from_address(types.CPointer(types.float64))
instruction_at: Callable[[int], Any] = _cast_from_address(types.CPointer(types.int32))
workspace_at, system_at, reading_at = (_cast_from_address(_RecordType(each)) for each in (WORKSPACE, SYSTEM, READING))

# From `operations.py`: an operation, its results, its first and its second operands, and their number.
operate = types.ExternalFunction("surgelang_operate", types.void(types.int64, *[_TYPES[Kind.FLOATS]] * 3, types.int64))


@intrinsic
def shifted(_: Any, pointer: Any, count: Any) -> Any:
    """Return the part of an array from this place on."""
    return pointer(pointer, types.int64), lambda context, builder, signature, given: builder.gep(given[0], [given[1]])


@intrinsic
def prefetch(_: Any, pointer: Any) -> Any:
    """Have the processor load this memory ahead of its use. It cannot foresee hundreds of streams by itself."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        options = [ir.IntType(32)(each) for each in (1, 2, 1)]  # to be written, soon, as data
        kind = ir.FunctionType(ir.VoidType(), [each.type for each in (*arguments, *options)])
        builder.call(builder.module.declare_intrinsic("llvm.prefetch.p0", fnty=kind), [*arguments, *options])
        return context.get_dummy_value()

    return types.void(pointer), build


@intrinsic
def call(_: Any, w: Any, function: Any, point: Any, output: Any) -> Any:
    """Call a compiled function of the model at a point. It writes all its outputs end to end."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pointers = [arguments[2], _get(context, builder, w, arguments[0], "hoisted"), arguments[3], arguments[0]]
        kind = ir.FunctionType(ir.VoidType(), [each.type for each in pointers])
        builder.call(builder.inttoptr(arguments[1], kind.as_pointer()), pointers)
        return context.get_dummy_value()

    return types.void(w, types.int64, point, output), build


@compiled
def stored_step(w: Record, number: int) -> Floats:
    return floats(w.steps + 8 * number * w.step_width)


@compiled
def stored_event(w: Record, number: int) -> Floats:
    return floats(w.event_store + 8 * number * (HELD + w.held_count))


@compiled
def copy(source: Floats, target: Floats, count: int) -> None:
    for k in range(count):
        target[k] = source[k]


@compiled
def all_finite(values: Floats, first: int, count: int) -> bool:
    total = 0.0
    for k in range(count):
        total += 0 * values[first + k]
    return total == 0
