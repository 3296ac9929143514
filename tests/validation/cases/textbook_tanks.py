"""The textbook's tanks, simulated.

Examples 26 to 36, each for a trip (rejection) and for a rise in load (acceptance). Levels are heights above the lake.
The models are in `examples/basics` and `examples/textbook`; a rise in load sets `turbine.flows`. Where the textbook
gives several estimates, the source's figure is Vogt's, or Aksenes's for a start.

Example 33 gives no length for its weir. We assume 6 m, and the chamber's volume depends on that. So its agreement with
the printed 531 m³ is no check, the more so as the textbook's own formula gives 497 m³.
"""

from functools import partial
from math import pi

from scipy.optimize import brentq

from validation import Row, load, simulate
from validation.references import textbook as book
from validation.references.motion import G, manning
from validation.references.textbook import PLAIN, UNEVEN, WIDE
from validation.runs import Case, period, turning_points

CHART = "The textbook reads each extreme off a chart, from the one before"
ESTIMATE = "The textbook's figure is from an approximate formula"
BORE = pi * 2.4**2
LOADS = {"trip": (20, 0), "start": (0, 20), "start to half load": (0, 10), "half to full load": (10, 20)}


def case(number, example, reference, change):
    before, after = LOADS[change]
    name = f"Example {number}, `{example.partition('/')[2]}`, {change}"
    parameters = None if change == "trip" else {"turbine.flows": [before, after]}
    return Case(name, f"{example}.mo", partial(reference, before, after), parameters, lake=100)


def steady_loss(number, tunnel, printed, loss):
    return Row(
        f"Example {number}, `SteadyLoss`",
        "loss at full load, m",
        source=printed,
        ours=lambda: 100 - simulate("textbook/SteadyLoss.mo").extremes(f"{tunnel}.outlet.H").final,
        reference=lambda: loss,
        tolerance=1e-4,
    )


def critical_area():
    """The area at which the third swing is as high as the first."""

    def growth(area):
        parameters = {"tank.area": area, "turbine.loads": [1.001, 1]}
        run = load("textbook/Stability.mo").simulate(stop=450, interval=0.5, parameters=parameters)
        peaks = turning_points(run, "tank.level")
        return peaks[4] - peaks[0]

    return brentq(growth, 8.5, 10, xtol=1e-3)


def series(name, example, tunnel, area, printed, reasons, parameters=None):
    def ours(n):
        return (
            turning_points(simulate(example, stop=900, interval=0.5, parameters=parameters), "tank.level")[n - 1] - 100
        )

    return [
        Row(
            name,
            f"extreme {n} of `tank.level`, m",
            source=source,
            ours=partial(ours, n),
            reference=partial(book.extreme, tunnel, area, n),
            tolerance=2e-3,
            reason=reasons,
        )
        for n, source in enumerate(printed, 1)
    ]


simple = partial(case, 30, "basics/SimpleTank", partial(book.shaft, PLAIN, 32.8))
spilling = partial(case, 31, "basics/SpillingTank", partial(book.shaft, UNEVEN, 32.8, crest=110))
gallery = partial(case, 32, "basics/GalleryTank", book.gallery)
weir_chamber = partial(case, 33, "basics/WeirChamber", book.weir_chamber)
throttled = partial(case, 34, "basics/ThrottledTank", partial(book.shaft, PLAIN, 32.8, port=1))
differential = partial(case, 35, "basics/DifferentialTank", partial(book.differential, book.ports))
slit = partial(case, 35, "textbook/SlitTank", partial(book.differential, book.slit))

STABILITY = Case("Example 26, `Stability`", "textbook/Stability.mo", partial(book.governed, 12.6), lake=100)
WIDE_START = Case(
    "Example 29, `StartFromRest`", "basics/StartFromRest.mo", partial(book.shaft, WIDE, 600, 0, 60), lake=100
)
IMPROVED_TRIP = Case(
    "Example 36, `ImprovedTank`, trip", "textbook/ImprovedTank.mo", partial(book.improved, 100, 20, 0), lake=100
)
IMPROVED_RISE = Case(
    "Example 36, `ImprovedTankAcceptance`",
    "textbook/ImprovedTankAcceptance.mo",
    partial(book.improved, 80, 10, 20),
    lake=80,
)
HELD_HEAD = (
    "The textbook takes the riser's level to jump at once and then stand still; the ports and the weir are assumed"
)

