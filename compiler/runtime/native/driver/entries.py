"""The driver's entry points. Each takes the address of the workspace; other addresses are of arrays of floats."""

import re
from collections.abc import Iterator

import numpy as np
from numba import cfunc, float64, int64

from surgelang.compiler.runtime.native.driver import reading
from surgelang.compiler.runtime.native.driver.crossings import row_below
from surgelang.compiler.runtime.native.driver.run import run
from surgelang.compiler.runtime.native.driver.support import OPTIONS, call, floats, stored_step, workspace_at
from surgelang.compiler.runtime.native.workspace import END


def surgelang_run(workspace: int) -> int:
    return run(workspace_at(workspace)).value


def surgelang_read(workspace: int, reader: int, columns: int, width: int, places: int, count: int, table: int) -> int:
    """`places` has the steps, then the times."""
    steps, times = floats(places), floats(places + 8 * count)
    reading.read(workspace_at(workspace), reader, floats(columns), width, steps, times, count, floats(table))
    return 0


def surgelang_minima(workspace: int, reader: int, request: int, width: int, most: int, room: int, answer: int) -> int:
    """The request has the columns, their signs, their ceilings and a band. `room` is for `width` + 3 rows of samples.

    For each column the answer has values, times and steps: of up to `most` distinct minima, with NaN for the rest.
    If `most` is 0, it has the least value and the first place that is all but as low.
    """
    w, asked = workspace_at(workspace), floats(request)
    count, band, length = w.step_count, asked[3 * width], max(most, 1)
    values, times, ends = floats(room), floats(room + 8 * count), floats(room + 16 * count)
    for k in range(count):
        values[k], ends[k] = k, stored_step(w, k)[END]  # the values stand in for the steps' numbers at first
    reading.read(w, reader, asked, width, values, ends, count, floats(room + 24 * count))
    for k in range(width):
        samples, found = floats(room + 8 * (3 + k) * count), floats(answer + 24 * k * length)
        sign, ceiling = asked[width + k], asked[2 * width + k]
        spread = reading.refine_minima(w, reader, int(asked[k]), sign, band, ceiling, ends, samples, values, times)
        if not most:
            found[0], step = reading.first_lowest(w, ends, values, spread)
            found[1], found[2] = times[step], step
            continue
        number = reading.distinct_minima(w, values, spread, band, most)
        for j in range(most):
            step, blank = (w.minima[j], 0.0) if j < number else (0, np.nan)
            found[j], found[most + j], found[2 * most + j] = values[step] + blank, times[step] + blank, step
    return 0


def surgelang_map(workspace: int, function: int, rows: int, width: int, count: int, constants: int, table: int) -> int:
    """Call a function for each of `count` rows. `table` begins with the width of its own rows, which then follow."""
    w, length = workspace_at(workspace), int(floats(table)[0])
    for k in range(count):
        call(w, function, floats(rows + 8 * k * width), floats(constants), floats(table + 8 * (1 + k * length)))
    return 0


def surgelang_interpolate(table: int, count: int, x: float) -> float:
    """What a model calls for CasADi's linear interpolant. The table has its arguments, then its values."""
    xs, ys = floats(table), floats(table + 8 * count)
    k = row_below(xs, count, x)
    return ys[k] + (x - xs[k]) / (xs[k + 1] - xs[k]) * (ys[k + 1] - ys[k])


def modules() -> Iterator[str]:
    """For each entry point the LLVM IR of all that it needs."""
    signatures = {
        surgelang_run: int64(int64),
        surgelang_read: int64(*[int64] * 7),
        surgelang_minima: int64(*[int64] * 7),
        surgelang_map: int64(*[int64] * 7),
        surgelang_interpolate: float64(int64, int64, float64),
    }
    for function, signature in signatures.items():
        built = cfunc(signature, **OPTIONS)(function)
        yield re.sub(f'@"?{re.escape(built.native_name)}"?', f"@{function.__name__}", built.inspect_llvm())
