"""A program as machine code, with the layout by which the driver finds its way in it."""

import ctypes
import threading
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple, cast

import casadi as ca
import numpy as np

from surgelang.compiler.program import CompiledAssertion, Critical, Loops, Program
from surgelang.compiler.runtime import signals
from surgelang.compiler.runtime.engine import Engine
from surgelang.compiler.runtime.kernel import SYMBOLIC
from surgelang.compiler.runtime.native import workspace
from surgelang.compiler.runtime.native.building import load_driver
from surgelang.compiler.runtime.native.emitting import module_text
from surgelang.compiler.runtime.native.machine import Library, Unsuited, cache_entry, object_code
from surgelang.compiler.runtime.native.workspace import WORKSPACE

_MOST_INSTRUCTIONS = 20_000  # of the monitor; the time to compile grows faster than this number
_OFTEN = 20_000  # places at which the same signals have been read, after which code of their own is likely to pay
_LOOSER = 5  # than IDAS's tolerance, since it holds for each unknown here, and for their mean there
_FIELDS: Any = np.ctypeslib.as_ctypes_type(cast(Any, WORKSPACE))


class Reader(NamedTuple):
    """Gives signals in these columns of its output. Without a function, the columns are states."""

    function: int
    columns: np.ndarray
    library: Library | None = None


class Workspace:
    """One thread's. `fields` are the scalars of the record, and `arrays` its arrays."""

    def __init__(self, layout: Mapping[str, Any]) -> None:
        self.record = np.zeros(1, WORKSPACE)
        self.address = address_of(self.record)
        self.fields: Any = _FIELDS.from_address(self.address)  # ctypes sets a scalar sooner than NumPy does
        self.arrays = {
            name: self.record[name][0]
            for name in ("given", "held", "point", "nominal", "lags", "violated_at", "terminated")
        }
        _fill(self.record, layout)


def address_of(array: np.ndarray) -> int:
    return ctypes.addressof(ctypes.c_char.from_buffer(array.data)) if array.size else 0  # `array.ctypes` is slower


def _fill(record: np.ndarray, values: Mapping[str, Any]) -> None:
    for name, value in values.items():
        if isinstance(value, Mapping):
            _fill(record[name], value)
        elif np.ndim(value):
            record[name][0, : len(value)] = value
        else:
            record[name] = value


