"""A Real parameter that a study varies."""

from typing import NamedTuple

from surgelang.compiler.metadata import is_given
from surgelang.dsl.errors import Span


class Varied(NamedTuple):
    name: str
    unit: str
    value: float  # NaN if the model gives it none
    low: float
    high: float
    span: Span

    @property
    def is_bounded(self) -> bool:
        """Whether its range has two ends."""
        return bool(is_given(self.high - self.low))
