"""Shafts on an underground floodway.

Conference paper II-151 (Waseda University and others) finds that leaving out the inertia of the water in the shafts
makes the period too short. It prints no sizes, so the models in `examples/floodway` assume them. Levels are heights
above the still water. The periods are those of the slowest small swing without friction, against the eigenvalues of
each formula. Formulas 8 and 5 both lengthen it. The paper finds the two nearly alike; here formula 8 overshoots,
because it counts the middle shaft's water in both tunnels, though in this swing the flow passes under it.
"""

from functools import partial

from validation import Row, simulate
from validation.references import floodway
from validation.runs import Case, period

EXAMPLES = {7: "NoInertia", 8: "LengthenedTunnels", 5: "InFull"}


def free_period(formula):
    shape = floodway.slowest_mode(formula)[1]
    parameters = {"n": 0} | {f"{table}.flows": [0, 0, 0, 0] for table in ("first", "second", "pumps")}
    parameters |= {f"shaft[{i}].initialLevel": 45 + 0.2 * float(share) for i, share in enumerate(shape, 1)}
    run = simulate(f"floodway/{EXAMPLES[formula]}.mo", stop=120, interval=0.1, parameters=parameters)
    return period(run, "shaft[1].level", 45)


def rows(formula, name):
    case = Case(f"Formula {formula}, `{name}`", f"floodway/{name}.mo", partial(floodway.storm, formula), lake=45)
    return [
        Row(
            case.name,
            "period, s",
            source=None,
            ours=partial(free_period, formula),
            reference=lambda: floodway.slowest_mode(formula)[0],
            tolerance=0.02,
        ),
        case.row("max", "shaft[1].level"),
        case.row("final", "shaft[3].level"),
    ]


ROWS = [row for formula, name in EXAMPLES.items() for row in rows(formula, name)]
