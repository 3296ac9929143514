"""A calibration as text for a person."""

import math

from surgelang.output.text import table
from surgelang.results.fit import Estimate, Fit

Table = tuple[list[str], list[list[str]], str]


def verdict(fit: Fit) -> str:
    return f"{fit.name}: " + ("fitted to the record" if fit.status == "fitted" else "DOUBTFUL fit: see the warnings")


def fit_text(fit: Fit) -> str:
    return "\n\n".join([verdict(fit), table(*estimate_table(fit)), table(*residual_table(fit))])


def estimate_table(fit: Fit) -> Table:
    rows = [
        [each.parameter.name, *_figures(each), each.parameter.unit, f"{each.start:.6g}", each.remark]
        for each in fit._estimates
    ]
    return ["parameter", "estimate", "standard error", "unit", "first guess", ""], rows, "<>><><"


def _figures(estimate: Estimate) -> tuple[str, str]:
    """To the second digit of the error."""
    if not estimate.standard_error:
        return f"({estimate.value:.5g})", "undetermined"
    decimals = max(0, 1 - math.floor(math.log10(estimate.standard_error)))
    return f"{estimate.value:.{decimals}f}", f"{estimate.standard_error:.{decimals}f}"


def residual_table(fit: Fit) -> Table:
    rows = [
        [series.name, str(len(residuals)), f"{rms:.3g}", f"{abs(residuals).max():.3g}", series.unit]
        for series, residuals, rms in fit._comparisons
    ]
    return ["variable", "readings", "rms residual", "largest", "unit"], rows, "<>>><"
