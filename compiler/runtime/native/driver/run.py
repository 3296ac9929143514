"""A whole run: the start, then steps and events in turn."""

import numpy as np

from surgelang.compiler.program import SAME_INSTANT
from surgelang.compiler.runtime.delays import EVENT_PRECISION, ON_GRID
from surgelang.compiler.runtime.integrators import ELEVATION, NO_ELEVATION
from surgelang.compiler.runtime.native.driver import ndf, taps
from surgelang.compiler.runtime.native.driver.assertions import may_go_on, needs_judging
from surgelang.compiler.runtime.native.driver.crossings import sound_end, step_to_rows
from surgelang.compiler.runtime.native.driver.events import iterate_event, next_instant
from surgelang.compiler.runtime.native.driver.loops import solve_loops
from surgelang.compiler.runtime.native.driver.solution import interpolate, store_instant
from surgelang.compiler.runtime.native.driver.start import bind, initialize
from surgelang.compiler.runtime.native.driver.support import Record, call, compiled, copy, stored_event, stored_step
from surgelang.compiler.runtime.native.workspace import END, HELD, INSTANT, IS_TIMED, Stage, Status

_FEWEST_STEPS = 128
_FIRST_STEP = 1e-3  # of the longest
_WORK_AT_ONCE = 3_000_000  # steps times the size of the model: well under a second
_MOST_ATTEMPTS, _STUCK = 100, 6  # at one step; the latter are rejections
_SHORTEST_CYCLE = 1e-4  # of the run: a relation that switches to and fro any faster may be chattering


