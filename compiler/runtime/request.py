"""What a caller asks of one run."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from surgelang.compiler.metadata import Origin

MOST_EVENTS = 100_000
MOST_VALUES = 250_000_000  # that a run may store


class Watched(NamedTuple):
    """A variable whose extremes decide whether the grid of a run with delays is fine enough."""

    name: str
    unit: str
    origin: Origin
    row: int
    envelope: str = ""  # the name of the row of points that it is one of; the widest of their ranges counts for each
    allowed: float = math.inf  # an error that it must not pass, however wide its range
    aim: float = 1  # the share of the promised error to try for; infinite if its error is only to be measured


class RunRequest(NamedTuple):
    given: Mapping[int, float]  # the values that replace the model's own, by their places in p
    start: float
    stop: float
    lenient: bool = False  # the run goes on where an asserted comparison fails, since a study counts it as a limit
    looseness: float = 1  # NDF's tolerance is so many times the usual one, for a run that only guides a search
    most_values: int = MOST_VALUES
    grid_level: int | None = None  # with delays: run on this grid alone, so that nearby runs have the same error
    least_grid_level: int = 0  # with delays: end the refinement on no coarser grid than this
    watched: Sequence[Watched] | None = None  # with delays: these decide the grid, in place of the runner's own
    progress: Callable[[str], None] = lambda text: None  # is told now and then how far the run has come

    @property
    def duration(self) -> float:
        return self.stop - self.start
