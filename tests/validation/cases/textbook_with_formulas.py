"""The textbook's hand formulas.

`Surge.Formulas` on the worked examples, as in `examples/textbook/HandFormulas.mo`. For an exact formula the reference
is a simulation or a quadrature; for an estimate it is the formula in the textbook's own terms. Formula 835 is printed
with plus half the final loss and used with minus; we take minus, which is the nearer to a simulation.
"""

from functools import partial
from math import pi

from validation import Row, simulate
from validation.references import textbook as book
from validation.references.formulas import Hand, volume_at_held_head
from validation.references.textbook import PLAIN, UNEVEN, WIDE, Tunnel

TANK, SPILLING, SHAFT, WIDE_TANK = Hand(PLAIN, 32.8), Hand(UNEVEN, 32.8), Hand(UNEVEN, 16), Hand(WIDE, 600)
HALF_LOAD = Hand(Tunnel(discharge=10, loss=5.74 / 4), 32.8)
GAMMA = 20.4 / 5.74
CHART = "The textbook reads each extreme off a chart, from the one before"
FROM_CHART = "The textbook starts from a first extreme read off a chart"


def row(example, function, quantity, variable, source, reference, reason="", tolerance=1e-4):
    return Row(
        f"Example {example}, `{function}`",
        quantity,
        source=source,
        ours=lambda: simulate("textbook/HandFormulas.mo").extremes(variable).final,
        reference=reference,
        tolerance=tolerance,
        reason=reason,
    )


def prasil(hand, n):
    return hand.prasil(book.extreme(hand.tunnel, hand.area, 1), n)


def highest(solution):
    return solution.extremes("tank.level").max - 100


def port_for(throttle_loss):
    return (20**2 / (2 * 9.80665 * throttle_loss)) ** 0.5


