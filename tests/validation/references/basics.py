"""The examples in examples/basics that come from no source."""

from functools import cache

import numpy as np
from scipy.optimize import brentq

from validation.references.motion import G, integrate, manning, piece, power
from validation.references.textbook import PLAIN, extreme


@cache
def branch():
    lengths, areas = np.array([2500, 1200, 1500]), np.array([5, 3, 8])
    losses = np.array(list(map(manning, [0.013, 0.015, 0.013], lengths, areas))) + [0.5, 0.5, 1] / (2 * G * areas**2)
    mobility = G * areas / lengths

    def rates(t, states):
        left, right, level = states
        flows = np.array([left, right, -left - right])  # Each toward the junction.
        heads = [100, 99.5, level] - losses * flows * abs(flows)
        push = mobility * (heads - np.average(heads, weights=mobility))
        return push[0], push[1], (left + right - np.interp(t, [5, 15], [20, 0])) / 40

    left = brentq(lambda flow: 0.5 - losses[0] * flow**2 + losses[1] * (20 - flow) ** 2, 0, 20)
    level = 100 - losses[0] * left**2 - losses[2] * 20**2
    return integrate(rates, {"left.Q": left, "right.Q": 20 - left, "tank.level": level}, 600, breaks=[5, 15])


@cache
def chain():
    loss = manning(0.0125, 400, 8)

    def rates(t, states):
        flows, levels = states[:10], states[10:]
        onward = np.append(flows[1:], np.interp(t, [0, 10], [5, 0]))
        return *(G * 8 / 400 * (-np.diff(levels, prepend=100) - loss * flows * abs(flows))), *((flows - onward) / 30)

    start = {f"reach[{i}].Q": 5 for i in range(1, 11)}
    return integrate(rates, start | {f"shaft[{i}].level": 100 - i * loss * 25 for i in range(1, 11)}, 600, breaks=[10])


@cache
def second_step():
    def rates(load):
        return lambda t, s: (G * 8 / 4000 * (100 - s[1] - 5.74 * power(s[0] / 20, 1.85)), (s[0] - load) / 32.8)

    def slowest(t, states):
        return rates(15)(t, states)[0] if t > 1 else 1

    slowest.direction = 1
    instant = piece(rates(15), [0, 100], (0, 600), slowest).t_events[0][0]
    start = {"tunnel.Q": 0, "tank.level": 100}
    return integrate(lambda t, states: rates(20 if t > instant else 15)(t, states), start, 600, breaks=[instant])


@cache
def air_pocket():
    def rates(t, states):
        flow, level = states
        pressure = (94.26 - 10 + 10.3) * (2000 / (2000 - 300 * (level - 10))) ** 1.4
        return PLAIN.acceleration(flow, level + pressure - 10.3), flow / 300

    return integrate(rates, {"tunnel.Q": 20, "cavern.level": 10}, 600)


@cache
def one_way_throttle():
    """Example 34's port, with half the coefficient for water that leaves the tank."""

    def rates(t, states):
        flow, level = states
        return PLAIN.acceleration(flow, level + power(flow / (1 if flow > 0 else 0.5), 2) / (2 * G)), flow / 32.8

    return integrate(rates, {"tunnel.Q": 20, "tank.level": 94.26}, 600)


def least_area(upsurge):
    return brentq(lambda area: extreme(PLAIN, area, 1) - upsurge, 10, 1000)
