"""The hydraulics textbook: orifices and weirs.

The examples are in `examples/hydraulics`. The source gives formulas and tables of coefficients but no worked examples,
so the dimensions are assumed. Numbers are those of its formulas.
"""

from math import pi, sqrt, tan

import numpy as np
from scipy.integrate import quad
from scipy.optimize import brentq

from validation import Row, simulate
from validation.references.hydraulics import approached, notch_flow, opening_flow, weir_flow
from validation.references.motion import G


def mouthpiece(case, name, coefficient, tail=-1):
    def ours():
        run = simulate("hydraulics/Mouthpieces.mo", parameters={"tail.level": tail})
        return run[f"{name}.Q"][-1] / (0.001 * sqrt(2 * G * (3 - max(tail, 0))))

    options = {"tolerance": 2e-3, "read_back": True}
    return Row(case, "discharge coefficient", source=coefficient, ours=ours, reference=lambda: coefficient, **options)


def flow(case, example, name, tail, reference, tolerance=1e-5):
    def ours():
        return simulate(f"hydraulics/{example}.mo", parameters={"tail.level": tail})[f"{name}.Q"][-1]

    return Row(case, "flow, m³/s", source=None, ours=ours, reference=reference, tolerance=tolerance)


def rectangle(tail, approach=0.0):
    return 0.61 * opening_flow(lambda _: 2, -0.5, 0.5, 1, tail, approach)


def circle(tail):
    return 0.61 * opening_flow(lambda z: 2 * sqrt(0.25 - z * z), -0.5, 0.5, 1, tail)


def draining(case, name, level, reference):
    def ours():
        run = simulate("hydraulics/DrainingTime.mo", interval=0.2)
        return np.interp(-level, -run[f"{name}.level"], run.time)

    return Row(case, f"time from 3 m to {level} m, s", source=None, ours=ours, reference=reference, tolerance=0.01)


def afflux():
    return brentq(lambda rise: weir_flow(12, rise, 0.5, (20 / 24) ** 2 / (2 * G)) - 20, 0, 2)


HOLE = 0.61 * 0.01 * sqrt(2 * G)
ROWS = [
    mouthpiece("Small orifice in a thin plate (301)", "plate", 0.61),
    mouthpiece("The same, drowned (306)", "plate", 0.61, tail=2),
    mouthpiece("Cylindrical mouthpiece", "tube", 0.82),
    mouthpiece("Bell mouth", "bell", 0.975),
    mouthpiece("Convergent mouthpiece, 13°24′", "cone", 0.946),
    mouthpiece("Divergent mouthpiece", "flare", 0.97),
    mouthpiece("Borda's mouthpiece", "borda", 0.5324),
    flow(
        "Large rectangular orifice (302)",
        "LargeOrifices",
        "rectangle",
        -2,
        lambda: 2 / 3 * 0.61 * sqrt(2 * G) * 2 * (1.5**1.5 - 0.5**1.5),
    ),
    flow("The same, part drowned", "LargeOrifices", "rectangle", 0.1, lambda: rectangle(0.1)),
    flow("The same, drowned (307)", "LargeOrifices", "rectangle", 0.7, lambda: 0.61 * 2 * sqrt(2 * G * 0.3)),
    flow(
        "The same, free, with velocity of approach (302)",
        "LargeOrifices",
        "inFlume",
        -2,
        lambda: approached(lambda k: rectangle(-2, k), 4),
    ),
    flow(
        "Large round orifice (304)",
        "LargeOrifices",
        "circle",
        -2,
        lambda: 0.61 * sqrt(2 * G) * pi / 4 * (1 - 0.25 / 32),
        1e-3,
    ),
    flow("The same, part drowned", "LargeOrifices", "circle", 0.1, lambda: circle(0.1), 5e-4),
    draining("Draining a cistern (310)", "cistern", 0.01, lambda: 2 * 2 * (sqrt(3) - sqrt(0.01)) / HOLE),
    draining("Draining a hopper (308)", "hopper", 0.1, lambda: quad(lambda z: (0.5 + z) / (HOLE * sqrt(z)), 0.1, 3)[0]),
    flow("Rectangular weir (313)", "MeasuringWeirs", "fullWidth", -1, lambda: weir_flow(2, 0.3)),
    flow(
        "The same, two end contractions (314)",
        "MeasuringWeirs",
        "contracted",
        -1,
        lambda: weir_flow(2, 0.3) * (1 - 2 / 10 * 0.3 / 2),
    ),
    flow(
        "The same, with velocity of approach (313)",
        "MeasuringWeirs",
        "weirInFlume",
        -1,
        lambda: approached(lambda k: weir_flow(2, 0.3, approach=k), 1.2),
    ),
    flow("The same, drowned (316)", "MeasuringWeirs", "fullWidth", 0.2, lambda: weir_flow(2, 0.1, 0.2)),
    flow("Triangular notch (315)", "MeasuringWeirs", "notch", -1, lambda: notch_flow(0.6, 0.3), 1e-6),
    flow(
        "The same at 60°, with velocity of approach (315)",
        "MeasuringWeirs",
        "notchInFlume",
        -1,
        lambda: approached(lambda k: notch_flow(0.6 * tan(pi / 6), 0.3, k), 0.15),
        1e-6,
    ),
    flow(
        "Triangular notch, drowned",
        "MeasuringWeirs",
        "notch",
        0.2,
        lambda: 0.617 * opening_flow(lambda z: 2 * z, 0, 1, 0.3, 0.2),
        1e-6,
    ),
    Row(
        "Drowned weir in a river (316)",
        "rise of the water, m",
        source=None,
        ours=lambda: simulate("hydraulics/DrownedWeir.mo")["weir.inlet.H"][-1] - 1.5,
        reference=afflux,
        tolerance=1e-5,
    ),
]
