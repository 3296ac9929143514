"""The shipped models are Modelica, by the word of two other tools."""

from pathlib import Path

import openmodelica
import pytest

import surgelang

ROOT = Path(__file__).parents[2]


def syntax_errors(text):
    rumoca = pytest.importorskip("rumoca")
    return [fault.message for fault in rumoca.validate_source(text) if fault.level == "error"]


def test_rumoca_sees_a_syntax_error():
    assert syntax_errors("model A Real stream; end A;")


@pytest.mark.parametrize("folder", ["models", "examples"])
def test_rumoca_parses_every_file(folder):
    faults = {path: syntax_errors(path.read_text(encoding="utf-8")) for path in (ROOT / folder).rglob("*.mo")}
    assert faults
    assert not {path: found for path, found in faults.items() if found}


@pytest.mark.slow
@pytest.mark.skipif(not openmodelica.OMC, reason="OpenModelica's omc is not on the PATH")
@pytest.mark.parametrize(
    "example", ["basics/DifferentialTank", "basics/WeirChamber", "hydraulics/FrictionLaws", "plants/AirCushion"]
)
def test_openmodelica_agrees_on_a_rigid_plant(example, tmp_path):
    plant = surgelang.load(file := ROOT / "examples" / f"{example}.mo")
    step = plant.simulate().time[-1] / 1000
    result = openmodelica.simulate(openmodelica.build(file, tmp_path), step, 1e-9)
    assert max(each.trace for each in openmodelica.differences(plant, result, step)) < 2e-3


@pytest.mark.slow
@pytest.mark.skipif(not openmodelica.OMC, reason="OpenModelica's omc is not on the PATH")
def test_openmodelica_agrees_on_an_elastic_plant(tmp_path):
    plant = surgelang.load(file := ROOT / "examples" / "plants" / "HighHead.mo")
    result = openmodelica.simulate(openmodelica.build(file, tmp_path), 0.001, 1e-8, "ida")
    found = openmodelica.differences(plant, result, 0.001)
    assert max(each.extremes for each in found) < 0.01 * max(each.surge for each in found)


@pytest.mark.slow
@pytest.mark.skipif(not openmodelica.OMC, reason="OpenModelica's omc is not on the PATH")
def test_openmodelica_agrees_on_a_cavity_that_is_told_its_rigid_column(tmp_path):
    plant = surgelang.load(file := Path(__file__).parent / "rigs" / "RigidCavity.mo")
    result = openmodelica.simulate(openmodelica.build(file, tmp_path), 0.01, 1e-9)
    assert max(each.extremes for each in openmodelica.differences(plant, result, 0.01)) < 0.05
