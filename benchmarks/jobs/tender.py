"""The whole of `surgelang size` on the tender, in runs of the script for Pumped.mo."""

import json
from pathlib import Path

import numpy as np

from benchmarks.contest import Contender, compete
from benchmarks.jobs import pumped
from benchmarks.peers.numba_tender import load_case
from benchmarks.plants import MODELS, TENDER
from benchmarks.processes import surgelang_command
from benchmarks.surges import allowances
from benchmarks.table import Row

STEP = 0.002
INSTANTS = {"delayed": np.linspace(0, 15, 16), "startTrip": np.linspace(60, 180, 25)}
LIMITS = {
    "inlet.H": (-np.inf, 995),
    "speed": (-np.inf, 1.45),
    "draftPressure": (25, np.inf),
    "upper.level": (836, 895),
    "tail.level": (392, 445),
}


def measure(rounds: int, folder: Path) -> list[Row]:
    def ours(name: str, file: Path) -> Contender:
        arguments = "size", file, "-L", TENDER, "--json"
        return Contender(f"surgelang, {name}", lambda: surgelang_command(*arguments), miss, accuracy=1, relative=True)

    [script] = compete([pumped.script()], 3)
    studies = [ours("LongTender", MODELS / "LongTender.mop"), ours("Tender", TENDER / "Tender.mop")]
    long, brief = compete(studies, rounds, warm_up=False)
    return [
        Row("The tender with one duration, compiling included", long, script, at_most=500),
        Row("The tender with durations of their own, compiling included", brief, script, at_most=150),
    ]


def miss(text: str) -> float:
    """By how many allowances the design misses a limit by characteristics, at its own worst instants and at others."""
    design, worst = json.loads(text), 0.0
    for name in ("both", "delayed", "pumpTrip", "pumpStuck", "startTrip"):
        own = [
            x for each in design["constraints"] if each["text"].startswith(name) for x in each["worst_case"].values()
        ]
        for instant in {*INSTANTS.get(name, [0]), *own}:
            found = load_case(name, design["parameters"], instant, STEP)
            for variable, allowed in allowances(found).items():
                [(least, most)] = [bounds for ending, bounds in LIMITS.items() if variable.endswith(ending)]
                worst = max(worst, (found[variable][0] - most) / allowed, (least - found[variable][1]) / allowed)
    return worst
