"""Modern plants.

The examples are in `examples/plants`. Their dimensions are assumed, so no source prints a figure.
"""

from functools import partial
from math import exp, pi, sqrt

import numpy as np
from scipy.signal import find_peaks

from validation import Row, simulate
from validation.references import characteristics, plants
from validation.references.motion import G


def row(case, quantity, ours, reference, tolerance):
    return Row(case, quantity, source=None, ours=ours, reference=reference, tolerance=tolerance)


def extreme(example, name, which, parameters=None):
    return lambda: getattr(simulate(f"plants/{example}.mo", parameters=parameters).extremes(name), which)


def compared(case, quantity, example, name, which, reference, tolerance=1e-3):
    ours = extreme(example, name, which)
    return row(case, quantity, ours, lambda: getattr(reference().extremes(name), which), tolerance)


def growth(example, name, parameters):
    """The height of the third swing over that of the second."""
    level = simulate(f"plants/{example}.mo", interval=0.1, parameters=parameters)[name]
    highs, lows = level[find_peaks(level)[0]], level[find_peaks(-level)[0]]
    return (highs[2] - lows[2]) / (highs[1] - lows[1])


def thoma_growth(area):
    """The same ratio for small swings about 20 m3/s."""
    damping = (2 * 5.74 / 20 * G * 8 / 4000 - 20 / (194.26 * area)) / 2
    return exp(-2 * pi * damping / sqrt(G * 8 / (4000 * area) * (1 - 2 * 5.74 / 194.26) - damping**2))


def thoma(case, area):
    parameters = {"tank.area": area, "turbine.loads": [1.002, 1]}
    ours = partial(growth, "ConstantPower", "tank.level", parameters)
    return row(case, "growth of the swing in a period", ours, lambda: thoma_growth(area), 2e-3)


def pump_cycle():
    run = simulate("plants/DrainagePump.mo", interval=0.05, parameters={"pump.responseTime": 0.001})
    return np.diff(run.time[find_peaks(run["sump.level"], prominence=1)[0]]).mean()


def joukowsky(case, closure, tolerance):
    parameters = {"penstock.friction.f": 0, "valve.times": [0.5, 0.5 + closure]}
    highest = extreme("WaterHammer", "valve.inlet.H", "max", parameters)
    rise = 1000 * 0.016 * sqrt(2 * G * 200) / (pi / 4) / G
    return row(case, "rise of head against Joukowsky's, m", lambda: highest() - 200, lambda: rise, tolerance * rise)


def hammer(case, closure, which, tolerance):
    ours = extreme("WaterHammer", "valve.inlet.H", which, {"valve.times": [0.5, 0.5 + closure]})
    quantity = f"{'highest' if which == 'max' else 'lowest'} head against characteristics, m"
    return row(
        case, quantity, ours, lambda: getattr(characteristics.water_hammer(closure=closure)[1], which)(), tolerance
    )


ROWS = [
    row(
        "Colebrook",
        "velocity, m/s",
        extreme("PipeFriction", "colebrook.v", "final"),
        lambda: plants.colebrook_velocity(0.5, 1e-4, 0.005),
        1e-6,
    ),
    row(
        "Hazen-Williams",
        "flow, m³/s",
        extreme("PipeFriction", "hazen.Q", "final"),
        lambda: (5 * 135**1.852 * 0.5**4.8704 / (10.67 * 1000)) ** (1 / 1.852),
        3e-4,
    ),
    compared(
        "Sloping shaft with inertia", "highest level, m", "SlopingShaft", "shaft.level", "max", plants.sloping_shaft
    ),
    compared(
        "Sloping shaft with inertia", "lowest level, m", "SlopingShaft", "shaft.level", "min", plants.sloping_shaft
    ),
    compared("Air cushion", "highest level, m", "AirCushion", "cavern.level", "max", plants.air_cushion, 1e-4),
    row(
        "Air cushion",
        "highest head, m",
        extreme("AirCushion", "cavern.base.H", "max"),
        lambda: plants.cushion_head(plants.air_cushion()["cavern.level"].max()),
        1e-3,
    ),
    row(
        "Air cushion at Svee's area",
        "growth of the swing in a period",
        lambda: growth("AirCushionStability", "cavern.level", None),
        lambda: 1,
        2e-3,
    ),
    compared("Brook intake", "highest level in its shaft, m", "BrookIntake", "brook.level", "max", plants.brook_intake),
    compared("Brook intake", "highest level in the tank, m", "BrookIntake", "tank.level", "max", plants.brook_intake),
    compared("Brook intake", "lowest level in the tank, m", "BrookIntake", "tank.level", "min", plants.brook_intake),
    row(
        "Check valve",
        "level still held at 200 s, m",
        lambda: simulate("plants/CheckValve.mo", stop=200)["tank.level"][-1],
        plants.trapped_level,
        1e-3,
    ),
    row(
        "Valve that shuts behind a rigid column",
        "highest head against Allievi's limit, m",
        extreme("ClosingValve", "nozzle.inlet.H", "max"),
        lambda: plants.rigid_closure_head(100, 400, 0.2 * sqrt(2 * G * 100) / pi, 8),
        5e-3,
    ),
    row(
        "Valve that shuts behind a rigid column",
        "head while shut, m",
        lambda: simulate("plants/ClosingValve.mo", stop=14)["nozzle.inlet.H"][-1],
        lambda: 100,
        1e-3,
    ),
    compared("Constant power", "steady level, m", "ConstantPower", "tank.level", "initial", plants.constant_power),
    compared("Constant power", "highest level, m", "ConstantPower", "tank.level", "max", plants.constant_power),
    thoma("Constant power, tank of 8 m²", 8),
    thoma("Constant power, Thoma's 9.145 m²", 9.145),
    thoma("Constant power, tank of 12.6 m²", 12.6),
    compared("PI governor", "highest speed over rated", "Governor", "turbine.speed", "max", plants.governor, 1e-5),
    compared("PI governor", "lowest opening", "Governor", "turbine.opening", "min", plants.governor, 1e-5),
    compared("PI governor", "highest level in the tank, m", "Governor", "tank.level", "max", plants.governor),
    row("Level-switched pump", "time of a cycle, s", pump_cycle, plants.pump_cycle, 0.1),
    compared("Tailrace tank", "lowest level, m", "Tailrace", "tank.level", "min", plants.tailrace),
    compared("Tailrace tank", "highest level, m", "Tailrace", "tank.level", "max", plants.tailrace),
    joukowsky("Water hammer, instant closure", 0, 0.001),
    joukowsky("Water hammer, closure in half the round trip", 1, 0.001),
    joukowsky("Water hammer, closure in the whole round trip", 2, 0.02),
    hammer("Water hammer with friction, closure in 1 s", 1, "max", 0.2),
    hammer("Water hammer with friction, closure in 1 s", 1, "min", 0.2),
    hammer("Water hammer with friction, closure in 6 s", 6, "max", 0.35),
    row(
        "Surge in a canal",
        "highest level against characteristics, m",
        extreme("HeadraceCanal", "turbine.inlet.H", "max"),
        lambda: characteristics.canal_surge().max(),
        0.02,
    ),
]
