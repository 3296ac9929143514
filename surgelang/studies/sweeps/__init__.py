"""Runs a plant, or sizes a study, for many values of its parameters."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from surgelang.compiler.runtime.integrators import Solver
from surgelang.loading import File
from surgelang.model import Model

if TYPE_CHECKING:
    from surgelang.results.sweep import Sweep


def sweep(
    file: File,
    class_name: str | None = None,
    *,
    libraries: Iterable[File] = (),
    parameters: Mapping[str, Any] | None = None,
    grid: Mapping[str, Iterable[Any]] | None = None,
    random: Mapping[str, Sequence[float]] | None = None,
    samples: int | None = None,
    seed: int = 0,
    cases: File | Iterable[Mapping[str, Any]] | None = None,
    sheet: str = "",
    show: Iterable[str] = (),
    stop: float | None = None,
    solver: Solver | None = None,
    csv: File | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> "Sweep":
    """One row of extremes for each case; for a sizing study, one design.

    The cases are every combination of the rows of `cases` (a CSV or xlsx file, or dicts), the values in `grid`, and
    `samples` draws from the ranges in `random`. `show` chooses the variables. Rows go to `csv` as they finish, and the
    same call takes up an unfinished file. `workers` is one for each core by default; `scheduler` is a Dask address.
    """
    from surgelang.studies.sweeps.cases import Cases
    from surgelang.studies.sweeps.driver import Sweeper

    model = Model(file, class_name, libraries, parameters)
    sweeper = Sweeper(model, Cases(model, cases, grid or {}, random or {}, samples, seed, sheet), show, stop, solver)
    return sweeper.run(None if csv is None else Path(csv), workers, scheduler)
