"""Sizes four kinds of tank for the same plant and limits, and prints one table."""

from pathlib import Path

import surgelang

STUDIES = Path(__file__).with_name("FourTanks.mop")

print(f"{'tank':14}{'status':10}{'volume (m3)':>11}  design")
for kind in ("Simple", "Throttled", "Differential", "TwoChambers"):
    design = surgelang.size(STUDIES, f"FourTanks.{kind}")
    choices = ", ".join(f"{name} = {value:.4g}" for name, value in design.parameters.items())
    print(f"{kind:14}{design.status:10}{design.objective:11.0f}  {choices}")
