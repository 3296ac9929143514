"""The hydraulics textbook: pipes.

Losses are in velocity heads. The source works in feet, and its friction factor is a quarter of Darcy's.
"""

from math import pi, sin, sqrt

from validation import Row, simulate
from validation.references import hydraulics
from validation.references.hydraulics import FOOT
from validation.references.motion import G


def loss(case, name, source, reference, *, area=0.2, parameters=None, reason=""):
    def ours():
        run = simulate("hydraulics/LocalLosses.mo", parameters=parameters)
        return abs(run[f"{name}.headLoss"][-1]) * 2 * G / (0.5 / area) ** 2

    options = {"tolerance": 1e-4, "reason": reason, "read_back": source == reference}
    return Row(case, "loss", source=source, ours=ours, reference=lambda: reference, **options)


def diaphragm(case, ratio, contraction, source, *, at_entrance=False, reason=""):
    parameters = {"diaphragm.holeArea": 0.2 * ratio} | ({"diaphragm.atEntrance": True} if at_entrance else {})
    return loss(case, "diaphragm", source, (1 / (contraction * ratio) - 1) ** 2, parameters=parameters, reason=reason)


def valve(case, name, opening, source):
    def ours():
        run = simulate("hydraulics/PipeValves.mo", parameters={"openings": [opening, 0]})
        return 2 * G * (0.1 / run.extremes(f"{name}.Q").initial) ** 2

    return Row(
        case, "loss", source=source, ours=ours, reference=lambda: source, tolerance=1e-4 * source, read_back=True
    )


def friction(case, name, reference, tolerance):
    def ours():
        return simulate("hydraulics/FrictionLaws.mo")[f"{name}.v"][-1]

    return Row(case, "velocity, m/s", source=None, ours=ours, reference=reference, tolerance=tolerance)


def fork(case, east):
    pipes = [(1000, 0.5, 0.02), (600, 0.3, 0.022), (900, 0.35, 0.021)]
    return Row(
        case,
        "flow to the east, m³/s",
        source=None,
        ours=lambda: simulate("hydraulics/BranchingPipes.mo", parameters={"east.level": east})["toEast.Q"][-1],
        reference=lambda: hydraulics.pipe_flow(*pipes[1], hydraulics.fork_head([50, east, 20], pipes) - east),
        tolerance=1e-6,
    )


def greatest_horsepower():
    """Formula 335, in pounds, feet and minutes, at the flow that loses a third of the head."""
    flow = hydraulics.pipe_flow(500, 0.4, 0.02, 30)
    return 62.428 * (60 * flow / FOOT**3) * (60 / FOOT) / 33000


REVERSED = {"supply.flows": [-0.5]}
ROWS = [
    loss("Square-edged entrance (321)", "entrance", 0.505, 0.505),
    loss("Bell-mouthed entrance (321)", "entrance", 0.08, 0.08, parameters={"entrance.bellMouth": True}),
    loss("Expansion to twice the area (322)", "expansion", None, (1 - 1 / 2) ** 2),
    loss("The same, flow reversed (323)", "expansion", 0.221, 0.221, parameters=REVERSED),
    loss("Contraction to half the area (323)", "contraction", 0.221, 0.221),
    loss("The same, flow reversed (322)", "contraction", None, (1 - 1 / 2) ** 2, parameters=REVERSED),
    diaphragm("Diaphragm, 0.1 of the area (324)", 0.1, 0.624, 225.9),
    diaphragm(
        "Diaphragm, 0.3 of the area (324)",
        0.3,
        0.643,
        30.83,
        reason="The printed entry contradicts the table's own formula and contraction",
    ),
    diaphragm("Diaphragm, 0.7 of the area (324)", 0.7, 0.755, 0.797),
    diaphragm("Diaphragm at an entrance, 0.5 of the area (324)", 0.5, 0.607, 5.256, at_entrance=True),
    loss("Elbow of 90° (325)", "elbow", None, 0.9457 * sin(pi / 4) ** 2 + 2.047 * sin(pi / 4) ** 4),
    loss("Bend, radius of one diameter (326)", "bend", None, 0.131 + 1.847 * 0.5**3.5, area=pi / 16),
    loss(
        "The same in a square duct (326)",
        "bend",
        None,
        0.124 + 3.104 * 0.5**3.5,
        area=0.25,
        parameters={"bend.rectangular": True},
    ),
    valve("Sluice in a duct, 0.1 open (327)", "sluice", 0.1, 193),
    valve("Sluice in a duct, half open", "sluice", 0.5, 4.02),
    valve("Gate valve, half open", "gate", 0.5, 2.06),
    valve("Gate valve, 7/8 open", "gate", 7 / 8, 0.07),
    valve("Cock at 20°", "cock", 1 - 20 / 82, 1.56),
    valve("Cock at 60°", "cock", 1 - 60 / 82, 206),
    valve("Butterfly valve at 10°", "butterfly", 1 - 10 / 90, 0.52),
    valve("Butterfly valve at 45°", "butterfly", 0.5, 18.7),
    friction(
        "Darcy, new cast iron (318)",
        "darcy",
        lambda: hydraulics.fanning_velocity(hydraulics.darcy_factor(1), 0.25, 0.002),
        1e-6,
    ),
    friction("Chézy (334)", "chezy", lambda: 60 * sqrt(0.25 * 0.002), 1e-6),
    friction(
        "Bazin's earlier formula, brick (338)",
        "bazinEarly",
        lambda: hydraulics.fanning_velocity(0.00401 * (1 + 0.23 * FOOT / 0.25), 0.25, 0.002),
        5e-4,
    ),
    friction("Bazin's later formula, brick (339)", "bazin", lambda: hydraulics.bazin_velocity(0.29, 0.25, 0.002), 5e-3),
    friction("Kutter, brick (340)", "kutter", lambda: hydraulics.kutter_velocity(0.013, 0.25, 0.002), 1e-3),
    Row(
        "A main between two reservoirs (333)",
        "velocity, m/s",
        source=None,
        ours=lambda: simulate("hydraulics/TwoReservoirs.mo")["main.v"][-1],
        reference=lambda: sqrt(2 * G * 10 / (1 + hydraulics.darcy_factor(0.3) * 300 / 0.075 + 0.505)),
        tolerance=1e-6,
    ),
    fork("Branching pipes (336)", 30),
    fork("The same, one branch reversed", 48),
    Row(
        "Water power (335)",
        "greatest power, hp",
        source=None,
        ours=lambda: simulate("hydraulics/WaterPower.mo").extremes("power").max / 745.7,
        reference=greatest_horsepower,
        tolerance=0.05,
    ),
]
