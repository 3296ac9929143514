"""Calls a CasADi function on NumPy arrays, without the conversions that would cost more than the call."""

import threading
from itertools import accumulate, pairwise

import casadi as ca
import numpy as np

_LARGEST_MAP = 250_000  # values; a mapped function keeps several copies of them for good


class Kernel:
    """Each result is a fresh flat array of an output's nonzeros. Raises RuntimeError if the function fails."""

    def __init__(self, function: ca.Function) -> None:
        self.function = function
        self._buffer, self._evaluate = function.buffer()
        self._inputs = [np.zeros(function.nnz_in(k)) for k in range(function.n_in())]
        ends = list(accumulate((function.nnz_out(k) for k in range(function.n_out())), initial=0))
        self._outputs, self._parts = np.zeros(ends[-1]), [slice(*pair) for pair in pairwise(ends)]
        for k, array in enumerate(self._inputs):
            self._buffer.set_arg(k, array.data)
        for k, part in enumerate(self._parts):
            self._buffer.set_res(k, self._outputs[part].data)
        self._lock = threading.Lock()
        self._maps: dict[int, Kernel] = {}

    def __call__(self, *arguments: np.ndarray) -> list[np.ndarray]:
        with self._lock:
            for array, argument in zip(self._inputs, arguments, strict=False):
                array[:] = argument.ravel()
            try:
                self._evaluate()
            except RuntimeError as error:
                if "KeyboardInterrupt" in str(error):  # CasADi turns Ctrl-C into an error of its own
                    raise KeyboardInterrupt from None
                raise
            if self._buffer.ret():
                raise RuntimeError("the evaluation failed")
            outputs = self._outputs.copy()
        return [outputs[part] for part in self._parts]

    def rows(self, v: np.ndarray, q: np.ndarray) -> np.ndarray:
        """The first output for each row of v."""
        count = len(v)
        if count * self._parts[0].stop > _LARGEST_MAP:
            table = np.empty((count, self._parts[0].stop))
            for row, each in zip(table, v, strict=True):
                row[:] = self(each, q)[0]
            return table
        if count not in self._maps:
            self._maps[count] = Kernel(self.function.map(count, [False, True], [False]))
        return self._maps[count](v, q)[0].reshape(count, self._parts[0].stop)
