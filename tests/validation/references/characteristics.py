"""Waves by the method of characteristics, on the plants of WaterHammer.mo and HeadraceCanal.mo."""

from functools import cache
from math import pi, sqrt

import numpy as np
from scipy.integrate import solve_ivp

from validation.references.motion import G

LAKE, LENGTH, SPEED, AREA, NOZZLE = 200, 1000, 1000, pi / 4, 0.016


@cache
def water_hammer(f=0.015, closure=1.0, reaches=200):
    """Times, and the head at the valve, which closes evenly from 0.5 s on."""
    impedance, resistance = SPEED / (G * AREA), f * LENGTH / reaches / (2 * G * AREA**2)
    flow = np.full(reaches + 1, sqrt(LAKE / (reaches * resistance + 1 / (2 * G * NOZZLE**2))))
    head = LAKE - resistance * flow**2 * np.arange(reaches + 1)
    times = np.linspace(0, 10, 10 * reaches * SPEED // LENGTH + 1)
    at_valve = [head[-1]]
    for time in times[1:]:
        push = (impedance - resistance * abs(flow)) * flow
        down, up = (head + push)[:-1], (head - push)[1:]
        valve = G * (NOZZLE * np.clip(1 - (time - 0.5) / closure, 0, 1)) ** 2
        through = sqrt((impedance * valve) ** 2 + 2 * valve * down[-1]) - impedance * valve
        flow = np.r_[(LAKE - up[0]) / impedance, (down[:-1] - up[1:]) / (2 * impedance), through]
        head = np.r_[LAKE, (down[:-1] + up[1:]) / 2, down[-1] - impedance * through]
        at_valve.append(head[-1])
    return times, np.array(at_valve)


@cache
def canal_surge(reaches=600):
    """The level at the end of a rectangular canal, by the invariants v + 2c and v - 2c."""
    x, slope, width = np.linspace(0, 1500, reaches + 1), 0.3 / 1500, 10

    def friction(depth, v):
        return 0.015**2 * v * abs(v) * ((width + 2 * depth) / (width * depth)) ** (4 / 3)

    def steady(_, depth):
        v = 25 / (width * depth)
        return (slope - friction(depth, v)) / (1 - v**2 / (G * depth))

    depth = solve_ivp(steady, (0, 1500), [3.0], t_eval=x, rtol=1e-9).y[0]
    v, c, step = 25 / (width * depth), np.sqrt(G * depth), x[1] / 6.6
    at_end = [depth[-1]]
    for time in np.arange(step, 1200, step):
        gain = step * G * (slope - friction(c**2 / G, v))
        down = np.interp(x - (v + c) * step, x, v + 2 * c + gain)
        up = np.interp(x - (v - c) * step, x, v - 2 * c + gain)
        up[-1] = 2 * G * max(25 - 25 * time / 60, 0) / (width * c[-1] ** 2) - down[-1]
        down[0] = up[0] + 4 * sqrt(G * 3)
        v, c = (down + up) / 2, (down - up) / 4
        at_end.append(c[-1] ** 2 / G)
    return 49.7 + np.array(at_end)
