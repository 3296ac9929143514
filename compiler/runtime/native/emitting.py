"""Writes CasADi functions as LLVM IR. The text holds numbers and numbered values, and none of a model's own text.

Each function takes its one or two inputs, a place for all its outputs end to end, and the workspace.
"""

import struct
from collections.abc import Iterator, Mapping
from itertools import accumulate

import casadi as ca

from surgelang.compiler.runtime.native.machine import Unsuited

_ONE, _ZERO = "1.0", "0.0"
_LIBRARY = "sin cos tan asin acos atan sinh cosh tanh exp log"  # of C, which Python has loaded
_INTRINSICS = {ca.OP_SQRT: "sqrt", ca.OP_FABS: "fabs", ca.OP_FLOOR: "floor", ca.OP_CEIL: "ceil"}
_UNARY = {getattr(ca, f"OP_{name.upper()}"): name for name in _LIBRARY.split()}
_UNARY |= {op: f"llvm.{name}.f64" for op, name in _INTRINSICS.items()}
_BINARY = {ca.OP_ATAN2: "atan2"}
_BINARY |= {ca.OP_FMIN: "llvm.minnum.f64", ca.OP_FMAX: "llvm.maxnum.f64"}


def _number(test: str) -> str:
    return f"{{r}}t = {test}\n{{r}} = select i1 {{r}}t, double {_ONE}, double {_ZERO}"


def _literal(number: float) -> str:
    return f"0x{struct.pack('>d', number).hex()}"


_QUARTERS = {_literal(k / 4): k for k in range(-24, 25)}  # exponents that roots and products reach sooner than pow
_TRUE = "{r}a = fcmp une double {a}, 0.0\n{r}b = fcmp une double {b}, 0.0\n"
# For each operation, the lines that make its result r from a and b.
_LINES = {
    ca.OP_ADD: "{r} = fadd double {a}, {b}",
    ca.OP_SUB: "{r} = fsub double {a}, {b}",
    ca.OP_MUL: "{r} = fmul double {a}, {b}",
    ca.OP_DIV: "{r} = fdiv double {a}, {b}",
    ca.OP_NEG: "{r} = fneg double {a}",
    ca.OP_SQ: "{r} = fmul double {a}, {a}",
    ca.OP_TWICE: "{r} = fadd double {a}, {a}",
    ca.OP_INV: "{r} = fdiv double 1.0, {a}",
    ca.OP_LT: _number("fcmp olt double {a}, {b}"),
    ca.OP_LE: _number("fcmp ole double {a}, {b}"),
    ca.OP_EQ: _number("fcmp oeq double {a}, {b}"),
    ca.OP_NE: _number("fcmp une double {a}, {b}"),
    ca.OP_NOT: _number("fcmp oeq double {a}, 0.0"),
    ca.OP_AND: _TRUE + _number("and i1 {r}a, {r}b"),
    ca.OP_OR: _TRUE + _number("or i1 {r}a, {r}b"),
    ca.OP_IF_ELSE_ZERO: "{r}t = fcmp une double {a}, 0.0\n{r} = select i1 {r}t, double {b}, double 0.0",
    ca.OP_SIGN: "{r}a = fcmp ogt double {a}, 0.0\n{r}b = select i1 {r}a, double 1.0, double {a}\n"
    "{r}t = fcmp olt double {a}, 0.0\n{r} = select i1 {r}t, double -1.0, double {r}b",
    **dict.fromkeys((ca.OP_POW, ca.OP_CONSTPOW), "{r} = call double @power(double {a}, double {b})"),
    **{op: f"{{r}} = call double @{name}(double {{a}})" for op, name in _UNARY.items()},
    **{op: f"{{r}} = call double @{name}(double {{a}}, double {{b}})" for op, name in _BINARY.items()},
}
_DECLARATIONS = [
    *(f"declare double @{name}(double) nounwind memory(none)" for name in _UNARY.values()),
    *(f"declare double @{name}(double, double) nounwind memory(none)" for name in (*_BINARY.values(), "pow")),
    "declare double @llvm.powi.f64.i32(double, i32)",
    "declare double @surgelang_interpolate(ptr, i64, double) nounwind memory(none)",
    # An exponent that is a parameter is most often a half, and pow takes five times as long as a root.
    """define internal double @power(double %base, double %exponent) nounwind memory(none) {
      %half = fcmp oeq double %exponent, 0.5
      br i1 %half, label %root, label %other
    root:
      %quick = call double @llvm.sqrt.f64(double %base)
      ret double %quick
    other:
      %slow = call double @pow(double %base, double %exponent)
      ret double %slow
    }""",
]

Tables = Mapping[str, tuple[int, int]]  # for each interpolant, where its numbers begin and its number of rows


def module_text(functions: Mapping[str, ca.Function], tables: Tables) -> str:
    bodies = (line for name, function in functions.items() for line in _definition(name, function, tables))
    return "\n".join([*_DECLARATIONS, *bodies])


def _definition(name: str, function: ca.Function, tables: Tables) -> Iterator[str]:
    yield f"define void @{name}(ptr %in0, ptr %in1, ptr noalias %out, ptr %workspace) nounwind {{"
    yield "%tables = load ptr, ptr %workspace"
    firsts = list(accumulate(map(function.nnz_out, range(function.n_out())), initial=0))
    registers: dict[int, str] = {}
    for k in range(function.n_instructions()):
        op, inputs, outputs = function.instruction_id(k), function.instruction_input(k), function.instruction_output(k)
        result = f"%v{k}"
        if op == ca.OP_OUTPUT:
            yield f"{result} = getelementptr double, ptr %out, i64 {firsts[outputs[0]] + outputs[1]}"
            yield f"store double {registers[inputs[0]]}, ptr {result}"
            continue
        if op == ca.OP_CONST:
            result = _literal(function.instruction_constant(k))
        elif op == ca.OP_INPUT:
            yield f"{result}p = getelementptr double, ptr %in{inputs[0]}, i64 {inputs[1]}"
            yield f"{result} = load double, ptr {result}p"
        elif op == ca.OP_CALL and (called := function.instructions_sx()[k].which_function().name()) not in tables:
            registers |= dict.fromkeys(outputs, _ZERO)  # the derivative of a table's row
            continue
        elif op == ca.OP_CALL:
            first, rows = tables[called]
            argument = registers[inputs[0]]
            for column, register in enumerate(outputs):
                if register >= 0:  # or else it is not used
                    registers[register] = value = f"{result}c{column}"
                    yield f"{value}p = getelementptr double, ptr %tables, i64 {first + 2 * rows * column}"
                    yield f"{value} = call double @surgelang_interpolate(ptr {value}p, i64 {rows}, double {argument})"
            continue
        elif op in (ca.OP_POW, ca.OP_CONSTPOW) and registers[inputs[1]] in _QUARTERS:
            yield from _simple_power(result, registers[inputs[0]], _QUARTERS[registers[inputs[1]]])
        elif op in _LINES:
            yield _LINES[op].format(r=result, a=registers[inputs[0]], b=registers[inputs[-1]])
        else:
            raise Unsuited(f"there is no native code for CasADi's operation {op}")
        registers[outputs[0]] = result
    yield "ret void\n}"


def _simple_power(result: str, base: str, quarters: int) -> Iterator[str]:
    parts = 4
    while quarters % parts:
        yield f"{result}r{parts} = call double @llvm.sqrt.f64(double {base})"
        base, parts = f"{result}r{parts}", parts // 2
    yield f"{result} = call double @llvm.powi.f64.i32(double {base}, i32 {quarters // parts})"
