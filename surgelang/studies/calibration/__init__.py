"""Estimates parameters from a measured record."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from surgelang.compiler.metadata import UnitCheck
from surgelang.compiler.runtime.trajectory import Solver
from surgelang.loading import File
from surgelang.model import Model
from surgelang.results.fit import Fit


def fit(
    file: File,
    class_name: str | None = None,
    *,
    record: File | Mapping[str, Iterable[float]],
    estimate: Iterable[str] | Mapping[str, Sequence[float] | None],
    match: Mapping[str, str] | None = None,
    sheet: str = "",
    libraries: Iterable[File] = (),
    parameters: Mapping[str, Any] | None = None,
    units: UnitCheck = "error",
    solver: Solver | None = None,
) -> Fit:
    """Find the values at which a plant follows a record most closely. Look at the fit's `status` before using them.

    Args:
        file: The model file.
        class_name: The class in it to use. By default the file's main class.
        libraries: More folders to search for classes.
        parameters: Values that replace the model's own, by full name, such as {"tank.area": 40}.
        units: "warn" runs a model whose units differ, with a warning.
        record: A CSV or xlsx file, or a dict or DataFrame with a column `time`.
        estimate: The names of the parameters to estimate, or a dict that gives each a range or None.
        match: The column of each variable. By default a column is compared with the variable of its name.
        sheet: The sheet of a workbook that holds the record.
        solver: "idas" or "native", for the search. By default the quicker one. IDAS checks the result, unless
            elastic pipes make that too slow and it was not asked for.
    """
    from surgelang.studies.calibration.record import read_record
    from surgelang.studies.calibration.search import calibrate

    model = Model(file, class_name, libraries, parameters, units)
    return Fit(calibrate(model, read_record(model.configure().compiled, record, match or {}, sheet), estimate, solver))
