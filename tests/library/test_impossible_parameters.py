"""An impossible parameter is refused by its name."""

from pathlib import Path

import pytest
from validation import load

import surgelang

PASSAGES = Path(__file__).parent / "rigs/BetweenLakes.mo"
IMPOSSIBLE = {
    PASSAGES: [
        ("small.Cd", 0),
        ("rectangle.height", -1),
        ("circle.diameter", 0),
        ("weir.width", 0),
        ("weir.contractions", -1),
        ("notch.angle", 180),
        ("entrance.area", 0),
        ("expansion.outletArea", 0.05),
        ("contraction.inletArea", 0.05),
        ("diaphragm.holeArea", 0.2),
        ("elbow.angle", 170),
        ("bend.radius", 0.1),
        ("valve.Cd", 0),
        ("gate.openings", [1.5]),
        ("cock.leakage", -1),
        ("check.area", -1),
        ("turbine.efficiency", 90),
        ("turbine.ratedHead", 0),
        ("turbine.loads", [-1]),
        ("colebrook.friction.roughness", 1),
        ("hazen.friction.C", 0),
        ("kutter.friction.n", 0),
        ("bazin.friction.gamma", -1),
        ("elastic.waveSpeed", 0),
        ("elastic.segments", 1),
    ],
    "hydraulics/LargeOrifices.mo": [("inFlume.approachArea", 1)],
    "hydraulics/PipeValves.mo": [("times", [10, 5])],
    "hydraulics/NormalDepth.mo": [("canal.slope", 0), ("canal.sideSlope", -1), ("canal.roughness", 0)],
    "hydraulics/Backwater.mo": [("river.bottomWidth", 0), ("river.initialLevel", 3)],
    "plants/SlopingShaft.mo": [("shaft.angle", 0), ("shaft.crossSection", 0)],
    "plants/AirCushion.mo": [("cavern.airVolume", 0), ("cavern.exponent", 2), ("cavern.restLevel", 120)],
    "plants/BrookIntake.mo": [("brook.crest", 60), ("brook.capacity", -1), ("brook.flows", [-1])],
    "plants/Governor.mo": [("turbine.startingTime", 0), ("turbine.gain", -1), ("turbine.closingTime", 0)],
    "plants/DrainagePump.mo": [("pump.shutoffHead", 10), ("pump.stopLevel", -9), ("pump.ratedDischarge", 0)],
}


@pytest.mark.parametrize(
    ("model", "name", "value"),
    [pytest.param(model, *case, id=case[0]) for model, cases in IMPOSSIBLE.items() for case in cases],
)
def test_is_refused_by_name(model, name, value):
    with pytest.raises(surgelang.SurgeError) as caught:
        load(model).simulate(parameters={name: value})
    assert name.rpartition(".")[2] in caught.value.message
