"""A calibration as text for a person."""

import math
from typing import Any

from surgelang.output.run_text import solver_line
from surgelang.output.tables import TextTable, data_frame
from surgelang.results.fit_data import Estimate, FitData

_VERDICTS = {
    "fitted": "fitted to the record",
    "doubtful": "DOUBTFUL fit: see the warnings",
    "unfinished": "UNFINISHED: the best fit so far",
}


def verdict(fit: FitData) -> str:
    return f"{fit.name}: {_VERDICTS[fit.status]}"


def fit_text(fit: FitData) -> str:
    return "\n\n".join([verdict(fit), estimate_table(fit).text(), residual_table(fit).text(), solver_line(fit.run)])


def fit_html(fit: FitData) -> str:
    caption = ". ".join([verdict(fit), *(f"Warning: {each.message}" for each in fit.warnings)])
    return estimate_table(fit).html(caption) + residual_table(fit).html()


def fit_frame(fit: FitData) -> Any:
    rows = [(each.parameter.name, each.parameter.unit, *each[1:]) for each in fit.estimates]
    return data_frame(rows, ["parameter", "unit", *Estimate._fields[1:]])


def estimate_table(fit: FitData) -> TextTable:
    rows = [
        [each.parameter.name, *_figures(each), each.parameter.unit, f"{each.start:.6g}", each.remark]
        for each in fit.estimates
    ]
    return TextTable(["parameter", "estimate", "standard error", "unit", "first guess", ""], rows, "<>><><")


def _figures(estimate: Estimate) -> tuple[str, str]:
    """To the second digit of the error."""
    if not estimate.standard_error:
        return f"({estimate.value:.5g})", "undetermined"
    decimals = max(0, 1 - math.floor(math.log10(estimate.standard_error)))
    return f"{estimate.value:.{decimals}f}", f"{estimate.standard_error:.{decimals}f}"


def residual_table(fit: FitData) -> TextTable:
    rows = [
        [series.name, str(len(residuals)), f"{rms:.3g}", f"{abs(residuals).max():.3g}", series.unit]
        for series, residuals, rms in fit.comparisons
    ]
    return TextTable(["variable", "readings", "rms residual", "largest", "unit"], rows, "<>>><")
