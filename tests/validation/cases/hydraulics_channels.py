"""The hydraulics textbook: open channels.

The source's formulas for the velocity profile and the backwater curve are for a wide river; the examples make it 2 km.
"""

from functools import cache
from math import pi, sin, sqrt, tan

from scipy.optimize import brentq

import surgelang
from validation import EXAMPLES, Row, simulate
from validation.references import hydraulics
from validation.references.hydraulics import FOOT
from validation.references.motion import G

A = 45 / sqrt(FOOT)  # Chezy's coefficient in feet


def normal_depth():
    def carried(depth):
        area, radius = hydraulics.trapezoid(depth, 4, 1.5)
        return area * hydraulics.kutter_velocity(0.025, radius, 0.0005)

    return brentq(lambda depth: carried(depth) - 20, 0.1, 10)


def velocity(point):
    return simulate("hydraulics/VelocityProfile.mo")[f"velocities[{point}]"][-1]


def estimate(case, quantity, name, reference):
    def ours():
        return simulate("hydraulics/VelocityProfile.mo")[name][-1]

    return Row(case, quantity, source=None, ours=ours, reference=lambda: reference, tolerance=1e-4 * reference)


def backwater(distance):
    normal = (1.85**2 / (45**2 * 0.0005)) ** (1 / 3)
    return Row(
        "Backwater curve (356)",
        f"depth {distance} m above the dam, m",
        source=None,
        ours=lambda: simulate("hydraulics/Backwater.mo")[f"river.depths[{21 - distance // 200}]"][-1],
        reference=lambda: hydraulics.backwater_depth(distance, 3, normal, 0.0005, 45, 1.1),
        tolerance=2e-3,
    )


@cache
def best_trapezoid():
    return surgelang.size(EXAMPLES / "hydraulics/BestTrapezoid.mop").parameters


def best_depth():
    """Formula 342 gives the area of the best section at each depth, and its hydraulic radius is half that depth."""
    shape = (2 - sin(pi / 4)) / sin(pi / 4)
    return brentq(lambda depth: shape * depth**2 * (depth / 2) ** (2 / 3) * sqrt(0.0005) / 0.015 - 20, 0.1, 10)


ROWS = [
    Row(
        "Uniform flow in a trapezoid, by Kutter (340, 341)",
        "depth, m",
        source=None,
        ours=lambda: simulate("hydraulics/NormalDepth.mo")["canal.depth"][-1],
        reference=normal_depth,
        tolerance=1e-3,
    ),
    Row(
        "Velocity profile (349)",
        "surface less bed velocity, m/s",
        source=None,
        ours=lambda: velocity(1) - velocity(11),
        reference=lambda: FOOT * 36.3 * sqrt(2 / FOOT * 0.0004),
        tolerance=1e-3,
    ),
    Row(
        "Velocity profile (341, 347)",
        "mean from the surface and bed velocities, m/s",
        source=None,
        ours=lambda: (2 * velocity(1) + velocity(11)) / 3,
        reference=lambda: 45 * sqrt(hydraulics.trapezoid(2, 2000, 0)[1] * 0.0004),
        tolerance=1e-6,
    ),
    estimate("Mean from the surface velocity (350)", "velocity, m/s", "fromFloat", 1.5 * A / (A + 25.4)),
    estimate("Mean from the bed velocity (351)", "velocity, m/s", "beforeScour", 0.6 * A / (A - 10.87)),
    estimate("Least slope for a jump (357)", "slope", "steep", (2 * G / 45**2) / (2 * 1.1)),
    backwater(1000),
    backwater(2000),
    backwater(4000),
    Row(
        "Bidone's jump (358)",
        "depth after it, m",
        source=0.172,
        ours=lambda: simulate("hydraulics/HydraulicJump.mo")["after"][-1],
        reference=lambda: brentq(lambda h: h * (h + 0.064) / 2 - 1.1 * 0.064 * 1.69**2 / G, 0.064, 1),
        tolerance=1e-6,
    ),
    Row(
        "Best trapezoid, banks at 45° (342)",
        "depth, m",
        source=None,
        ours=lambda: best_trapezoid()["depth"],
        reference=best_depth,
        tolerance=5e-3,
    ),
    Row(
        "Best trapezoid, banks at 45° (342)",
        "width of the bed, m",
        source=None,
        ours=lambda: best_trapezoid()["width"],
        reference=lambda: 2 * best_depth() * tan(pi / 8),
        tolerance=1e-2,
    ),
]
