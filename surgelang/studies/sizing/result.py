"""What a search hands to the verdict."""

from dataclasses import dataclass

import numpy as np

from surgelang.model import Options
from surgelang.studies.sizing.local import Candidate, Optimality
from surgelang.studies.sizing.scales import Scales
from surgelang.studies.sizing.worst import Coarse


@dataclass(frozen=True)
class SearchResult:
    design: np.ndarray  # rounded to the digits that are printed
    best: Candidate  # before rounding, with the margins that the search's own runs gave
    scenarios: tuple[np.ndarray, ...]  # the worst for each limit are among them
    scales: Scales
    check_tolerances: np.ndarray  # by how much each limit may be missed when the design is checked with nothing free
    optimality: Optimality | None  # if the design is feasible and something is free
    local_optima: tuple[Candidate, ...]  # where the starts ended
    is_finished: bool
    has_untried_steps: bool
    has_settled: bool  # whether the worst cases came to rest
    coarse: tuple[Coarse, ...]
    effort: str
    options: Options
