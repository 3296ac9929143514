"""Notices state events that come so thick that the run would never end, or would slip through them."""

from collections import deque

_BURST = 100
_SHRINKING = 6  # cycles in a row


class ChatterWatch:
    """`spacing` is that of the grid of a model with live taps. Waves may well throw a switch to and fro ever faster."""

    def __init__(self, span: float, spacing: float | None) -> None:
        self._span, self._spacing = span, spacing
        self._latest: deque[tuple[float, int]] = deque(maxlen=_BURST)
        self._times: dict[int, deque[float]] = {}

    def chatters(self, time: float, relation: int) -> set[int]:
        """Takes note of an event, and returns the switches that chatter."""
        self._latest.append((time, relation))
        if len(self._latest) == _BURST and time - self._latest[0][0] < (self._spacing or 1e-5 * self._span):
            return {each for _, each in self._latest}
        times = self._times.setdefault(relation, deque(maxlen=2 * _BURST))
        times.append(time)
        return {relation} if not self._spacing and self._accumulate(times) else set()

    def _accumulate(self, times: deque[float]) -> bool:
        """Whether the cycles have kept shrinking, as a bouncing ball's do, to a speck of what they were."""
        cycles: list[float] = []
        for k in range(len(times) - 1, 1, -2):
            cycle = times[k] - times[k - 2]
            if cycles and cycle <= cycles[-1] * 1.001:
                break
            cycles.append(cycle)
        return len(cycles) >= _SHRINKING and cycles[0] < min(1e-3 * cycles[-1], 1e-4 * self._span)
