"""Evaluates a tape at one point."""

from surgelang.compiler.runtime.native.driver.support import (
    Floats,
    Record,
    compiled,
    floats,
    instruction_at,
    operate,
    shifted,
)
from surgelang.compiler.runtime.native.tapes import CONSTANT, INPUT, INSTRUCTION_BYTES, LOOKUP, OUTPUT, STOP


@compiled
def interpret(w: Record, tape: int, first: Floats, second: Floats, output: Floats) -> None:
    registers = w.registers
    while True:
        code = instruction_at(tape)
        op, result, a, b = code[0], code[1], code[2], code[3]
        if op == INPUT:
            registers[result] = second[b] if a else first[b]
        elif op == OUTPUT:
            output[result] = registers[a]
        elif op == CONSTANT:
            registers[result] = floats(tape)[1]
        elif op < STOP:
            operate(op, shifted(registers, result), shifted(registers, a), shifted(registers, b), 1)
        elif op == STOP:
            return
        else:
            registers[result] = look_up(w, op - LOOKUP, registers[a])
        tape += INSTRUCTION_BYTES


@compiled
def evaluate(w: Record, tape: int, point: Floats, output: Floats) -> None:
    """Interpret a function of the continuous variables and of what is held, where it expects the taps too."""
    for k in range(w.live_count):
        w.held[w.held_count - w.tap_count + w.live[k]] = point[1 + w.unknowns + k]
    interpret(w, tape, point, w.held, output)


@compiled
def look_up(w: Record, column: int, x: float) -> float:
    return on_line(shifted(w.tables, w.table_starts[column]), w.table_lengths[column], x)


@compiled
def on_line(xs: Floats, count: int, x: float) -> float:
    """Return the value of CasADi's linear interpolant. The table has its arguments, then its values."""
    ys, k = shifted(xs, count), row_below(xs, count, x)
    return ys[k] + (x - xs[k]) / (xs[k + 1] - xs[k]) * (ys[k + 1] - ys[k])


@compiled
def row_below(rows: Floats, count: int, x: float) -> int:
    """Return the interval of rising rows that holds x, or else the first or the last."""
    low, high = 0, count - 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if x >= rows[middle] else (low, middle)
    return low
