"""Runs a plant, or sizes a study, for many values of its parameters."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from surgelang.compiler.metadata import UnitCheck
from surgelang.compiler.runtime.trajectory import Solver
from surgelang.loading import File
from surgelang.model import Model
from surgelang.results.sweep import Sweep
from surgelang.studies.sizing import STARTS

if TYPE_CHECKING:
    from surgelang.studies.sweeps.driver import Sweeper


def sweep(
    file: File,
    class_name: str | None = None,
    *,
    libraries: Iterable[File] = (),
    parameters: Mapping[str, Any] | None = None,
    units: UnitCheck = "error",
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
) -> Sweep:
    """Run many cases, and give a row of extremes for each; for a sizing study, a design.

    The cases are every combination of those from `cases`, `grid` and `random`.

    Args:
        file: The model file.
        class_name: The class in it to use. By default the file's main class.
        libraries: More folders to search for classes.
        parameters: Values that replace the model's own, by full name, such as {"tank.area": 40}.
        units: "warn" runs a model whose units differ, with a warning.
        grid: A list of values for each parameter.
        random: A range for each parameter, from which values are drawn.
        samples: How many cases to draw.
        seed: Picks the draws.
        cases: A CSV or xlsx file with a row for each case, or a list of dicts.
        sheet: The sheet of a workbook that holds the cases.
        show: Names or patterns of the variables, such as "tank.*". By default those of the summary.
        stop: The time at which each run ends, in seconds. By default the model's StopTime.
        solver: "idas" or "native". By default the quicker one.
        csv: A file that gets each row as it finishes. The same call takes up an unfinished file.
        workers: The number of processes. By default one for each core.
        scheduler: The address of a Dask scheduler, to run on a cluster.
    """
    from surgelang.studies.sweeps.cases import Cases
    from surgelang.studies.sweeps.driver import Sweeper

    model = Model(file, class_name, libraries, parameters, units)
    sweeper = Sweeper(model, Cases(model, cases, grid or {}, random or {}, samples, seed, sheet), show, stop, solver)
    return Sweep(sweeper.run(None if csv is None else Path(csv), workers, scheduler))


def trace(
    file: File,
    class_name: str | None = None,
    *,
    parameter: str,
    values: Iterable[float],
    libraries: Iterable[File] = (),
    parameters: Mapping[str, Any] | None = None,
    units: UnitCheck = "error",
    solver: Solver | None = None,
    starts: int = STARTS,
    seed: int = 0,
) -> Sweep:
    """Find the best design for each value of one parameter, such as an allowed upsurge. Each starts from the last.

    Args:
        file: The study's file.
        class_name: The class in it to use. By default the file's main class.
        parameter: The full name of the parameter that sets the limit.
        values: Its values, in the order in which they are tried.
        libraries: More folders to search for classes.
        parameters: Values that replace the model's own, by full name, such as {"tank.area": 40}.
        units: "warn" runs a model whose units differ, with a warning.
        solver: "idas" or "native", for the searches. By default the quicker one.
        starts: How many designs the first search descends from.
        seed: Picks the starts, and the samples of the uncertain parameters.
    """
    return Sweep(
        tracer(Model(file, class_name, libraries, parameters, units), parameter, values, solver).trace(starts, seed)
    )


def tracer(model: Model, parameter: str, values: Iterable[Any], solver: Solver | None) -> "Sweeper":
    from surgelang.studies.sweeps.cases import Cases
    from surgelang.studies.sweeps.driver import Sweeper

    return Sweeper(model, Cases(model, None, {parameter: values}, {}, None, 0, ""), (), None, solver)
