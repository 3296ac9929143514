"""What stands at the nodes of an elastic network, each as the flow that it draws at a given head.

Every such flow rises with the head, so any parts can share a node. Their states follow the two-step backward formula,
state = past + weight*rate, since the pocket of an air valve is stiff.
"""

from math import pi, sqrt
from typing import NamedTuple

import numpy as np
from numba import njit

G, ATMOSPHERE, DENSITY = 9.80665, 10.33, 1000
LEAK, WINDAGE = 1e-6, 0.02
KINDS = ("Reservoir", "Outflow", "Valve", "Francis", "Pump", "Tank", "AirCushion", "AirValve")
RESERVOIR, OUTFLOW, VALVE, FRANCIS, PUMP, TANK, VESSEL, AIR_VALVE = range(len(KINDS))
CORNERS = 4

NUMBERS = (
    *("lake", "area", "loss_in", "loss_out"),
    *("rated_flow", "rated_head", "starting_time", "trip", "held_back", "swirl"),
    *("elevation", "air", "exponent", "rest_pressure", "inflow_area", "outflow_area"),
    # The state is a speed, a level or a pocket's volume. An air valve has a second one, its free air.
    *("state", "older", "past", "trial", "free", "older_free", "past_free", "trial_free"),
    *("setting", "weight", "coasting"),
)
RECORD = np.dtype(
    [("kind", "i8"), ("node", "i8"), ("times", "f8", CORNERS), ("values", "f8", CORNERS)]
    + [(name, "f8") for name in NUMBERS]
)


class Part(NamedTuple):
    """`given` and `port` hold the library's parameters by their own names."""

    name: str
    kind: str
    node: int
    given: dict
    lake: float = 0.0  # on the far side of a valve or a machine
    port: dict | None = None  # between the node and a storage


def record(part):
    """The numbers that the laws below need, but for those that follow from the steady state."""
    given, kind = part.given, KINDS.index(part.kind)
    fields = {"kind": kind, "node": part.node, "lake": given.get("level", part.lake), "area": given.get("area", 0)}
    if "times" in given:
        values = given.get("openings") or given["flows"]
        fields |= {"times": padded(given["times"]), "values": padded(values), "setting": values[0]}
    if part.port:
        fields["loss_in"] = 1 / (2 * G * (part.port["area"] * part.port["Cd"]) ** 2)
        fields["loss_out"] = 1 / (2 * G * (part.port["area"] * part.port["CdReverse"]) ** 2)
    if kind in (FRANCIS, PUMP):
        fields |= rotor(given, 0.9 if kind == FRANCIS else 1 / 0.8)
    if kind == FRANCIS:
        fields |= runner(given["runawaySpeed"], given["runawayFlow"])
    if kind == VESSEL:
        fields |= {"elevation": given["restLevel"], "air": given["airVolume"], "exponent": given["exponent"]}
    if kind == AIR_VALVE:
        fields |= {"elevation": given["elevation"], "air": given["trappedAir"]}
        fields |= {"inflow_area": 0.6 * given["inflowArea"], "outflow_area": 0.6 * given["outflowArea"]}
    row = np.zeros((), RECORD)
    for name, value in fields.items():
        row[name] = value
    return row


def padded(column):
    return [*column, *[column[-1]] * (CORNERS - len(column))]


def rotor(given, shaft_share):
    flow, head = given["ratedDischarge"], given["ratedHead"]
    twice_energy = given["momentOfInertia"] * (given["ratedSpeed"] * pi / 30) ** 2
    starting_time = twice_energy / (shaft_share * DENSITY * G * flow * head)
    fields = {"rated_flow": flow, "rated_head": head, "starting_time": starting_time, "trip": given["tripTime"]}
    return fields | {"state": 1, "older": 1}


def runner(speed, flow):
    """At the runaway point the head is the rated one, and no torque is left."""
    swirl = ((1 + WINDAGE) * flow**2 - WINDAGE * speed**2) / (flow * (speed - flow))
    return {"held_back": (1 - flow**2) / (speed**2 - flow**2), "swirl": swirl}


def settle(part, head):
    """Puts a storage at rest under this head."""
    pressure = head - part["elevation"] + ATMOSPHERE
    if part["kind"] == TANK:
        part["state"] = head
    elif part["kind"] == VESSEL:
        part["state"], part["rest_pressure"] = part["elevation"], pressure
    elif part["kind"] == AIR_VALVE:
        part["state"], part["free"] = part["air"] * ATMOSPHERE / pressure, part["air"]
    part["older"], part["older_free"] = part["state"], part["free"]


