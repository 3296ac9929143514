"""What a caller asks of one run."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

MOST_EVENTS = 100_000
MOST_VALUES = 250_000_000  # that a run may store


class RunRequest(NamedTuple):
    given: Mapping[int, float]  # the values that replace the model's own, by their places in p
    start: float
    stop: float
    lenient: bool = False  # the run goes on where an asserted comparison fails, since a study counts it as a limit
    most_values: int = MOST_VALUES
    grid_level: int | None = None  # with delays: run on this grid alone, so that nearby runs have the same error
    least_grid_level: int = 0  # with delays: end the refinement on no coarser grid than this
    progress: Callable[[str], None] = lambda text: None  # is told now and then how far the run has come

    @property
    def duration(self) -> float:
        return self.stop - self.start
