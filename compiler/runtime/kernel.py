"""Calls a CasADi function on NumPy arrays, without the conversions that would cost more than the call."""

import threading
from itertools import accumulate, pairwise

import casadi as ca
import numpy as np

_LARGEST_MAP = 250_000  # values; a mapped function keeps several copies of them for good
_LARGEST_BATCH = 4097  # points
SYMBOLIC = threading.RLock()  # held while building functions, since CasADi's symbols cannot be shared between threads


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

    def steps_taken(self) -> int:
        """By an integrator, in its last call."""
        return int(self._buffer.stats()["nsteps"])

    def rows(self, varying: np.ndarray, *shared: np.ndarray) -> np.ndarray:
        """The first output for each row of `varying`, which is the first input."""
        width = self._parts[0].stop
        table = np.empty((len(varying), width))
        largest = max(1, min(_LARGEST_BATCH, _LARGEST_MAP // max(width, varying.shape[1], 1)))
        done = 0
        while width and done < len(varying):
            count = min(_batch_size(len(varying) - done), largest)
            batch = varying[done : done + count]
            if len(batch) < count:
                batch = np.concatenate((batch, batch[[-1] * (count - len(batch))]))
            table[done : done + count] = self._mapped(count)(batch, *shared)[0].reshape(count, width)[
                : len(table) - done
            ]
            done += count
        return table

    def _mapped(self, count: int) -> "Kernel":
        if count not in self._maps:
            with SYMBOLIC:
                shared = [k > 0 for k in range(self.function.n_in())]
                self._maps[count] = Kernel(self.function.map(count, shared, [False] * self.function.n_out()))
        return self._maps[count]


def _batch_size(count: int) -> int:
    """A little more than `count`, from few sizes, since each needs a function of its own.

    Each is one more than a round number, as the ends of a window's intervals are.
    """
    step = 1 << max(2, (count - 1).bit_length() - 3)
    return -(-(count - 1) // step) * step + 1
