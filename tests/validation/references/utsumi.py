"""Utsumi's equations 1-4, and his siphons switched by SciPy's own event location."""

from functools import cache
from math import pi

import numpy as np

from validation.references.motion import G, Motion, integrate, manning, orifice, piece, power, weir

TUNNEL_LOSS = manning(0.014, 4000, 32) + 1 / (2 * G * 32**2)
LINK_LOSS = manning(0.014, 50, 6) + 1.5 / (2 * G * 6**2)
STEADY_FALL = TUNNEL_LOSS * 80**2


def works_start(forebay):
    return {"tunnel.Q": 80, "riser.level": forebay - STEADY_FALL, "tank.level": forebay - STEADY_FALL, "link.Q": 0}


def works(forebay, flow, riser, tank, link):
    spilled = weir(1.84, 15, 4, riser, tank)
    return (
        G * 32 / 4000 * (forebay - riser - TUNNEL_LOSS * power(flow, 2)),
        (flow - link - spilled) / (pi * 100),
        (link + spilled) / (1100 + 500 * (tank + 7) / 14),
        G * 6 / 50 * (riser - tank - LINK_LOSS * power(link, 2)),
    )


@cache
def riser_and_tank():
    return integrate(lambda t, states: works(0, *states), works_start(0), 1200)


@cache
def as_published():
    def rates(t, states):
        flow, riser, tank, _ = states
        return works(0, flow, riser, tank, power((riser - tank) / LINK_LOSS, 0.5))

    return integrate(rates, works_start(0), 1200)


def siphon_flow(level, crest, fullness):
    over_crest = weir(1.84, 2.5, crest, level) - weir(1.84, 2.5, crest + 1.25, level)
    return fullness * orifice(0.7 * 2.5 * 1.25, level + 7) + (1 - fullness) * over_crest


def crossing(level, direction):
    def event(t, states):
        return states[0] - level

    event.terminal, event.direction = True, direction
    return event


def forebay(count, supply, others, stop, breaks=()):
    """`supply(t, level, other states)` gives the flow into the forebay and the rates of the `others`."""
    crests, primed = 0.05 * np.arange(count), np.zeros(count, bool)

    def rates(t, states):
        level, fullness = states[0], states[1 : count + 1]
        inflow, other_rates = supply(t, level, states[count + 1 :])
        shed = sum(siphon_flow(level, *siphon) for siphon in zip(crests, fullness, strict=True))
        return (inflow - shed) / 625, *(primed - fullness) / 5, *other_rates

    start = {"forebay.level": -0.1, **{f"siphon[{i + 1}].fullness": 0 for i in range(count)}, **others}
    now, states, pieces = 0, list(start.values()), []
    while now < stop:
        events = [crossing(c - 0.4, -1) if on else crossing(c, 1) for c, on in zip(crests, primed, strict=True)]
        pieces.append(piece(rates, states, (now, min(t for t in [*breaks, stop] if t > now)), events, 1e-9))
        primed ^= [len(instants) > 0 for instants in pieces[-1].t_events]
        now, states = pieces[-1].t[-1], pieces[-1].y[:, -1]
    return Motion(start, pieces)


@cache
def one_siphon():
    return forebay(1, lambda t, level, _: (5, ()), {}, 300)


@cache
def bank():
    times, flows = [0, 150, 200, 250], [0, 115, 115, 0]
    return forebay(5, lambda t, level, _: (np.interp(t, times, flows), ()), {}, 300, times)


@cache
def whole_plant():
    return forebay(5, lambda t, level, states: (80 - states[0], works(level, *states)), works_start(-0.1), 600)
