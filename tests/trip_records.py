"""Records of examples/studies/TripTest.mo, made with SciPy. Run as a script, it writes that example's record."""

from functools import cache
from pathlib import Path

import numpy as np
from validation.references.motion import G, integrate, manning, power

PLANT = Path(__file__).parents[1] / "examples/studies/TripTest.mo"
TIMES = np.arange(0, 601, 2.0)


@cache
def trip(n=0.014, Cd=0.7, CdReverse=None, area=32.8, lake=100, closing=20):
    """The true values differ from the model's own."""
    loss = manning(n, 4000, 8)

    def rates(t, states):
        flow, level = states
        inflow = flow - np.interp(t, [closing, 28], [20, 0])
        throttle = power(inflow / (1.5 * (Cd if inflow > 0 else CdReverse or Cd)), 2) / (2 * G)
        return G * 8 / 4000 * (lake - level - throttle - loss * power(flow, 2)), inflow / area

    return integrate(rates, {"tunnel.Q": 20, "tank.level": lake - loss * 400}, 600, [closing, 28], tolerance=1e-10)


def record(noise, seed=0, **truth):
    """`noise` maps each measured variable to its standard deviation."""
    motion, random = trip(**truth), np.random.default_rng(seed)
    readings = {name: np.interp(TIMES, motion.time, motion[name]) for name in noise}
    return {"time": TIMES} | {name: random.normal(readings[name], noise[name]) for name in noise}


if __name__ == "__main__":
    rows = [f"{time:g},{level:.2f}" for time, level in zip(*record({"tank.level": 0.08}).values(), strict=True)]
    title = "# Simulated with n = 0.014 and Cd = 0.7; the noise is 8 cm"
    PLANT.with_name("trip-record.csv").write_text("\n".join([title, "time [s],tank.level [m]", *rows, ""]))
