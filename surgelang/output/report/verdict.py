"""What the reader of a report is told first."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from surgelang.compiler.metadata import listing
from surgelang.dsl.errors import Notice
from surgelang.output.design_tables import margin_text
from surgelang.output.drawing.elevation import Tank
from surgelang.output.limits import Limit
from surgelang.output.numbers import with_unit
from surgelang.results.design import Design
from surgelang.results.run import Run


class Verdict(NamedTuple):
    tone: Literal["good", "plain", "doubtful", "bad"]
    headline: str
    details: list[str]
    warnings: list[str]


def verdict(result: Run | Design, limits: Sequence[Limit], tanks: Sequence[Tank]) -> Verdict:
    warnings = [*result.warnings, *_unasserted(tanks)]
    if isinstance(result, Design):
        found = _of_design(result)
    else:
        found = _of_run(result, limits)
        warnings += _cut_short(result, tanks)
    tone = "doubtful" if warnings and found.tone != "bad" else found.tone
    return Verdict(
        tone,
        found.headline,
        [*found.details, *_nearest(limits), *_unchecked(tanks if limits else ())],
        list(map(_warning_text, warnings)),
    )


def _warning_text(warning: Notice) -> str:
    place = f" ({Path(warning.span.file).name}, line {warning.span.line})" if warning.span else ""
    return f"{warning.message}{place}." + (f" Hint: {warning.hint}." if warning.hint else "")


def _of_design(design: Design) -> Verdict:
    missed = sum(not constraint.met for constraint in design.constraints)
    count = f"{missed} of {len(design.constraints)} limits" if len(design.constraints) > 1 else "its limit"
    if design.status == "unfinished":
        detail = f"It misses {count}." if missed else "It meets every limit, but a better design may exist."
        return Verdict("bad", "Unfinished: this is the best design found before the search was stopped.", [detail], [])
    if design.status == "infeasible" and design.parameters:
        detail = f"This report shows the nearest design, which misses {count}."
        return Verdict("bad", "Infeasible: no design was found that meets the limits.", [detail], [])
    if design.status == "infeasible":
        return Verdict("bad", f"Infeasible: the design misses {count}.", [], [])
    return Verdict("good", f"{'Optimal: the' if design.parameters else 'The'} design meets every limit.", [], [])


def _of_run(run: Run, limits: Sequence[Limit]) -> Verdict:
    span = f"The run from {run._trajectory.start:g} to {run._trajectory.stop:g} s"
    if missed := sum(bool(limit.standing) for limit in limits):
        return Verdict("bad", f"{span} misses {missed} of the model's limits.", [], [])
    if limits:
        return Verdict("good", f"{span} stays within every limit of the model.", [], [])
    return Verdict("plain", f"{span} is complete.", ["The model sets no limits to check it against."], [])


def _nearest(limits: Sequence[Limit]) -> Iterator[str]:
    def margins(chosen: Sequence[Limit]) -> str:
        return listing([f"{each.text} ({with_unit(margin_text(each), each.unit)})" for each in chosen], 4)

    if missed := [limit for limit in limits if limit.standing in ("MISSED", "WARNING")]:
        yield f"Missed: {margins(missed)}."
    elif binding := list(dict.fromkeys(limit.text for limit in limits if limit.standing)):
        yield f"Binding: {listing(binding, 4)}."
    elif levels := [limit for limit in limits if limit.unit == "m"]:
        least = min(levels, key=lambda each: each.margin)
        yield f"The least margin is {margin_text(least)} m, at {least.text}."


def _unchecked(tanks: Sequence[Tank]) -> Iterator[str]:
    """A verdict must not seem to vouch for what the model does not limit."""
    floorless = list(dict.fromkeys(tank.outline.name for tank in tanks if tank.outline.floor is None))
    rimless = list(dict.fromkeys(tank.outline.name for tank in tanks if tank.outline.rim is None))
    missing = {"floor or rim": floorless} if floorless == rimless else {"floor": floorless, "rim": rimless}
    if gaps := [f"no {end} for {listing(names, 4)}" for end, names in missing.items() if names]:
        yield f"Not checked: the model gives {'; '.join(gaps)}."


def _unasserted(tanks: Sequence[Tank]) -> Iterator[Notice]:
    """A user's tank may name its floor and rim, and yet not assert them."""
    for tank in tanks:
        name, floor, rim, *_ = tank.outline
        for bound, (case, part, level), side in ((floor, tank.lowest, -1), (rim, tank.highest, 1)):
            excess = 0 if bound is None else level.max - bound if side > 0 else bound - level.min
            if excess > 1e-3 and not any(limit.standing for limit in case.limits_on(part.member("level"))):
                where = "over its rim" if side > 0 else "below its floor"
                yield Notice(f"the water of {name} goes {excess:.3f} m {where}", hint="assert it, to make it a limit")


def _cut_short(run: Run, tanks: Sequence[Tank]) -> Iterator[Notice]:
    stop = run._trajectory.stop
    levels = {tank.outline.name: tank.highest.level for tank in tanks}
    late = [name for name, each in levels.items() if stop in (each.t_max, each.t_min) and each.max - each.min > 1e-3]
    if late:
        message = f"the highest or lowest water of {listing(late)} falls at the end of the run: it may be worse later"
        yield Notice(message, hint="run for longer, unless the level has come to rest")