ROWS = [
    row(26, "thomaArea", "first plant, m²", "thoma", 9.2, partial(TANK.thoma, 194.26)),
    row(
        26,
        "thomaArea",
        "second plant, m²",
        "thomaSecondPlant",
        283.3,
        partial(Hand(Tunnel(2000, 40, 100, 0.905), 380).thoma, 99.095),
    ),
    row(27, "period", "period, s", "period", 258, TANK.period),
    row(27, "streckPeriod", "period, s", "streck", 262, lambda: (1 + 4.1 / 200) * TANK.period()),
    *(
        row(
            27,
            "exactExtreme",
            f"extreme {n}, m",
            f"extremes[{n}]",
            source,
            partial(book.extreme, PLAIN, 32.8, n),
            CHART,
        )
        for n, source in enumerate([21.37, -17.16, 14.16, -12.26, 10.63], 1)
    ),
    row(27, "prasilExtreme", "extreme 10, m", "tenth", -6.375, partial(prasil, TANK, 10), FROM_CHART),
    row(27, "prasilExtreme", "extreme 100, m", "hundredth", -0.795, partial(prasil, TANK, 100)),
    *(
        row(
            28,
            "prasilExtreme",
            f"extreme {n}, m",
            f"wideExtremes[{n}]",
            source,
            partial(prasil, WIDE_TANK, n),
            FROM_CHART,
        )
        for n, source in enumerate([4.65, -3.36, 2.61], 1)
    ),
    row(28, "period", "period, s", "widePeriod", 394, WIDE_TANK.period),
    row(29, "sineDownsurge", "start, m", "wideStart", 6.74, WIDE_TANK.sine),
    row(30, "vogtUpsurge", "trip, m", "tripVogt", 21.2, TANK.vogt_trip),
    row(30, "schmitthennerUpsurge", "trip, m", "tripSchmitthenner", 24.95, partial(TANK.schmitthenner_fall, 0)),
    row(30, "aksenesDownsurge", "start, m", "startAksenes", 25.5, TANK.aksenes),
    row(30, "braunDownsurge", "start, m", "startBraun", 25.8, TANK.braun, "The textbook rounds m and s"),
    row(
        30,
        "schmitthennerDownsurge",
        "start to half load, m",
        "halfStartSchmitthenner",
        12.84,
        partial(HALF_LOAD.schmitthenner_rise, 0),
    ),
    row(30, "aksenesDownsurge", "start to half load, m", "halfStartAksenes", 12.61, HALF_LOAD.aksenes),
    row(30, "vogtDownsurge", "half to full load, m", "riseVogt", 14.82, partial(TANK.vogt_rise, 0.5)),
    row(
        30,
        "schmitthennerDownsurge",
        "half to full load, m",
        "riseSchmitthenner",
        13.91,
        partial(TANK.schmitthenner_rise, 0.5),
    ),
    row(30, "johnsonDownsurge", "half to full load, m", "riseJohnson", 14.64, partial(TANK.johnson, 0.5)),
    row(31, "vogtSpillUpsurge", "trip, m", "spill", 11.54, partial(SPILLING.spill, 10, 1.85 * 4)),
    row(
        32, "risingFlow", "at the gallery's floor, m³/s", "galleryFlow", 18, lambda: 20 * SHAFT.flow_squared(10) ** 0.5
    ),
    row(
        32,
        "galleryUpsurge",
        "trip, m",
        "gallery",
        14.52,
        lambda: highest(book.gallery(20, 0)),
        "A slip: the textbook's own formula gives 13.8, and it goes on with 13.9",
    ),
    row(
        32, "upperChamberVolume", "volume, m³", "galleryVolume", 620, partial(volume_at_held_head, UNEVEN, 14.52, 20, 0)
    ),
    row(
        33,
        "weirChamberVolume",
        "volume, m³",
        "weirVolume",
        531,
        lambda: SHAFT.weir_chamber(14.52, 12, SHAFT.flow_squared(10)),
        "The textbook's numbers give 531 only without the formula's last term, the 40 m³ that stay in the shaft",
    ),
    row(
        34,
        "throttledUpsurge",
        "trip, m",
        "throttledTrip",
        13.57,
        lambda: highest(book.shaft(PLAIN, 32.8, 20, 0, port=port_for(20.4))),
    ),
    row(
        34,
        "vogtThrottledDownsurge",
        "half to full load, m",
        "throttledRise",
        12.47,
        partial(TANK.throttled_rise, GAMMA, 0.5),
    ),
    row(34, "vogtBalancedDownsurge", "half to full load, m", "balancedRise", 11.14, partial(TANK.balanced_rise, 0.5)),
    row(34, "balancedThrottleLoss", "loss, m", "balancedThrottle", 38.8, lambda: 4 * TANK.balanced_rise(0.5) - 5.74),
    row(
        35,
        "differentialVolume",
        "for a rise of 15 m, m³",
        "differentialAt15",
        777,
        partial(SPILLING.differential, 1 / 8.2, GAMMA, 15, 13.67),
        "A slip: the numbers that the textbook puts into the formula give 760",
    ),
    row(
        35,
        "differentialVolume",
        "for a rise of 16 m, m³",
        "differentialAt16",
        728,
        partial(SPILLING.differential, 1 / 8.2, GAMMA, 16, 13.67),
    ),
    row(
        35,
        "vogtBalancedDownsurge",
        "half to full load, m",
        "differentialRise",
        11.57,
        partial(TANK.balanced_rise, 0.5, 1 / 8.2),
    ),
    row(
        35,
        "balancedThrottleLoss",
        "loss, m",
        "differentialThrottle",
        40.6,
        lambda: 4 * TANK.balanced_rise(0.5, 1 / 8.2) - 5.74,
    ),
    row(36, "upperChamberVolume", "volume, m³", "upperVolume", 1906, partial(volume_at_held_head, PLAIN, 3, 20, 0)),
    row(
        36, "lowerChamberVolume", "volume, m³", "lowerVolume", 738, partial(volume_at_held_head, PLAIN, -6.435, 10, 20)
    ),
    row(36, "thomaArea", "riser, m²", "riserArea", 9.21, partial(TANK.thoma, 193)),
    Row(
        "Ishii's rig, measured, `upperChamberVolume`",
        "volume, m³",
        source=0.009288,
        ours=lambda: simulate("textbook/HandFormulas.mo").extremes("ishii").final,
        reference=lambda: volume_at_held_head(Tunnel(31.37, pi / 4 * 0.106**2, 0.0041, 0.097), 0.188, 0.0041, 0),
        tolerance=1e-7,
        reason="The formula counts the water that fills the shaft below the chamber too. The shaft's size is lost",
    ),
]
