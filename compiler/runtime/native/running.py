"""Runs a model through the driver."""

from collections.abc import Mapping

import numpy as np

from surgelang.compiler.runtime.initialization import initialize
from surgelang.compiler.runtime.native.model import NativeModel, Workspace, address_of
from surgelang.compiler.runtime.native.trajectory import NativeTrajectory
from surgelang.compiler.runtime.native.workspace import (
    DIFFERENCES,
    END,
    HELD,
    MOST_ORDER,
    Stage,
    Status,
)
from surgelang.compiler.runtime.simulation import MOST_EVENTS
from surgelang.dsl.errors import Notice, SurgeError

_FIRST_STEPS, _FIRST_EVENTS = 2048, 16  # that a run has room for at first
_MANY_STEPS = 20_000


def run_natively(
    model: NativeModel, given: Mapping[int, float], span: tuple[float, float], lenient: bool, most_values: int
) -> NativeTrajectory | None:
    """None if IDAS must take the run."""
    space, parameters = model.workspace, model.program.parameters
    w, vector = space.fields, space.arrays["given"]
    vector[: len(parameters.declarations)] = np.nan
    for place, value in given.items():
        vector[place] = value
    (w.start, w.stop), w.lenient, w.stage = span, lenient, Stage.BIND
    steps = np.empty((_FIRST_STEPS, DIFFERENCES + (MOST_ORDER + 1) * model.unknowns))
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
    return NativeTrajectory(model, space, steps[: w.step_count], events[: w.event_count], notices or ())


def _is_crawling(steps: np.ndarray, stop: float, most_values: int) -> bool:
    """Whether the run will outgrow its limit, at the pace of its later half."""
    middle, latest = steps[len(steps) // 2, END], steps[-1, END]
    return len(steps) > _MANY_STEPS and steps.size / 2 * (stop - latest) > most_values * (latest - middle)


def _with_room(store: np.ndarray, rows: int) -> np.ndarray:
    if rows <= len(store):
        return store
    larger = np.empty((4 * len(store), store.shape[1]))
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
