"""Runs a model through the driver."""

import math
from collections.abc import Mapping

import numpy as np

from surgelang.compiler.runtime import faults
from surgelang.compiler.runtime.delays import Grid, Past
from surgelang.compiler.runtime.event_loop import MOST_EVENTS
from surgelang.compiler.runtime.initialization import initialize
from surgelang.compiler.runtime.integrators import Accuracy
from surgelang.compiler.runtime.native.model import NativeModel, Workspace, address_of
from surgelang.compiler.runtime.native.trajectory import NativeTrajectory
from surgelang.compiler.runtime.native.workspace import (
    DIFFERENCES,
    END,
    EVENT,
    HELD,
    INSTANT,
    IS_TIMED,
    MOST_ORDER,
    Stage,
    Status,
)
from surgelang.compiler.runtime.sampled_trajectory import SampledTrajectory
from surgelang.compiler.runtime.trajectory import Outcome, Trajectory
from surgelang.dsl.errors import Notice, SurgeError

_FIRST_STEPS, _FIRST_EVENTS = 2048, 16  # that a run has room for at first
_MANY_STEPS, _MOST_STEPS = 20_000, 5_000_000


def run_natively(
    model: NativeModel,
    given: Mapping[int, float],
    span: tuple[float, float],
    lenient: bool,
    most_values: int,
    grid: Grid | None = None,
) -> Trajectory | None:
    """None if IDAS must take the run. A model with delays needs a grid."""
    space, parameters = model.workspace, model.program.parameters
    w, vector = space.fields, space.arrays["given"]
    vector[: len(parameters.literals)] = parameters.literals
    for place, value in given.items():
        vector[place] = value
    (w.start, w.stop), w.lenient, w.stage = span, lenient, Stage.BIND
    past = Past(model.program.delays, grid) if model.program.delays and grid else None
    if past:
        w.recorded, w.spacing = address_of(past.values), past.grid.spacing
        space.arrays["lags"][: len(past.grid.lags)] = past.grid.lags
    steps = np.empty((_FIRST_STEPS + (grid.size if grid else 0), DIFFERENCES + (MOST_ORDER + 1) * model.unknowns))
    events = np.empty((_FIRST_EVENTS, HELD + model.held_count))
    notices: tuple[Notice, ...] | None = ()
    status = (
        Status.NO_START if any(k not in given for k in (*parameters.missing, *parameters.started)) else Status.GO_ON
    )
    while status != Status.DONE:
        if status == Status.NO_START and (notices := _start(model, space, given, span[0], lenient)) is None:
            return None
        if status == Status.FULL:
            if _is_crawling(steps[: w.step_count], span[1], most_values):
                return None
            steps, events = _with_room(steps, w.step_count + 2), _with_room(events, w.event_count + 1)
        if status == Status.REFUSED or len(events) > MOST_EVENTS or steps.size + events.size > most_values:
            return None
        w.steps, w.step_room, w.event_store, w.event_room = (
            address_of(steps),
            len(steps),
            address_of(events),
            len(events),
        )
        status = model.driver.run(space.address)
    steps, events = steps[: w.step_count], events[: w.event_count]
    outcome = _outcome(model, space, events, float(steps[-1, END]), list(notices or ()))
    if not past:
        return NativeTrajectory(model, steps, events, outcome)
    past.count, points = w.recorded_count, steps[:, [END, *range(DIFFERENCES, DIFFERENCES + model.unknowns)]]
    return SampledTrajectory(
        model.engine, points, steps[:, EVENT].astype(int), events[:, HELD:], past, outcome, model.evaluate
    )


def _outcome(model: NativeModel, space: Workspace, events: np.ndarray, stop: float, notices: list[Notice]) -> Outcome:
    program, arrays = model.program, space.arrays
    assertions, times = program.assertions.items, arrays["violated_at"][: len(program.assertions.items)].tolist()
    suspects = sorted([k for k, time in enumerate(times) if not math.isnan(time)], key=times.__getitem__)
    terminations = tuple([k for k in range(len(program.events.terminations)) if arrays["terminated"][k]])
    notices += [
        faults.momentary_warning(assertions[k], np.empty(0), times[k]) for k in suspects if assertions[k].momentary
    ]
    notices += [faults.termination(program, k, stop) for k in terminations]
    instants = {instant for instant, is_timed in events[:, INSTANT : IS_TIMED + 1].tolist() if is_timed}
    accuracy = Accuracy(model.tolerance, arrays["nominal"][: model.unknowns].copy())
    return Outcome(accuracy, terminations, instants, notices, suspects)


def _is_crawling(steps: np.ndarray, stop: float, most_values: int) -> bool:
    """Whether the run will outgrow a limit, at the pace of its later half."""
    middle, latest = steps[len(steps) // 2, END], steps[-1, END]
    allowed = min(most_values / steps.shape[1], _MOST_STEPS)
    return len(steps) > _MANY_STEPS and len(steps) / 2 * (stop - latest) > allowed * (latest - middle)


def _with_room(store: np.ndarray, rows: int) -> np.ndarray:
    if rows <= len(store):
        return store
    larger = np.empty((min(4 * len(store), len(store) + 1_000_000), store.shape[1]))
    larger[: len(store)] = store
    return larger


def _start(
    model: NativeModel, space: Workspace, given: Mapping[int, float], time: float, lenient: bool
) -> tuple[Notice, ...] | None:
    """Find the first point as IDAS's runs do. Returns the warnings about the parameters; None if there is no start."""
    try:
        binding = model.engine.binder.bind(given, lenient)
        point = initialize(model.engine, binding.p, time)[1]
    except SurgeError:
        return None
    for name, values in (("point", point.continuous), ("held", point.held), ("nominal", binding.nominal)):
        space.arrays[name][: len(values)] = values
    space.fields.stage = Stage.BEGIN
    return binding.warnings
