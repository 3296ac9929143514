"""Estimates parameters from a measured record."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from surgelang.compiler.runtime.integrators import Solver
from surgelang.loading import File
from surgelang.model import Model

if TYPE_CHECKING:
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
    solver: Solver | None = None,
) -> "Fit":
    """The values at which a plant follows a record most closely. Look at the fit's `status` before using them.

    `record` is a CSV or xlsx file, or a dict or DataFrame with a column `time`. A column is compared with the variable
    of its name, unless `match` gives each variable's column. `estimate` names the parameters, or maps them to ranges.
    `solver` is for the search; IDAS gives the answer either way.
    """
    from surgelang.studies.calibration.record import read_record
    from surgelang.studies.calibration.search import calibrate

    model = Model(file, class_name, libraries, parameters)
    return calibrate(model, read_record(model.configure().compiled, record, match or {}, sheet), estimate, solver)
