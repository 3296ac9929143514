"""What ordinary numba lacks: functions and arrays that are known by their addresses."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np
from llvmlite import ir
from numba import from_dtype, njit, types
from numba.extending import intrinsic

from surgelang.compiler.runtime.native.workspace import DIFFERENCES, HELD, MOST_ORDER, WORKSPACE

Record = Any  # a NumPy record, whose fields numba reads as attributes
Floats = Any  # a pointer, which is indexed like an array that has no length
Function = TypeVar("Function", bound=Callable[..., Any])

OPTIONS = {"error_model": "numpy", "_nrt": False}  # no exceptions and no reference counts, so no runtime library


def compiled(function: Function) -> Function:
    return cast(Function, njit(no_cpython_wrapper=True, no_cfunc_wrapper=True, **OPTIONS)(function))


def _cast_from_address(kind: Any) -> Any:
    def typing(_: Any, address: Any) -> Any:
        def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return builder.inttoptr(arguments[0], context.get_value_type(kind))

        return kind(types.int64), build

    return intrinsic(typing)


floats: Callable[[int], Floats] = _cast_from_address(types.CPointer(types.float64))
workspace_at: Callable[[int], Record] = _cast_from_address(from_dtype(WORKSPACE))


@intrinsic
def call(_: Any, w: Any, function: Any, first: Any, second: Any, output: Any) -> Any:
    """A function of the model takes one or two vectors, and writes all its outputs end to end."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pointers = [
            context.make_array(kind)(context, builder, value).data if isinstance(kind, types.Array) else value
            for kind, value in zip(signature.args[2:], arguments[2:], strict=True)
        ]
        pointers.append(arguments[0])
        kind = ir.FunctionType(ir.VoidType(), [each.type for each in pointers])
        builder.call(builder.inttoptr(arguments[1], kind.as_pointer()), pointers)
        return context.get_dummy_value()

    return types.void(w, types.int64, first, second, output), build


@compiled
def stored_step(w: Record, number: int) -> Floats:
    return floats(w.steps + 8 * number * (DIFFERENCES + (MOST_ORDER + 1) * w.unknowns))


@compiled
def stored_event(w: Record, number: int) -> Floats:
    return floats(w.event_store + 8 * number * (HELD + w.held_count))


@compiled
def copy(source: np.ndarray, target: np.ndarray, count: int) -> None:
    for k in range(count):
        target[k] = source[k]


@compiled
def all_finite(values: np.ndarray, first: int, count: int) -> bool:
    total = 0.0
    for k in range(count):
        total += 0 * values[first + k]
    return total == 0
