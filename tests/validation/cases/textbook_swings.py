"""U-tubes and two tanks.

The source of this section and the next two is chapter 20 of a Japanese hydraulics textbook of the 1930s. Its formulas
are numbered 796 to 865 and its worked examples 26 to 36. It takes g as 9.8 m/s², and we take 9.80665. These first
cases have closed forms and no printed figures; the models are in `examples/textbook`.
"""

from math import exp, pi, sin, sqrt

from validation import Row, simulate
from validation.references.motion import G
from validation.references.textbook import creep, swing_between_tanks
from validation.runs import period, turning_points

TOGETHER = 20 * 10 / (20 + 10)  # The area of one tank that swings as the two do.
FREQUENCY = sqrt(G / (200 * TOGETHER))
DAMPING = G * 0.3 / (2 * 200)
DAMPED_PERIOD = 2 * pi / sqrt(FREQUENCY**2 - DAMPING**2)
FRICTION = 2 * G * 0.3 * TOGETHER / 200  # The m of formula 806.


def run(name):
    return simulate(f"textbook/{name}.mo", interval=0.01 if "UTube" in name else 0.2)


def closed_form(case, quantity, ours, value):
    return Row(case, quantity, source=None, ours=ours, reference=lambda: value, tolerance=2e-4 * abs(value))


ROWS = [
    closed_form("`UTube` (798)", "period, s", lambda: period(run("UTube"), "left.level"), 2 * pi * sqrt(3 / (2 * G))),
    closed_form(
        "`InclinedUTube`",
        "period, s",
        lambda: period(run("InclinedUTube"), "left.level"),
        2 * pi * sqrt(3 / (G * (sin(pi / 6) + sin(pi / 3)))),
    ),
    closed_form("`TwoTanks` (800)", "period, s", lambda: period(run("TwoTanks"), "difference"), 2 * pi / FREQUENCY),
    closed_form(
        "`TwoTanks` (800)", "highest `second.level`, m", lambda: run("TwoTanks").extremes("second.level").max, 2
    ),
    closed_form(
        "`TwoTanksLinear` (804)", "period, s", lambda: period(run("TwoTanksLinear"), "difference"), DAMPED_PERIOD
    ),
    closed_form(
        "`TwoTanksLinear` (803)",
        "lowest `difference`, m",
        lambda: run("TwoTanksLinear").extremes("difference").min,
        -3 * exp(-DAMPING * DAMPED_PERIOD / 2),
    ),
    closed_form(
        "`TwoTanksLinear` with a loss of 5 m, too much to swing (802)",
        "`difference` after 60 s, m",
        lambda: simulate("textbook/TwoTanksLinear.mo", stop=60, parameters={"pipe.friction.loss": 5})["difference"][-1],
        creep(3, G * 5 / (2 * 200), FREQUENCY, 60),
    ),
    closed_form(
        "`TwoTanksQuadratic` (808)",
        "lowest `difference`, m",
        lambda: run("TwoTanksQuadratic").extremes("difference").min,
        -swing_between_tanks(FRICTION, 3),
    ),
    closed_form(
        "`TwoTanksQuadratic` (808)",
        "the peak after that, m",
        lambda: turning_points(run("TwoTanksQuadratic"), "difference")[1],
        swing_between_tanks(FRICTION, swing_between_tanks(FRICTION, 3)),
    ),
]
