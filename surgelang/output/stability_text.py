"""A stability analysis as text for a person."""

import math
from typing import Any

from surgelang.compiler.metadata import listing
from surgelang.output.tables import data_frame, html_table
from surgelang.output.text import table
from surgelang.results.stability_data import GROWING, Mode, StabilityData

_MOST_ROWS = 20
_VERDICTS = {
    "stable": "stable: small disturbances die away",
    "marginal": "MARGINAL: a small oscillation hardly dies away",
    "unstable": "UNSTABLE: small disturbances grow",
}
_ASIDES = {
    "neutral": "Nothing pulls these back after a disturbance",
    "smoothing": "Left out, as a decay that only a law smoothed at zero has",
}


def stability_text(result: StabilityData) -> str:
    header, rows, align = mode_table(result)
    sections = [verdict(result), table(header, rows, align) if rows else "", *asides(result)]
    return "\n\n".join(filter(None, [*sections, "\n".join(critical_lines(result))]))


def stability_html(result: StabilityData) -> str:
    warnings = [f"Warning: {warning.message}" for warning in result.warnings]
    return html_table(*mode_table(result), ". ".join([verdict(result), *critical_lines(result), *warnings]))


def stability_frame(result: StabilityData) -> Any:
    return data_frame(result.modes, Mode._fields)


def verdict(result: StabilityData) -> str:
    if result.status == "stable" and not _listed(result):
        return f"{result.name}: no mode oscillates, grows or dies away"
    return f"{result.name}: {_VERDICTS[result.status]}"


def mode_table(result: StabilityData) -> tuple[list[str], list[list[str]], str]:
    modes = _listed(result)
    rows = [_row(mode) for mode in modes[:_MOST_ROWS]]
    if rest := modes[_MOST_ROWS:]:
        least = min(mode.damping or 0.0 for mode in rest)
        rows.append(["", "", "", "", f"... and {len(rest)} more, damped by {least:.4f} at least"])
    return ["period (s)", "damping", "growth (1/s)", "amplitude", "main components"], rows, ">>><<"


def _listed(result: StabilityData) -> list[Mode]:
    return [mode for mode in result.modes if mode.kind not in _ASIDES]


def _row(mode: Mode) -> list[str]:
    time = math.log(2) / abs(mode.growth_rate) if mode.growth_rate else math.inf
    change = "keeps its size" if time > 1e7 else f"{'doubles' if mode.grows else 'halves'} in {_rounded(time)} s"
    main = [f"{name} {share:.0%}" for k, (name, share) in enumerate(mode.components.items()) if k < 2 or share > 0.05]
    if max(mode.components.values()) < 0.02:
        main = ["spread over many"]
    period = _rounded(mode.period) if mode.period else "aperiodic"
    return [period, f"{mode.damping:.4f}", f"{mode.growth_rate:.3g}", change, ", ".join(main[:4])]


def _rounded(time: float) -> str:
    return f"{time:.4g}" if time < 1000 else f"{time:.0f}"


def asides(result: StabilityData) -> list[str]:
    lines = []
    for kind, lead in _ASIDES.items():
        names = [name for mode in result.modes if mode.kind == kind for name in list(mode.components)[:2]]
        if names:
            lines.append(f"{lead}: {listing(list(dict.fromkeys(names)))}")
    return lines


def critical_lines(result: StabilityData) -> list[str]:
    if not (search := result.search):
        return []
    name, unit = search.parameter.name, f" {search.parameter.unit}".removesuffix(" 1").rstrip()
    covered = "from {:.4g} to {:.4g}".format(*search.covered) + unit
    if not search.boundaries:
        growing = {damping < GROWING for _, damping in search.curve if not math.isnan(damping)}
        found = (
            "stability changes across a gap"
            if len(growing) > 1
            else "all unstable"
            if True in growing
            else "no mode grows"
        )
        return [f"{name} has no critical value {covered}: {found}"]
    lines = [
        f"critical {name} = {each.value:.5g}{unit}: {'below' if each.stable_above else 'above'} it, "
        + (
            f"an oscillation of {_rounded(each.period)} s grows"
            if each.period
            else "the plant runs away without oscillating"
        )
        for each in search.boundaries
    ]
    return [*lines, f"it is now {search.parameter.value:.5g}{unit}; searched {covered}"]
