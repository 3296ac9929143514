"""Repeats a run on ever finer grids, until two in a row agree."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from surgelang.compiler.metadata import Origin
from surgelang.compiler.runtime.delays.grid import Grid
from surgelang.compiler.runtime.delays.past import Past
from surgelang.compiler.runtime.failures import fatal_margins
from surgelang.compiler.runtime.request import RunRequest, Watched
from surgelang.compiler.runtime.trajectory import Trajectory
from surgelang.dsl.errors import Failed, Message, Name, Notice

PROMISED = 0.01  # of a variable's range: by how much its extremes may be off without a warning
_AGREEMENT = 0.6  # of what is promised: two grids must agree so closely, since both may err the same way
_LEAST_RANGE = 0.1  # of the widest range among the values of the same unit
_RINGING = 8  # the error of a lumped delay, over what its operand changes by within the delay time
_MOST_EXTRA_GRIDS = 3  # beyond the first that keeps the promise, for a variable with a tighter aim
_MOST_STORED = 45_000_000  # values: no grid is tried that would need more, but for the first two


class _Summary(NamedTuple):
    """What is kept of a run, to compare the next with."""

    spacing: float
    extremes: np.ndarray  # [watched variable, (least, greatest)]
    margins: dict[int, float]  # of the assertions that have failed


class _Error(NamedTuple):
    """An estimate of how far a run may be off."""

    excess: float  # as a multiple of what is promised
    text: str
    origin: Origin
    aim: float = 1  # the multiple to try for


def refine(
    run_on: Callable[[Grid], Trajectory], grids: Iterable[Grid], watched: Sequence[Watched], request: RunRequest
) -> Trajectory:
    """Return the run on the first grid that agrees with the one before it, if only in that an assertion fails.

    If none that is affordable does, the last run says how far off it may be. So does the second, if the model has
    called itself rough. A breakdown counts once it is repeated.
    """
    rows = np.repeat(np.array([each.row for each in watched], dtype=int), 2)
    signs = np.tile([1.0, -1.0], len(watched))
    coarser, has_failed, extra, earlier = None, False, 0, 0.0
    for grid in (each for each in grids if each.level >= request.least_grid_level - 1):
        try:
            run, has_failed = run_on(grid), False
        except Failed as failure:
            if has_failed or failure.run is None or failure.run.stop == grid.start:
                raise
            has_failed = True
            continue
        assert run.past
        extremes = (run.lowest(rows, signs)[0] * signs).reshape(-1, 2)
        latest = _Summary(grid.spacing, extremes, fatal_margins(run, request.lenient))
        if coarser and any(1.5 * each <= coarser.margins.get(k, 1) <= each / 1.5 for k, each in latest.margins.items()):
            return run
        if coarser:
            with np.errstate(invalid="ignore"):  # an assertion that does not apply has an infinite margin
                changes = np.nan_to_num(np.abs(extremes - coarser.extremes))
            errors = [*_disagreement(watched, extremes, changes.max(axis=1, initial=0)), *_unsampled(run.past)]
            error = max(errors, key=lambda each: each.excess)
            # An error falls at best with the square of the step, so two runs that agree far better have been lucky.
            is_luck, earlier = earlier * (grid.spacing / coarser.spacing) ** 2 > _AGREEMENT, error.excess
            extra += error.excess <= _AGREEMENT
            is_fine = all(each.excess <= _AGREEMENT * each.aim for each in errors) or extra > _MOST_EXTRA_GRIDS
            is_rough = _is_rough(run)
            if is_fine and not is_luck or is_rough or 2 * run.stored_values > _MOST_STORED:
                run.errors = dict(zip([each.row for each in watched], changes / _AGREEMENT, strict=True))
                _record(run, coarser.spacing, error, is_rough)
                return run
        coarser = latest
        del run  # or else its memory would be held during the next
    raise AssertionError("the grids do not end")


def _is_rough(run: Trajectory) -> bool:
    """Whether a variable that is annotated `rough` has been above zero: the run is then chaotic, on any grid."""
    program = run.engine.program
    names = {f"{each.name}.{name}".lstrip(".") for each in program.components for name in each.listed("rough")}
    found = [(each.row, -each.sign) for each in program.results if each.declaration.name in names] if names else []
    return bool(found) and bool((run.lowest(*map(np.array, zip(*found, strict=True)))[0] < 0).any())


def _record(run: Trajectory, coarser: float, error: _Error, is_rough: bool) -> None:
    assert run.past
    spacing = run.past.grid.spacing
    run.check = f"a second run, with a time step of {coarser:.2g} s in place of {spacing:.2g} s"
    if error.excess > 1 and is_rough:
        hint = "a finer time step would not help; allow a margin, or protect the plant"
        run.notices.append(Notice(Message("the run is rough: ", error.text), error.origin.span, hint))
    elif error.excess > 1:
        message = Message(f"the run is not resolved by its time step of {spacing:.2g} s: ", error.text)
        hint = "a shorter run gets a finer step; an instant change may need a real duration"
        run.notices.append(Notice(message, error.origin.span, hint))


def _disagreement(watched: Sequence[Watched], extremes: np.ndarray, changes: np.ndarray) -> list[_Error]:
    """Return the errors of two variables: the worst against the promised accuracy, and the worst against its aim."""
    if not (kept := [k for k, each in enumerate(watched) if each.aim < np.inf]):
        return []
    watched, changes = [watched[k] for k in kept], changes[kept]
    ranges = _ranges(extremes[kept, 0], extremes[kept, 1], [each.unit for each in watched])
    envelopes = np.unique([each.envelope or each.name for each in watched], return_inverse=True)[1]
    np.maximum.at(widest := np.zeros(len(watched)), envelopes, ranges)
    ranges = widest[envelopes]
    excesses = np.nan_to_num(changes / np.minimum(PROMISED * ranges, [each.allowed for each in watched]))
    errors = []
    for k in (int(excesses.argmax()), int((excesses / [each.aim for each in watched]).argmax())):
        size = f"{changes[k]:.2g} {watched[k].unit}".strip()
        effect = f" may be off by {size}, which is {_per_cent(changes[k] / ranges[k])} of its range"
        text = Message("the extremes of ", Name(watched[k].name), effect)
        errors.append(_Error(excesses[k], text, watched[k].origin, watched[k].aim))
    return errors


def _unsampled(past: Past) -> list[_Error]:
    """The errors that both runs may have: from peaks between the samples, and from the delays that are lumped."""
    delays, samples = past.delays, past.recorded
    ranges = _ranges(samples.min(axis=1), samples.max(axis=1), delays.units) + past.missed
    shares = (past.missed / ranges)[delays.sources]
    text = "a delayed value has peaks narrower than that, which lose {} of its range"
    errors = [_Error(shares.max() / PROMISED, text.format(_per_cent(shares.max())), delays.origins[shares.argmax()])]
    for tap in delays.live[list(past.grid.lumped)]:
        operand = delays.sources[tap]
        change = np.abs(np.diff(samples[operand])).max(initial=0) * past.grid.lags[tap]
        share = _RINGING * change / ranges[operand]
        text = f"a delay is shorter than that, so extremes may be off by {_per_cent(share)} of their range"
        errors.append(_Error(share / PROMISED, text, delays.origins[tap]))
    return errors


def _ranges(lows: np.ndarray, highs: np.ndarray, units: Iterable[str]) -> np.ndarray:
    """Return the ranges that errors are measured against.

    A value that hardly moves is measured against its size, or against others of the same unit.
    """
    ranges, kinds = highs - lows + 1e-4 * np.abs(lows) + 1e-6, np.array(list(units))
    for unit in set(units) - {"", "1"}:
        alike = kinds == unit
        ranges[alike] = np.maximum(ranges[alike], _LEAST_RANGE * ranges[alike].max())
    return np.asarray(ranges)


def _per_cent(share: float) -> str:
    return f"{100 * share:.1f}%" if share < 0.1 else f"{100 * share:.0f}%"
