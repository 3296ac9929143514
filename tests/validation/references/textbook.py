"""The textbook's tanks, on the plant of its example 26 unless told otherwise."""

from dataclasses import dataclass
from functools import cache
from math import exp, log, sqrt

import numpy as np
from scipy.optimize import brentq

from validation.references.motion import G, integrate, orifice, power, weir


@dataclass(frozen=True)
class Tunnel:
    length: float = 4000
    area: float = 8
    discharge: float = 20
    loss: float = 5.74
    lake: float = 100

    def steady(self, flow):
        return self.lake - self.loss * power(flow / self.discharge, 2)

    def acceleration(self, flow, head):
        return G * self.area / self.length * (self.steady(flow) - head)


PLAIN = Tunnel()
UNEVEN = Tunnel(length=4200)  # With Vogt's factor of 1.05 on the inertia.
WIDE = Tunnel(1164, 18.1, 60, 2.538)


def extreme(tunnel, area, n):
    """Formulas 820-822: the n-th extreme after a trip, as a height above the lake."""
    m = 2 * G * area * tunnel.area * tunnel.loss / (tunnel.length * tunnel.discharge**2)
    excess = m * tunnel.loss
    for _ in range(n):
        u = brentq(lambda u, excess=excess: -u - log(1 - u) - excess, 0, 1 - 1e-15, xtol=1e-15)
        excess = u - log(1 + u)
    return u / m * (-1) ** (n + 1)


def creep(first, damping, frequency, t):
    """Formula 802 from rest, with too much friction to swing."""
    spread = sqrt(damping**2 - frequency**2)
    return first * exp(-damping * t) * (np.cosh(spread * t) + damping / spread * np.sinh(spread * t))


def swing_between_tanks(m, last):
    """Formula 808: the size of the next extreme difference in level."""
    return brentq(lambda z: (1 - m * z) * exp(m * z) - (1 + m * last) * exp(-m * last), 0, last)


@cache
def shaft(tunnel, area, before, after, port=np.inf, crest=np.inf, stop=600):
    """A tank, perhaps behind a port of that effective area, perhaps spilling over example 31's weir."""

    def rates(t, states):
        flow, level = states
        head = level + power((flow - after) / port, 2) / (2 * G)
        return tunnel.acceleration(flow, head), (flow - after - weir(1.85, 4, crest, level)) / area

    return integrate(rates, {"tunnel.Q": before, "tank.level": tunnel.steady(before)}, stop)


@cache
def gallery(before, after, tunnel=UNEVEN, floor=110):
    def rates(t, states):
        flow, level = states
        return tunnel.acceleration(flow, level), (flow - after) / (16 if level < floor else 160)

    return integrate(rates, {"tunnel.Q": before, "tank.level": tunnel.steady(before)}, 600, tolerance=1e-10)


@cache
def weir_chamber(before, after):
    def rates(t, states):
        flow, level, chamber = states
        filling = weir(1.85, 6, 112, level, chamber) + orifice(0.3, max(level, 110) - max(chamber, 110))
        return UNEVEN.acceleration(flow, level), (flow - after - filling) / 16, filling / 160

    return integrate(rates, {"tunnel.Q": before, "shaft.level": UNEVEN.steady(before), "chamber.level": 110}, 900)


def ports(riser, chamber):
    return orifice(1, riser - chamber)


def slit(riser, chamber):
    """Torricelli's law summed over the slit: the drowned part, then the free part above it."""
    low, high = sorted([max(riser - 75, 0), max(chamber - 75, 0)])
    flow = 0.6 * 0.045 * sqrt(2 * G) * (low * sqrt(high - low) + 2 / 3 * (high - low) ** 1.5)
    return flow if riser > chamber else -flow


@cache
def differential(opening, before, after):
    def rates(t, states):
        flow, riser, chamber = states
        filling = opening(riser, chamber) + weir(1.838, 7.1, 115.17, riser, chamber)
        return PLAIN.acceleration(flow, riser), (flow - after - filling) / 4, filling / 28.8

    level = PLAIN.steady(before)
    return integrate(rates, {"tunnel.Q": before, "riser.level": level, "chamber.level": level}, 600)


@cache
def improved(lake, before, after):
    tunnel = Tunnel(lake=lake)
    # Each chamber's floor, roof, area and the effective area of its port; the air shafts are 0.5 m2.
    chambers = {"upper": (98, 200, 381, 0.3), "middle": (84, 87, 60, 0.6), "lower": (73.57, 76.57, 246, 1.2)}
    shapes = [
        ([floor, roof, 300], np.cumsum([0, area * (roof - floor), 0.5 * (300 - roof)]))
        for floor, roof, area, _ in chambers.values()
    ]

    def rates(t, states):
        flow, riser, *volumes = states
        levels = [np.interp(volume, held, heights) for volume, (heights, held) in zip(volumes, shapes, strict=True)]
        filling = [
            orifice(port, max(riser, floor) - level)
            for level, (floor, _, _, port) in zip(levels, chambers.values(), strict=True)
        ]
        filling[0] += weir(1.84, 8, 102, riser, levels[0])
        return tunnel.acceleration(flow, riser), (flow - after - sum(filling)) / 12.56, *filling

    level = tunnel.steady(before)
    volumes = {f"{name}.volume": np.interp(level, *shape) for name, shape in zip(chambers, shapes, strict=True)}
    return integrate(rates, {"tunnel.Q": before, "riser.level": level, **volumes}, 900, method="BDF")


@cache
def governed(area):
    """Example 26 at constant power, after a load of 1.01 drops to 1."""
    flow_times_head = 34.2908e6 / (0.9 * 1000 * G)

    def rates(t, states):
        flow, level = states
        return PLAIN.acceleration(flow, level), (flow - flow_times_head / (level + 100)) / area

    flow = brentq(lambda flow: flow * (PLAIN.steady(flow) + 100) - 1.01 * flow_times_head, 10, 30)
    return integrate(rates, {"tunnel.Q": flow, "tank.level": PLAIN.steady(flow)}, 1200, tolerance=1e-10)
