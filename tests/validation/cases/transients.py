"""Water hammer and the machines that cause it.

Each study in `examples/plants` is sized, and its design is then run again by an independent method of characteristics.
The dimensions are assumed. Bergant and Simpson's measured heads are quoted second hand.
"""

from functools import cache

import surgelang
from validation import EXAMPLES, Row, simulate
from validation.references import transients


@cache
def design(study):
    found = surgelang.size(EXAMPLES / "plants" / f"Size{study}.mop", starts=1)
    assert found.status == "optimal"
    return found.parameters


def sized(case, study, reference, *figures):
    def row(quantity, name, which, key, tolerance):
        def ours():
            return getattr(simulate(f"plants/{study}.mo", parameters=design(study)).extremes(name), which)

        return Row(
            case,
            quantity,
            source=None,
            ours=ours,
            reference=lambda: reference(*design(study).values())[key],
            tolerance=tolerance,
        )

    return [row(*each) for each in figures]


def separation(quantity, stop, number, measured, reason):
    return Row(
        "Bergant and Simpson's rig",
        quantity,
        source=measured,
        ours=lambda: simulate("plants/ColumnSeparation.mo", stop=stop).extremes("valve.inlet.H").max,
        reference=lambda: transients.column_separation()[number],
        tolerance=0.5,
        reason=reason,
    )


ROWS = [
    *sized(
        "High head: tank and closing law",
        "HighHead",
        transients.high_head,
        ("highest level, m", "tank.level", "max", "level", 0.02),
        ("highest head at the spiral case, m", "unit.inlet.H", "max", "head", 0.2),
        ("highest speed over rated", "unit.speed", "max", "speed", 1e-3),
        ("least pressure under the runner, m", "unit.draftPressure", "min", "draft", 0.1),
    ),
    *sized(
        "Pumped storage: pump trip",
        "PumpedStorage",
        transients.pumped_storage,
        ("lowest level in the upper tank, m", "upper.level", "min", "upper", 0.02),
        ("highest level in the lower tank, m", "lower.level", "max", "lower", 0.02),
        ("lowest head at the spiral case, m", "unit.inlet.H", "min", "head", 0.3),
    ),
    *sized(
        "Rising main: air vessel",
        "RisingMain",
        transients.rising_main,
        ("highest head at the pump, m", "main.inlet.H", "max", "head", 0.3),
        ("least pressure along the main, m", "main.leastPressure", "min", "pressure", 0.3),
        ("lowest level in the vessel, m", "vessel.level", "min", "level", 0.003),
    ),
    separation("first peak, m", 0.06, 0, 62.3, ""),
    separation(
        "peak after the cavity collapses, m",
        None,
        1,
        93,
        "One cavity in pure water collapses harder than the real mixture of vapour and air, in a pipe whose unsteady "
        "friction blunts so brief a pulse. The error is on the safe side.",
    ),
]