class NativeModel:
    """Raises Unsuited if the driver cannot take the program."""

    def __init__(self, engine: Engine) -> None:
        self.engine, self.program = engine, engine.program
        if reason := unsuitability(self.program):
            raise Unsuited(reason)
        self.driver, self.tolerance = load_driver(), _LOOSER * engine.tolerance
        self.unknowns, self.held_count = self.program.dae.size1_in(0) - 1, self.program.dae.size1_in(1)
        self._local, self.reader = threading.local(), lru_cache(maxsize=256)(self._reader)
        self._compiled, self._readings = lru_cache(maxsize=64)(self._compile), Counter[tuple[int, ...]]()
        self._tables, self._table_places = _packed_tables(self.program)
        with SYMBOLIC:
            monitor, order = _ordered_monitor(self.program)
            jacobian = _with_jacobian(self.program.monitor.equations)
            often = {"equations": self.program.monitor.equations, "monitor": monitor, "jacobian": jacobian}
            seldom = _other_functions(self.program)
            if max(each.nnz_out() for each in (jacobian, *seldom.values())) > workspace.MOST_NONZEROS:
                raise Unsuited("it has too many variables")
            self._libraries = self._library(often, 2), self._library(seldom, 0)
        addresses = {
            name: library.address(f"model_{name}")
            for library, functions in zip(self._libraries, (often, seldom), strict=True)
            for name in functions
        }
        self._signals = addresses["signals"]
        self._layout = addresses | _layout(self.program) | self._monitor_layout(order)
        self._layout |= {
            "tables": self._tables.ctypes.data,
            "tolerance": self.tolerance,
            "jacobian": _system(addresses["jacobian"], jacobian, []),
            "loops": _loop_system(addresses["loops"], self.program.loops),
            "start_loops": _loop_system(addresses["start_loops"], self.program.initialization.loops),
        }

    @property
    def workspace(self) -> Workspace:
        if not hasattr(self._local, "workspace"):
            self._local.workspace = Workspace(self._layout)
        found: Workspace = self._local.workspace
        return found

    def _library(self, functions: Mapping[str, ca.Function], effort: int) -> Library:
        named = {f"model_{name}": function for name, function in functions.items()}
        texts = [function.serialize() for function in named.values()]
        entry = cache_entry(self.driver.library.entry, list(named), texts, self._table_places, effort)
        return Library(entry, lambda: object_code([module_text(named, self._table_places)], named, effort))

    def output_reader(self, rows: tuple[int, ...], places: int) -> Reader:
        """A program that loops over runs reads the same signals in each."""
        repeatedly = self._readings[rows] > _OFTEN
        self._readings[rows] += places
        return self.reader(rows, repeatedly)

    def _reader(self, rows: tuple[int, ...], repeatedly: bool = False) -> Reader:
        """Signals that are read `repeatedly` get code of their own, which works out nothing else."""
        if max(rows, default=-1) < self.program.state_count:
            return Reader(0, np.array(rows, dtype=float))
        if not repeatedly:
            return Reader(self._signals, np.array(rows, dtype=float))
        distinct, columns = np.unique(rows, return_inverse=True)
        with SYMBOLIC:
            inputs = self.program.signals.sx_in()
            function = ca.Function(
                "reader", inputs, [self.program.signals(*inputs).nz[distinct.tolist()]], {"cse": True}
            )
            library = self._library({"reader": function}, 2)
        return Reader(library.address("model_reader"), columns.astype(float), library)

    def evaluate(self, reader: signals.Reader, varying: np.ndarray, p: np.ndarray) -> np.ndarray:
        """As the reader's own `evaluate`, in machine code."""
        (count, width), length = varying.shape, reader.function.nnz_out(0)
        table, constants, rows = np.empty(1 + count * length), reader.constants(p), np.ascontiguousarray(varying)
        table[0], function = length, self._compiled(reader).address("model_reader")
        self.driver.map(
            self.workspace.address, function, address_of(rows), width, count, address_of(constants), address_of(table)
        )
        return table[1:].reshape(count, length)

    def _compile(self, reader: signals.Reader) -> Library:
        with SYMBOLIC:
            return self._library({"reader": reader.function}, 2)

    def _monitor_layout(self, order: np.ndarray) -> dict[str, Any]:
        monitor, rows = self.program.monitor, self.program.rows
        kinds = monitor.kinds[order]
        places = [self._table_places[monitor.tables[k].name] if k in monitor.tables else (0, 0) for k in order.tolist()]
        return {
            "kinds": kinds,
            "relations_end": rows.relations.stop - rows.relations.start,
            "margins_end": rows.warnings.stop - rows.relations.start,
            "followed_end": kinds.searchsorted(Critical.PHASE),
            "phases_end": kinds.searchsorted(Critical.TABLE),
            "total": len(kinds),
            "first_row": [first for first, _ in places],
            "row_counts": [count for _, count in places],
        }


def unsuitability(program: Program) -> str | None:
    """Why the driver cannot take a program, as far as that shows without compiling it."""
    unknowns = max(program.dae.size1_in(0), program.initialization.loops.function.size1_in(0)) - 1
    monitor = program.monitor.function
    vectors = program.dae.size1_in(1), monitor.size1_in(1), monitor.nnz_out(), program.events.function.nnz_out()
    if unknowns > workspace.MOST_UNKNOWNS or max(vectors) > workspace.MOST_VALUES:
        return "it has too many variables"
    if monitor.n_instructions() > _MOST_INSTRUCTIONS:
        return "its equations are too long"
    return "its states must be selected during the run" if program.events.state_sets else None


def _packed_tables(program: Program) -> tuple[np.ndarray, dict[str, tuple[int, int]]]:
    """All columns end to end, each after its arguments. For each interpolant, where its own begin and their length."""
    parts, places, first = [np.zeros(0)], {}, 0
    for name, points in program.interpolants.items():
        parts.append(np.ravel([(points[0], column) for column in points[1:]]))
        places[name], first = (first, points.shape[1]), first + len(parts[-1])
    return np.concatenate(parts), places


