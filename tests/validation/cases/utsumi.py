"""Utsumi's riser, tank and siphons.

K. Utsumi's paper of 1943 on a surge tank for a run-of-river plant: there is no reservoir, and the surplus water
leaves by five siphons 4 km upstream of a differential tank. Few dimensions and no results survive in our copy, so the
models in `examples/utsumi` assume the rest. Levels are heights above the lowest siphon's crest.
"""

from functools import partial

from validation import Row, simulate
from validation.references import utsumi
from validation.runs import Case, crossings


def case(name, reference):
    return Case(f"`{name}`", f"utsumi/{name}.mo", reference)


def half_full(example, reference, siphon, quantity, crossing):
    def instant(solution):
        return crossings(solution, f"siphon[{siphon}].fullness", 0.5)[crossing]

    return Row(
        f"`{example}`",
        quantity,
        source=None,
        ours=lambda: instant(simulate(f"utsumi/{example}.mo", interval=0.05)),
        reference=lambda: instant(reference()),
        tolerance=0.02,
    )


JOINED = case("RiserAndTank", utsumi.riser_and_tank)
PUBLISHED = case("RiserAndTankAsPublished", utsumi.as_published)
ONE = case("OneSiphon", utsumi.one_siphon)
BANK = case("SiphonBank", utsumi.bank)
WHOLE = case("WholePlant", utsumi.whole_plant)
bank_instant = partial(half_full, "SiphonBank", utsumi.bank)

ROWS = [
    JOINED.row("max", "riser.level"),
    JOINED.row("max", "tank.level"),
    PUBLISHED.row("max", "riser.level"),
    PUBLISHED.row("max", "tank.level"),
    ONE.row("max", "forebay.level", tolerance=2e-4),
    ONE.row("min", "forebay.level", tolerance=2e-4),
    half_full("OneSiphon", utsumi.one_siphon, 1, "half primed for the third time, s", 4),
    BANK.row("max", "forebay.level"),
    BANK.row("final", "forebay.level"),
    bank_instant(1, "first siphon half primed, s", 0),
    bank_instant(5, "fifth siphon half primed, s", 0),
    WHOLE.row("max", "forebay.level"),
    WHOLE.row("max", "riser.level"),
    WHOLE.row("min", "tunnel.Q", tolerance=0.01),
]