ROWS = [
    steady_loss(26, "narrow", 5.74, 20**2 * (manning(0.0125, 4000, 8) + 1.5 / (2 * G * 8**2))),
    steady_loss(28, "wide", 2.538, 60**2 * (manning(0.014, 1164, BORE) + 1.05 / (2 * G * BORE**2))),
    Row(
        "Example 26, `Stability`",
        "area at which swings neither grow nor die, m²",
        source=9.2,
        ours=critical_area,
        reference=lambda: 4000 * 20**2 / (2 * G * 8 * 5.74 * 194.26),
        tolerance=0.02,
    ),
    STABILITY.row("final", "tank.level"),
    *series(
        "Example 27, `SimpleTank`, trip",
        "basics/SimpleTank.mo",
        PLAIN,
        32.8,
        [21.37, -17.16, 14.16, -12.26, 10.63],
        CHART,
    ),
    Row(
        "Example 27, `SimpleTank`, trip",
        "period of the first swing, s",
        source=262,
        ours=lambda: period(simulate("basics/SimpleTank.mo", stop=900, interval=0.5), "tank.level", 100),
        reference=lambda: period(book.shaft(PLAIN, 32.8, 20, 0), "tank.level", 100),
        tolerance=0.02,
        reason="The textbook's figure is Streck's estimate",
    ),
    *series(
        "Example 28, `StartFromRest` with a trip",
        "basics/StartFromRest.mo",
        WIDE,
        600,
        [4.65, -3.36, 2.61],
        "The textbook reads the first extreme off a chart, and estimates the others from it",
        {"turbine.flows": [60, 0]},
    ),
    WIDE_START.row("min", "tank.level", -6.48, "The textbook integrates by hand, in coarse steps"),
    simple("start").row("min", "tank.level", -25.5, ESTIMATE),
    simple("start to half load").row("min", "tank.level", -12.61, ESTIMATE),
    simple("half to full load").row("min", "tank.level", -14.82, ESTIMATE),
    spilling("trip").row("max", "tank.level", 11.54),
    Row(
        "Example 31, `SpillingTank`, trip",
        "highest `weir.Q`, m³/s",
        source=14.2,
        ours=lambda: spilling("trip").run().extremes("weir.Q").max,
        reference=lambda: 1.85 * 4 * (spilling("trip").reference().extremes("tank.level").max - 110) ** 1.5,
        tolerance=0.02,
        reason=ESTIMATE,
    ),
    spilling("half to full load").row("min", "tank.level"),
    gallery("trip").row(
        "max", "tank.level", 14.52, "A slip: the textbook's own formula gives 13.8, and it goes on with 13.9"
    ),
    gallery("half to full load").row("min", "tank.level"),
    weir_chamber("trip").row("max", "shaft.level"),
    Row(
        "Example 33, `WeirChamber`, trip",
        "highest `chamber.volume`, m³",
        source=531,
        ours=lambda: weir_chamber("trip").run().extremes("chamber.volume").max,
        reference=lambda: 160 * (weir_chamber("trip").reference().extremes("chamber.level").max - 110),
        tolerance=0.5,
    ),
    weir_chamber("half to full load").row("min", "shaft.level"),
    throttled("trip").row("max", "tank.level", 13.57),
    throttled("half to full load").row("min", "tank.level", -12.47),
    differential("trip").row(
        "max", "chamber.level", 16.5, "The textbook rounds up Vogt's estimate, which has 5% more inertia"
    ),
    differential("half to full load").row(
        "min", "chamber.level", -12.47, "The textbook treats the tank as a throttled one, with no riser"
    ),
    slit("trip").row("max", "riser.level"),
    slit("half to full load").row("min", "riser.level"),
    IMPROVED_TRIP.row("max", "riser.level", 3, HELD_HEAD),
    IMPROVED_TRIP.row("max", "upper.volume", 1906, HELD_HEAD, tolerance=0.5),
    IMPROVED_RISE.row("min", "riser.level", -6.435, HELD_HEAD),
    IMPROVED_RISE.row("final", "lower.volume", tolerance=0.5),
]