def _ordered_monitor(program: Program) -> tuple[ca.Function, np.ndarray]:
    """With its critical values sorted by their kind."""
    function, order = program.monitor.function, np.argsort(program.monitor.kinds, kind="stable")
    inputs = function.sx_in()
    outputs = function(*inputs).nz[[*order.tolist(), *range(len(order), function.nnz_out())]]
    return ca.Function("monitor", inputs, [outputs]), order


def _with_jacobian(equations: ca.Function) -> ca.Function:
    time, unknowns = ca.SX.sym("time"), ca.SX.sym("unknowns", equations.size1_in(0) - 1)
    inputs = [ca.vertcat(time, unknowns), ca.SX.sym("constants", equations.size1_in(1))]
    values = equations(*inputs)
    return ca.Function("jacobian", inputs, [values, ca.jacobian(values, unknowns)], {"cse": True})


def _other_functions(program: Program) -> dict[str, ca.Function]:
    parameters, start = program.parameters, program.initialization
    return {
        "bind": parameters.bind,
        "facts": parameters.facts,
        "static": parameters.assertions.function,
        "guess": start.guess,
        "start_loops": start.loops.function,
        "first_point": start.point,
        "constants": program.monitor.constants,
        "loops": program.loops.function,
        "events": program.events.function,
        "assertions": program.assertions.function,
        "signals": program.signals,
    }


def _system(address: int, function: ca.Function, stage_ends: list[int]) -> dict[str, Any]:
    rows, columns = function.sparsity_out(1).get_triplet()
    sizes = {"size": function.size1_out(0), "nonzeros": len(rows), "stage_count": len(stage_ends)}
    return {"function": address, "rows": rows, "columns": columns, "stage_ends": stage_ends} | sizes


def _loop_system(address: int, loops: Loops) -> dict[str, Any]:
    return _system(address, loops.function, [stage[-1].unknowns.stop for stage in loops.stages])


def _traits(assertions: Iterable[CompiledAssertion]) -> list[int]:
    return [
        workspace.WARNING * each.warning
        + workspace.MOMENTARY * each.momentary
        + workspace.STRICT * each.strict
        + workspace.HAS_NUMBERS * any(isinstance(part, int) for part in each.message)
        for each in assertions
    ]


def _layout(program: Program) -> dict[str, Any]:
    parameters, events, delays = program.parameters, program.events, program.delays
    taps: dict[str, Any] = (
        {"controlled": program.dae.size1_in(0) - 1}
        if not delays
        else {
            "controlled": program.state_count,
            "live": delays.live,
            "live_count": len(delays.live),
            "feedback_count": len(delays.feedback),
            "sources": delays.sources,
            "tap_count": len(delays.sources),
            "operand_count": len(delays.units),
        }
    )
    return taps | {
        "states": program.state_count,
        "unknowns": program.dae.size1_in(0) - 1,
        "parameter_count": len(parameters.declarations),
        "held_count": program.dae.size1_in(1),
        "quantity_count": len(program.quantities),
        "bound": parameters.order,
        "bound_count": len(parameters.order),
        "structural": [each.value for each in parameters.structural_values],
        "structural_count": len(parameters.structural_values),
        "static_traits": _traits(parameters.assertions.items),
        "static_count": len(parameters.assertions.items),
        "start_quantities": len(program.initialization.quantities),
        "surplus_count": len(program.initialization.surplus),
        "initial": events.initial,
        "first_round": -1 if events.first_round is None else events.first_round,
        "changing": events.changing,
        "changing_count": len(events.changing),
        "previous": events.previous,
        "previous_count": len(events.previous),
        "reinits": events.reinits,
        "reinit_count": len(events.reinits),
        "termination_count": len(events.terminations),
        "instant_count": events.function.nnz_out(5),
        "tied": events.tied,
        "tied_count": len(events.tied),
        "traits": _traits(program.assertions.items),
        "assertion_count": len(program.assertions.items),
    }
