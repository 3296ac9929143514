"""The core components.

The models of `examples/basics` that the textbook's tanks do not cover. Levels are heights above the lake, but for
the cavern's.
"""

from dataclasses import replace
from functools import partial

import surgelang
from validation import EXAMPLES, Row
from validation.references import basics, floodway
from validation.runs import Case

ONE_STORM = (((10, 40, 200, 260), (0, 40, 40, 0)), ((10, 40), (0, 0)), floodway.TABLES[2])


def case(name, reference, lake=100):
    return Case(f"`{name}`", f"basics/{name}.mo", reference, lake=lake)


BRANCH = case("Branch", basics.branch)
CHAIN = case("Chain", basics.chain)
RISERS = case("Floodway", partial(floodway.storm, 5, ONE_STORM, shaft_terms=False), lake=45)
ONE_WAY = replace(
    case("ThrottledTank", basics.one_way_throttle),
    name="`ThrottledTank` with `CdReverse = 0.5`",
    parameters={"port.CdReverse": 0.5},
)

ROWS = [
    BRANCH.row("initial", "right.Q"),
    BRANCH.row("max", "tank.level"),
    BRANCH.row("min", "right.Q"),
    CHAIN.row("max", "shaft[10].level"),
    CHAIN.row("final", "shaft[5].level"),
    RISERS.row("max", "shaft[1].level"),
    RISERS.row("final", "shaft[3].level"),
    ONE_WAY.row("final", "tank.level"),
    case("SecondStep", basics.second_step).row("min", "tank.level"),
    case("OwnComponent", basics.air_pocket, lake=0).row("max", "cavern.level", tolerance=2e-4),
    Row(
        "`SizeSimple`",
        "least area for an upsurge of 15 m, m²",
        source=None,
        ours=lambda: surgelang.size(EXAMPLES / "basics/SizeSimple.mop").parameters["area"],
        reference=partial(basics.least_area, 15),
        tolerance=0.02,
    ),
]