@compiled
def run(w: Record) -> Status:
    """Call it again for as long as it asks to go on, or for more room."""
    if w.stage == Stage.BIND and not (bind(w) and initialize(w)):
        return Status.NO_START
    if w.stage == Stage.BIND or w.stage == Stage.BEGIN:
        _begin(w)
        if not may_go_on(w, False):
            return Status.REFUSED
    for _ in range(1 + _WORK_AT_ONCE // (w.total + w.unknowns**2 + 10)):
        if w.step_count + 2 > w.step_room or w.event_count == w.event_room:
            return Status.FULL
        if w.stage == Stage.EVENT:
            if not _happen(w):
                return Status.REFUSED
            if w.point[0] >= w.stop or _is_terminated(w):
                return Status.DONE
        elif w.point[0] >= w.stop:
            return Status.DONE
        elif not _advance(w):
            return Status.REFUSED
    return Status.GO_ON


@compiled
def _begin(w: Record) -> None:
    for i in range(w.unknowns):  # as in `choose_accuracy`
        size = abs(w.point[1 + i])
        if w.nominal[i] == 1 and size > NO_ELEVATION:
            w.nominal[i] = size / ELEVATION
        elif 100 * size > 1e-6 * w.nominal[i]:
            w.nominal[i] = min(100 * size, w.nominal[i])
    for k in range(w.assertion_count):
        w.violated_at[k] = np.nan
    for k in range(w.relations_end):
        w.fired_at[k, 0] = w.fired_at[k, 1] = -np.inf
    for k in range(w.termination_count):
        w.terminated[k] = False
    w.step_count = w.event_count = w.smooth_steps = 0
    w.longest_step, w.stage, w.is_timed = (w.stop - w.start) / _FEWEST_STEPS, Stage.EVENT.value, False
    if w.tap_count:
        w.longest_step = w.spacing
        taps.begin_recording(w)
    _store(w)


@compiled
def _store(w: Record) -> None:
    """The point and what is held, as they stand after an event or before the first."""
    row = stored_event(w, w.event_count)
    row[INSTANT], row[IS_TIMED] = w.point[0], w.is_timed
    for k in range(w.held_count):
        row[HELD + k] = w.held[k]
    w.event_count += 1
    store_instant(w)


@compiled
def _happen(w: Record) -> bool:
    if not iterate_event(w):
        return False
    _store(w)
    instant = next_instant(w)
    w.is_timed = instant <= w.stop + SAME_INSTANT * abs(w.stop)
    w.next_instant, w.stage = min(instant, w.stop), Stage.INTEGRATE.value
    call(w, w.constants, w.held, w.held, w.hoisted)
    w.wanted_step = _FIRST_STEP * w.longest_step
    return _restart(w)


@compiled
def _restart(w: Record) -> bool:
    taps.set_taps(w, w.point[0])
    call(w, w.monitor, w.point, w.hoisted, w.before)
    copy(w.before, w.past, w.total)
    w.has_past = False
    ndf.restart(w)
    return np.isfinite(w.before[w.total])


@compiled
def _is_terminated(w: Record) -> bool:
    found = False
    for k in range(w.termination_count):
        found |= w.terminated[k] != 0
    return found


@compiled
def _advance(w: Record) -> bool:
    """Take one step, or as much of it as lies before an event."""
    time = w.point[0]
    w.resolution = max(1e-9 * min(w.stop - w.start, 1), 1e-13 * abs(time))  # as in `Pace`
    goal = min(w.next_instant, time + step_to_rows(w))
    if w.tap_count and taps.next_grid_time(w) < goal - ON_GRID * w.spacing:
        goal = taps.next_grid_time(w)
    rejections = crossings = 0
    for _ in range(_MOST_ATTEMPTS):
        if w.wanted_step < 1e-3 * w.resolution + 1e-15 * abs(time):
            break
        left = goal - time  # a sliver must not be left over
        end = goal if left < 1.05 * w.wanted_step else time + min(w.wanted_step, left / 2)
        ndf.resize(w, w.wanted_step if left >= 2 * w.wanted_step else end - time)
        taps.set_taps(w, end)
        error = ndf.attempt(w, end)
        if not error <= 1:
            ndf.reject(w, error)
            rejections += 1
            # The last step may have left a loop on the wrong side of a corner, which no shorter step can mend.
            if rejections == _STUCK:
                taps.set_taps(w, time)
                if not (solve_loops(w, w.loops, 1 + w.states, False) and _restart(w)):
                    break
            continue
        ndf.store(w)
        sound, relation = sound_end(w)
        if relation >= 0 and not w.tap_count:
            return _cross(w, sound, relation)
        if relation >= 0:  # the loops are solved at the end of a step only, so one must end at the crossing
            if end - sound < EVENT_PRECISION * w.spacing:
                taps.set_taps(w, end)
                return _reach(w) and _note_crossing(w, relation)
            crossings += 1  # where a line misjudges it again and again, halving is quicker
            sound = sound + EVENT_PRECISION * w.spacing / 2 if crossings < 3 else (time + sound) / 2
        if sound == end:
            ndf.accept(w, error)
            return _reach(w)
        if np.isnan(sound):
            break
        goal = sound
    return False


@compiled
def _reach(w: Record) -> bool:
    w.step_count += 1
    w.past_time, w.has_past = w.point[0], True
    for k in range(w.total):
        w.past[k], w.before[k] = w.before[k], w.after[k]
    copy(w.trial, w.point, 1 + w.unknowns)
    if w.tap_count:
        taps.record(w)
    if w.is_timed and w.point[0] >= w.next_instant:
        w.stage = Stage.EVENT.value
    return not needs_judging(w) or may_go_on(w, False)


@compiled
def _cross(w: Record, time: float, relation: int) -> bool:
    """Keep the step up to the crossing."""
    interpolate(w, w.step_count, time, w.point)
    stored_step(w, w.step_count)[END] = time
    w.step_count += 1
    return _note_crossing(w, relation) and may_go_on(w, False)


@compiled
def _note_crossing(w: Record, relation: int) -> bool:
    w.stage, w.is_timed, time = Stage.EVENT.value, False, w.point[0]
    cycle = time - w.fired_at[relation, 0]
    w.fired_at[relation, 0], w.fired_at[relation, 1] = w.fired_at[relation, 1], time
    return cycle > (w.spacing / 10 if w.tap_count else _SHORTEST_CYCLE * (w.stop - w.start))