@njit
def begin_step(part, time, step):
    part.weight = 2 * step / 3
    part.past, part.past_free = (4 * part.state - part.older) / 3, (4 * part.free - part.older_free) / 3
    # Half the torque at the very instant of the trip keeps the formula of second order.
    part.coasting = min(max((time - part.trip) / step + 0.5, 0.0), 1.0)
    part.setting = part.values[0]
    for i in range(1, CORNERS):
        if part.times[i] > part.times[i - 1]:
            share = (time - part.times[i - 1]) / (part.times[i] - part.times[i - 1])
            part.setting += (part.values[i] - part.values[i - 1]) * min(max(share, 0.0), 1.0)


@njit
def end_step(part):
    part.older, part.state = part.state, part.trial
    part.older_free, part.free = part.free, part.trial_free


@njit
def drawn(part, head):
    """The flow out of the node. Leaves the states that go with it as the part's trial."""
    if part.kind == OUTFLOW:
        return part.setting
    if part.kind == VALVE:
        return part.area * (part.setting + LEAK * (1 - part.setting)) * signed_root(2 * G * (head - part.lake))
    if part.kind == FRANCIS:
        return turbine_flow(part, head)
    if part.kind == PUMP:
        return -pump_flow(part, head)
    if part.kind == AIR_VALVE:
        return pocket_flow(part, head)
    return storage_flow(part, head)


@njit
def signed_root(x):
    return sqrt(x) if x >= 0 else -sqrt(-x)


@njit
def foreseen(part):
    """A speed or a level moves so little in a step that its straight continuation will do in a law."""
    return 2 * part.state - part.older


@njit
def turbine_flow(part, head):
    n, h = foreseen(part), (head - part.lake) / part.rated_head
    v = signed_root((h - part.held_back * n**2) / (1 - part.held_back))
    torque = part.setting * abs(v) * ((1 + WINDAGE + part.swirl) * max(v, 0.0) - part.swirl * n) - WINDAGE * n**2
    part.trial = part.past + part.weight * part.coasting * torque / part.starting_time
    return part.rated_flow * (part.setting + LEAK * (1 - part.setting)) * v


@njit
def pump_flow(part, head):
    """Behind a check valve, flow and speed stay forward. The lift is one parabola up to q = n, and another beyond."""
    n = foreseen(part)
    spare = max(1.3 * n**2 - (head - part.lake) / part.rated_head, 0.0)
    q = sqrt(spare / 0.3) if spare <= 0.3 * n**2 else 0.2 * n + sqrt(0.04 * n**2 + 2 * spare)
    torque = 0.45 * n**2 + 0.95 * n * q - 0.4 * q**2
    part.trial = part.past - part.weight * part.coasting * torque / part.starting_time
    return part.rated_flow * q


@njit
def storage_flow(part, head):
    """The head inside is taken along its tangent at the foreseen level, so that the throttle gives a quadratic."""
    level = foreseen(part)
    inside, stiffness = level, 1.0
    if part.kind == VESSEL:
        air = part.air - part.area * (level - part.elevation)
        pressure = part.rest_pressure * (part.air / air) ** part.exponent
        inside, stiffness = level + pressure - ATMOSPHERE, 1 + part.exponent * pressure * part.area / air
    drop, slope = head - inside - stiffness * (part.past - level), stiffness * part.weight / part.area
    loss = part.loss_in if drop > 0 else part.loss_out
    flow = 2 * drop / (slope + sqrt(slope**2 + 4 * loss * abs(drop)))
    part.trial = part.past + part.weight * flow / part.area
    return flow


@njit
def air_speed(upper, lower):
    """Free air through a unit area, between two pressures in atmospheres."""
    unchoked = min(max((lower / upper - 0.528) / (1 - 0.528), 0.0), 1.0)
    return 198.6 * upper * sqrt(1 - unchoked**2)


@njit
def pocket_flow(part, head):
    pressure = max(1 + (head - part.elevation) / ATMOSPHERE, 1e-3)
    held = part.past_free + part.weight * part.inflow_area * air_speed(1.0, pressure)
    vented = part.weight * part.outflow_area * air_speed(pressure, 1.0)
    # The vent shuts in proportion, as the air falls from twice that which is trapped to that itself.
    part.trial_free = max(held - vented, (held + vented) / (1 + vented / part.air))
    part.trial = part.trial_free / pressure
    return (part.past - part.trial) / part.weight
