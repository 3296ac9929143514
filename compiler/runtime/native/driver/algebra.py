"""LU factorisation with partial pivoting. The factors are kept as lists of nonzeros, since networks are sparse."""

import numpy as np

from surgelang.compiler.runtime.native.driver.support import Record, compiled


@compiled
def clear(matrix: Record, size: int) -> None:
    matrix.size = size
    for i in range(size):
        for j in range(size):
            matrix.entries[i, j] = 0


@compiled
def factor(matrix: Record) -> bool:
    """Whether the matrix is regular. Its rows are scaled first, since equations differ in their units."""
    a, n = matrix.entries, matrix.size
    for i in range(n):
        largest = 0.0
        for j in range(n):
            largest = max(largest, abs(a[i, j]))
        matrix.order[i], matrix.scales[i] = i, 1 / largest
    matrix.least_pivot = np.inf
    for k in range(n):
        best, size = k, abs(a[k, k]) * matrix.scales[k]
        for i in range(k + 1, n):
            if abs(a[i, k]) * matrix.scales[i] > size:
                best, size = i, abs(a[i, k]) * matrix.scales[i]
        if not 0 < size < np.inf:
            return False
        matrix.least_pivot = min(matrix.least_pivot, size)
        if best != k:
            matrix.order[k], matrix.order[best] = matrix.order[best], matrix.order[k]
            matrix.scales[k], matrix.scales[best] = matrix.scales[best], matrix.scales[k]
            for j in range(n):
                a[k, j], a[best, j] = a[best, j], a[k, j]
        inverse = matrix.inverse_pivots[k] = 1 / a[k, k]
        for i in range(k + 1, n):
            if a[i, k] != 0:
                multiplier = a[i, k] = a[i, k] * inverse
                for j in range(k + 1, n):
                    a[i, j] -= multiplier * a[k, j]
    _list_nonzeros(matrix)
    return True


@compiled
def _list_nonzeros(matrix: Record) -> None:
    """In the order in which `solve` needs them. The upper factor is divided by its diagonal."""
    a, n, count = matrix.entries, matrix.size, 0
    for i in range(n):
        for j in range(i):
            if a[i, j] != 0:
                matrix.rows[count], matrix.columns[count], matrix.values[count] = i, j, a[i, j]
                count += 1
    matrix.lower_end = count
    for i in range(n - 1, -1, -1):
        for j in range(i + 1, n):
            if a[i, j] != 0:
                matrix.rows[count], matrix.columns[count] = i, j
                matrix.values[count] = a[i, j] * matrix.inverse_pivots[i]
                count += 1
    matrix.upper_end = count


@compiled
def solve(matrix: Record, given: np.ndarray, x: np.ndarray) -> None:
    for i in range(matrix.size):
        x[i] = given[matrix.order[i]]
    for k in range(matrix.lower_end):
        x[matrix.rows[k]] -= matrix.values[k] * x[matrix.columns[k]]
    for i in range(matrix.size):
        x[i] *= matrix.inverse_pivots[i]
    for k in range(matrix.lower_end, matrix.upper_end):
        x[matrix.rows[k]] -= matrix.values[k] * x[matrix.columns[k]]
