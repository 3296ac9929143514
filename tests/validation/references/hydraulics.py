"""The hydraulics textbook's formulas 295-358. Those with dimensional constants are worked in feet, as printed."""

from math import atan, log, pi, sqrt

from scipy.integrate import quad
from scipy.optimize import brentq

from validation.references.motion import G, power

FOOT = 0.3048


def opening_flow(width_at, bottom, top, high, low, approach=0.0):
    """Formulas 299 and 306, strip by strip: what an ideal opening passes between the levels high and low."""

    def strip(z):
        return width_at(z) * sqrt(2 * G * (high + approach - max(z, low)))

    edges = sorted({bottom, min(max(low, bottom), top), min(high, top)})
    return sum(quad(strip, a, b)[0] for a, b in zip(edges, edges[1:], strict=False))


def approached(flow_at, approach_area):
    """The flow that agrees with its own velocity head of approach."""
    return brentq(lambda flow: flow_at((flow / approach_area) ** 2 / (2 * G)) - flow, 0, 10 * approach_area)


def weir_flow(width, fall, drowned=0.0, approach=0.0):
    """Formulas 313 and 316."""
    energy = fall + approach
    return 0.622 * sqrt(2 * G) * width * (2 / 3 * (energy**1.5 - approach**1.5) + drowned * sqrt(energy))


def notch_flow(width, depth, approach=0.0):
    """Formula 315; the width is that of the water surface."""
    bracket = 2 * (approach + depth) ** 2.5 - approach**1.5 * (5 * depth + 2 * approach)
    return 2 / 15 * 0.617 * sqrt(2 * G) * width / depth * bracket


def fanning_velocity(factor, radius, slope):
    """Formula 341."""
    return sqrt(2 * G * radius * slope / factor)


def darcy_factor(diameter):
    """Formula 318, for new cast iron."""
    return 0.005 * (1 + 1 / (12 * diameter / FOOT))


def bazin_velocity(a, radius, slope):
    """Formula 339."""
    m = radius / FOOT
    return FOOT * 158 * sqrt(m) / (sqrt(m) + a) * sqrt(m * slope)


def kutter_velocity(a, radius, slope):
    """Formula 340."""
    m = radius / FOOT
    return FOOT * (41.6 + 1.811 / a + 0.00281 / slope) / (1 + (41.6 + 0.00281 / slope) * a / sqrt(m)) * sqrt(m * slope)


def fork_head(levels, pipes):
    """Formula 336: the head at which the flows from reservoirs through pipes (length, diameter, Darcy's f) balance."""

    def surplus(head):
        return sum(pipe_flow(*pipe, level - head) for level, pipe in zip(levels, pipes, strict=True))

    return brentq(surplus, min(levels), max(levels))


def pipe_flow(length, diameter, f, drop):
    return pi * diameter**2 / 4 * power(2 * G * drop * diameter / (f * length), 0.5)


def trapezoid(depth, width, side):
    """Area and hydraulic radius."""
    area = depth * (width + side * depth)
    return area, area / (width + 2 * depth * sqrt(1 + side**2))


def backwater_depth(distance, at_dam, normal, slope, chezy, alpha):
    """Formula 356: the depth of a wide river at a distance upstream of a dam."""

    def phi(depth):
        x = depth / normal
        return log((x * x + x + 1) / (x - 1) ** 2) / 6 - atan(sqrt(3) / (2 * x + 1)) / sqrt(3)

    def reach(depth):
        return (at_dam - depth + normal * (1 - alpha * slope * chezy**2 / G) * (phi(depth) - phi(at_dam))) / slope

    return brentq(lambda depth: reach(depth) - distance, normal * (1 + 1e-9), at_dam)
