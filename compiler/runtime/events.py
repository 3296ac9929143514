"""What happens at one instant: switches flip and when-clauses fire, round after round, until nothing changes."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from surgelang.compiler.program import EventValues, Point
from surgelang.compiler.runtime import faults
from surgelang.compiler.runtime.engine import Engine
from surgelang.compiler.runtime.newton import Unsolved

_MOST_PASSES = 100
_JUMP = 1e-6  # relative


class Round(NamedTuple):
    """The values that agree with one set of pre values."""

    point: Point
    passes: int
    reinit_due: np.ndarray


class Event(NamedTuple):
    before: Point
    rounds: tuple[Round, ...]
    after: Point
    instants: np.ndarray  # of the time events, as they stand afterwards
    terminations: tuple[int, ...]


def solve_loops(engine: Engine, point: Point) -> Point:
    try:
        with np.errstate(all="ignore"):
            return Point(engine.loops.solve(*point), point.q)
    except Unsolved as failure:
        raise faults.unsolved(engine.program, failure.loop, point.time) from None


def iterate_event(engine: Engine, before: Point, inspect: Callable[[Point], None]) -> Event:
    """`inspect` sees each round, for the assertions in when-clauses."""
    events = engine.program.events
    values = engine.events(before)
    v, q = before.v, before.q.copy()
    q[events.initial] = 0
    rounds: list[Round] = []
    terminations: list[int] = []
    if before.q[events.initial]:  # what `when initial()` has asked for
        terminations += np.flatnonzero(values.terminate_due).tolist()
        if (due := values.reinit_due != 0).any():
            rounds.append(Round(before, 0, due))
            v = v.copy()
            v[events.reinits[due]] = values.reinit_values[due]
    for _ in range(_MOST_PASSES):
        q[events.previous] = values.previous
        point, values, passes = _agree(engine, Point(v, q))
        inspect(point)
        rounds.append(Round(point, passes, due := values.reinit_due != 0))
        terminations += np.flatnonzero(values.terminate_due).tolist()
        stale = _differs(values.previous, point.q[events.previous])
        if not stale.any() and not due.any():
            break
        v, q = point.v.copy(), point.q.copy()
        v[events.reinits[due]] = values.reinit_values[due]
    else:
        raise faults.chattering([events.previous_origins[k] for k in np.flatnonzero(stale)], before.time)
    if events.tied.size and not any(each.reinit_due.any() for each in rounds):
        refuse_jumps(engine, engine.signals(*before)[0], engine.signals(*point)[0], before.time)
    return Event(before, tuple(rounds), reselect_states(engine, point), values.instants, tuple(terminations))


def _agree(engine: Engine, point: Point) -> tuple[Point, EventValues, int]:
    """Update the switches and discrete variables until they agree with the continuous ones."""
    events = engine.program.events
    for passes in range(1, _MOST_PASSES):
        try:
            point, failure = solve_loops(engine, point), None
        except faults.Failed as error:  # the switches may be about to leave this branch
            failure = error
        values = engine.events(point)
        changed = _differs(values.changing, point.q[events.changing])
        if not changed.any():
            if failure:
                raise failure
            return point, values, passes
        point = Point(point.v, point.q.copy())
        point.q[events.changing] = values.changing
    raise faults.chattering([events.changing_origins[k] for k in np.flatnonzero(changed)], point.time)


def _differs(new: np.ndarray, old: np.ndarray) -> np.ndarray:
    """Beyond the rounding of a loop's solution."""
    with np.errstate(invalid="ignore"):
        return np.asarray((np.abs(new - old) > 1e-13 * np.abs(old)) | (np.isfinite(new) != np.isfinite(old)))


def refuse_jumps(engine: Engine, before: np.ndarray, after: np.ndarray, time: float) -> None:
    """Given the signals on both sides of an instant."""
    rows = engine.program.events.tied
    for row in rows[np.abs(after[rows] - before[rows]) > _JUMP * (1 + np.abs(before[rows]))]:
        raise faults.jump(engine.program, row, before[row], after[row], time)


def reselect_states(engine: Engine, point: Point) -> Point:
    """Make each dynamic state set's states the coordinates of the tangent plane at this point."""
    state_sets = engine.program.events.state_sets
    if not state_sets:
        return point
    v, q = point.v.copy(), point.q.copy()
    geometry = engine.geometry(*point)
    for state_set, members, normals in zip(state_sets, geometry[::2], geometry[1::2], strict=True):
        weights = np.linalg.svd(np.nan_to_num(normals).reshape(-1, len(members)))[2][::-1]
        q[state_set.weights] = weights.ravel()
        v[state_set.states] = weights[: len(state_set.states)] @ members
    return Point(v, q)
