"""The examples of modern plants."""

from functools import cache
from math import log10, pi, sqrt

import numpy as np
from scipy.integrate import quad
from scipy.optimize import brentq

from validation.references.motion import G, integrate, manning, piece, power, weir

WEIGHT = 1000 * G


def tunnel_loss(flow):
    return 5.74 * power(flow / 20, 2)


def tunnel_rate(flow, head):
    return G * 8 / 4000 * (100 - head - tunnel_loss(flow))


def colebrook_velocity(diameter, roughness, slope, viscosity=1.31e-6):
    """Colebrook's equation is explicit in the velocity once the slope is known."""
    scale = sqrt(2 * G * diameter * slope)
    return -2 * scale * log10(roughness / (3.7 * diameter) + 2.51 * viscosity / (diameter * scale))


@cache
def sloping_shaft():
    """A column of 16 m2 at 30 degrees, from level 60 up, shares each change of flow with the tunnel."""

    def rates(t, states):
        level, flow = states
        drawn, drawn_rate = (20 - 2 * t, -2) if t < 10 else (0, 0)
        tunnel, column = 4000 / (G * 8), 2 * (level - 60) / (G * 16)
        return (flow - drawn) / 32, (100 - level - tunnel_loss(flow) + column * drawn_rate) / (tunnel + column)

    return integrate(rates, {"shaft.level": 94.26, "tunnel.Q": 20}, 400, breaks=[10])


def cushion_head(level):
    return level + (94.26 - 10 + 10.33) * (3000 / (3000 - 400 * (level - 10))) ** 1.4 - 10.33


@cache
def air_cushion():
    return integrate(
        lambda _, y: (y[1] / 400, tunnel_rate(y[1], cushion_head(y[0]))), {"cavern.level": 10, "tunnel.Q": 20}, 400
    )


@cache
def brook_intake():
    upper, lower = manning(0.013, 2500, 8), manning(0.013, 1500, 8)

    def rates(_, states):
        shaft, tank, above, below = states
        return (
            (above - below + 2.5 - weir(1.84, 4, 106, shaft)) / (3 * sqrt(2)),
            below / 40,
            G * 8 / 2500 * (100 - shaft - upper * power(above, 2)),
            G * 8 / 1500 * (shaft - tank - lower * power(below, 2)),
        )

    shaft = 100 - upper * 17.5**2
    start = {"brook.level": shaft, "tank.level": shaft - lower * 400, "upper.Q": 17.5, "lower.Q": 20}
    return integrate(rates, start, 400)


def trapped_level():
    """The tank's level when the tunnel's flow first stops, behind an open valve that loses one velocity head."""

    def head(level, flow):
        return level + power(flow / 8, 2) / (2 * G)

    def stops(_, states):
        return states[1]

    stops.terminal = True
    start = [94.26 - head(0, 20), 20]
    return piece(lambda _, y: (y[1] / 32.8, tunnel_rate(y[1], head(*y))), start, (0, 200), stops).y[0, -1]


def rigid_closure_head(head, length, velocity, closure):
    """Allievi's limit for a rigid column behind a nozzle that closes evenly."""
    k = (length * velocity / (G * head * closure)) ** 2
    return head * (1 + k / 2 + sqrt(k + k * k / 4))


@cache
def constant_power():
    def drawn(level, load):
        return load * 34.291e6 / (0.9 * WEIGHT * (level + 100))

    level = brentq(lambda level: 100 - tunnel_loss(drawn(level, 1)) - level, 50, 100)
    return integrate(
        lambda _, y: ((y[1] - drawn(y[0], 0.9)) / 12.6, tunnel_rate(y[1], y[0])),
        {"tank.level": level, "tunnel.Q": drawn(level, 1)},
        1000,
    )


@cache
def governor():
    area = pi * 2.5**2 / 4
    penstock, rated = manning(0.011, 350, area), 34e6 / (0.9 * WEIGHT * 193)

    def torque(flow, head, speed):
        return 1.01 * flow / rated * (2 * sqrt(head / 193) - speed) - 0.01 * speed**2

    def rates(t, states):
        level, tunnel, flow, speed, integral, opening = states
        head = 193 * (flow / (rated * opening)) ** 2
        return (
            (tunnel - flow) / 32.8,
            tunnel_rate(tunnel, level),
            G * area / 350 * (level + 100 - head - penstock * flow**2),
            (torque(flow, head, speed) - (1 if t < 5 else 0.8) / speed) / 8,
            3 * (1 - speed) / 6,
            np.clip((integral + 3 * (1 - speed) - opening) / 0.2, -0.1, 0.1),
        )

    def net_head(flow):
        return 200 - tunnel_loss(flow) - penstock * flow**2

    flow = brentq(lambda flow: torque(flow, net_head(flow), 1) - 1, 1, 30)
    opening = flow / (rated * sqrt(net_head(flow) / 193))
    start = {"tank.level": 100 - tunnel_loss(flow), "tunnel.Q": flow, "turbine.Q": flow, "turbine.speed": 1}
    return integrate(rates, start | {"integral": opening, "turbine.opening": opening}, 300, breaks=[5])


def pump_cycle():
    """Time to fill the sump and empty it again, for a pump that starts and stops at once."""
    emptying = quad(lambda level: 6 / (0.06 * sqrt((16 - (2 - level)) / 4) - 0.02), -11, -9)[0]
    return 6 * 2 / 0.02 + emptying


@cache
def tailrace():
    loss = manning(0.014, 1800, 20) + 1 / (2 * G * 20**2)
    return integrate(
        lambda _, y: (-y[1] / 150, G * 20 / 1800 * (y[0] + 5 - loss * power(y[1], 2))),
        {"tank.level": -5 + loss * 40**2, "tailrace.Q": 40},
        400,
    )
