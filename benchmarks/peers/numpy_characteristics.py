"""Hammer.Elastic by the method of characteristics in NumPy: a tunnel, a throttled tank, a penstock and a valve."""

import math

import numpy as np

from benchmarks.peers.headrace import G

LAKE, SPEED, PORT, TANK, NOZZLE, STOP = 300.0, 1200.0, 1.5, 33.0, 0.264, 120.0


def valve_heads(reaches: int, closure: float) -> np.ndarray:
    """At every step. The penstock has so many reaches, and the tunnel six times as many. Both share one array."""
    joint, step = 6 * reaches, 600 / reaches / SPEED
    diameters = np.repeat([3.2, 2.4], [joint + 1, reaches + 1])
    areas = math.pi / 4 * diameters**2
    impedances = SPEED / (G * areas)
    resistances = np.repeat([0.014, 0.012], [joint + 1, reaches + 1]) * SPEED * step / (2 * G * diameters * areas**2)
    losses = np.append(0, np.cumsum(resistances[:-1] * (np.arange(len(areas) - 1) != joint)))
    flows = np.full(len(areas), math.sqrt(LAKE / (losses[-1] + 1 / (2 * G * NOZZLE**2))))
    heads, halves = LAKE - losses * flows**2, 0.5 / impedances[1:-1]
    tunnel, penstock, level, filling = float(impedances[0]), float(impedances[-1]), float(heads[joint]), 0.0
    both, found = 1 / (1 / tunnel + 1 / penstock), [heads[-1]]
    for k in range(1, round(STOP / step) + 1):
        push = (impedances - resistances * np.abs(flows)) * flows
        down, up = heads + push, heads - push
        heads[1:-1], flows[1:-1] = (down[:-2] + up[2:]) / 2, (down[:-2] - up[2:]) * halves
        flows[0], arriving, returning = (LAKE - up[1]) / tunnel, float(down[joint - 1]), float(up[joint + 2])
        # The tank's level takes a step of the trapezoidal rule.
        level += step / 2 * filling / TANK
        excess, slope = both * (arriving / tunnel + returning / penstock) - level, both + step / 2 / TANK
        filling = 2 * excess / (slope + math.sqrt(slope**2 + 4 * abs(excess) / (2 * G * PORT**2)))
        heads[joint] = heads[joint + 1] = head = level + excess - both * filling
        level += step / 2 * filling / TANK
        flows[joint], flows[joint + 1] = (arriving - head) / tunnel, (head - returning) / penstock
        valve, wave = G * (NOZZLE * min(max(1 - (k * step - 1) / closure, 0), 1)) ** 2, float(down[-2])
        flows[-1] = through = math.sqrt((penstock * valve) ** 2 + 2 * valve * wave) - penstock * valve
        heads[-1] = head = wave - penstock * through
        found.append(head)
    return np.array(found)
