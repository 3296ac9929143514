"""What the reader of a report is told first."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from surgelang.compiler.metadata import listing
from surgelang.dsl.errors import Notice, SurgeError
from surgelang.output.cases import LoadCase
from surgelang.output.design_tables import margin_text
from surgelang.output.limits import LimitRow
from surgelang.output.numbers import with_unit
from surgelang.output.tanks import Tank
from surgelang.output.words import message_words
from surgelang.results.design_data import DesignData
from surgelang.results.run_data import RunData

_MOST_NAMED = 5  # limits


class Assessment(NamedTuple):
    tone: Literal["good", "plain", "doubtful", "bad"]
    headline: str
    details: list[str]
    warnings: list[str]


def verdict(
    result: RunData | DesignData, cases: Sequence[LoadCase], limits: Sequence[LimitRow], tanks: Sequence[Tank]
) -> Assessment:
    """`limits` are in the words that the reader is to see."""
    warnings = result.warnings
    if isinstance(result, DesignData):
        found, limits = _of_design(result), [each for each in limits if each.standing != "WARNING"]
    else:
        found = of_failure(result.failure, result.stop, cases) if result.failure else _of_run(result, limits)
    failed = isinstance(result, RunData) and result.failure
    tone = "doubtful" if warnings and found.tone != "bad" else found.tone
    return Assessment(
        tone,
        found.headline,
        [*found.details, *(() if failed else _nearest(limits)), *_unchecked(tanks if limits else ())],
        [warning_text(each, cases) for each in warnings],
    )


def of_failure(error: SurgeError, time: float | None, cases: Sequence[LoadCase] = ()) -> Assessment:
    cause = warning_text(Notice(error.message, error.span, error.advice), cases)
    if time is None:
        return Assessment("bad", "Failed: there are no results.", [cause], [])
    reach = "Everything below goes only as far as the failure. Later levels and heads may be worse."
    return Assessment("bad", f"Failed: the run ended at t = {time:.6g} s.", [cause, reach], [])


def warning_text(warning: Notice, cases: Sequence[LoadCase] = ()) -> str:
    place = f" ({Path(warning.span.file).name}, line {warning.span.line})" if warning.span else ""
    return f"{message_words(warning.message, cases)}{place}." + (f" Hint: {warning.hint}." if warning.hint else "")


def _of_design(design: DesignData) -> Assessment:
    missed = sum(not constraint.met for constraint in design.constraints)
    count = f"{missed} of {len(design.constraints)} limits" if len(design.constraints) > 1 else "its limit"
    if design.status == "unfinished":
        detail = f"It misses {count}." if missed else "It meets every limit, but a better design may exist."
        return Assessment(
            "bad", "Unfinished: this is the best design found before the search was stopped.", [detail], []
        )
    if design.status == "infeasible" and design.parameters:
        detail = f"This report shows the nearest design, which misses {count}."
        return Assessment("bad", "Infeasible: no design was found that meets the limits.", [detail], [])
    if design.status == "infeasible":
        return Assessment("bad", f"Infeasible: the design misses {count}.", [], [])
    return Assessment("good", f"{'Optimal: the' if design.parameters else 'The'} design meets every limit.", [], [])


def _of_run(run: RunData, limits: Sequence[LimitRow]) -> Assessment:
    span = f"The run from {run.start:g} to {run.stop:g} s"
    if missed := sum(bool(limit.standing) for limit in limits):
        return Assessment("bad", f"{span} misses {missed} of the model's limits.", [], [])
    if limits:
        return Assessment("good", f"{span} stays within every limit of the model.", [], [])
    return Assessment("plain", f"{span} is complete.", ["The model sets no limits to check it against."], [])


def _nearest(limits: Sequence[LimitRow]) -> Iterator[str]:
    def margins(chosen: Sequence[LimitRow]) -> str:
        return listing([f"{each.words} (margin {with_unit(margin_text(each), each.unit)})" for each in chosen], 4)

    if missed := [limit for limit in limits if limit.standing in ("MISSED", "WARNING")]:
        yield f"Missed: {margins(missed)}."
    elif binding := list(dict.fromkeys(limit.words for limit in limits if limit.standing)):
        named = binding[:_MOST_NAMED] + ["and more"] * (len(binding) > _MOST_NAMED)
        yield f"These limits decide the design: {'; '.join(named)}."
    elif levels := [limit for limit in limits if limit.unit == "m"]:
        least = min(levels, key=lambda each: each.margin)
        yield f"The least margin is {margin_text(least)} m, for {least.words}."


def _unchecked(tanks: Sequence[Tank]) -> Iterator[str]:
    """Name the tanks that have no floor or rim, since the verdict says nothing about those."""
    floorless = list(dict.fromkeys(tank.label for tank in tanks if tank.outline.floor is None))
    rimless = list(dict.fromkeys(tank.label for tank in tanks if tank.outline.rim is None))
    missing = {"floor or rim": floorless} if floorless == rimless else {"floor": floorless, "rim": rimless}
    if gaps := [f"no {end} for {listing(names, 4)}" for end, names in missing.items() if names]:
        yield f"Not checked: the model gives {'; '.join(gaps)}."
