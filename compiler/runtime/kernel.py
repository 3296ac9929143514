"""Calls a CasADi function on NumPy arrays, without the conversions that would cost more than the call."""

import threading

import casadi as ca
import numpy as np


class Kernel:
    """Each result is a fresh flat array of an output's nonzeros. Raises RuntimeError if the function fails."""

    def __init__(self, function: ca.Function) -> None:
        self.function = function
        self._buffer, self._evaluate = function.buffer()
        self._sizes = [function.nnz_out(k) for k in range(function.n_out())]
        self._lock = threading.Lock()
        self._maps: dict[int, Kernel] = {}

    def __call__(self, *arguments: np.ndarray) -> list[np.ndarray]:
        inputs = [np.ascontiguousarray(argument, dtype=float) for argument in arguments]
        outputs = [np.empty(size) for size in self._sizes]
        buffer = self._buffer
        with self._lock:
            for k, array in enumerate(inputs):
                if array.size:
                    buffer.set_arg(k, array.data)
            for k, array in enumerate(outputs):
                if array.size:
                    buffer.set_res(k, array.data)
            try:
                self._evaluate()
            except RuntimeError as error:
                if "KeyboardInterrupt" in str(error):  # CasADi turns Ctrl-C into an error of its own
                    raise KeyboardInterrupt from None
                raise
            if buffer.ret():
                raise RuntimeError("the evaluation failed")
        return outputs

    def rows(self, v: np.ndarray, q: np.ndarray) -> np.ndarray:
        """The first output for each row of v."""
        count = len(v)
        if count not in self._maps:
            self._maps[count] = Kernel(self.function.map("rows", "serial", count, [1], []))
        return self._maps[count](v, q)[0].reshape(count, self._sizes[0])
