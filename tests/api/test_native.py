import numpy as np
import pytest
from plants import BASICS

import surgelang
from surgelang.compiler.runtime.native import c_compiler
from surgelang.summary import summary_names

EXAMPLES = sorted(
    file
    for file in BASICS.parent.glob("*/*.mo")
    if "StopTime" in (text := file.read_text(encoding="utf-8")) and text.startswith("model ")
)


@pytest.mark.skipif(not c_compiler(), reason="needs a C compiler")
@pytest.mark.parametrize("file", EXAMPLES, ids=lambda file: f"{file.parent.name}/{file.stem}")
def test_native_and_idas_agree_within_a_millimetre(file):
    plant = surgelang.load(file)
    idas, native = plant.simulate(), plant.simulate(solver="native")
    names = summary_names(idas._data.program)
    for name in [name for name in names if idas._data.variable(name).declaration.unit == "m"][:8] or names[:2]:
        assert np.abs(native[name] - idas[name]).max() < 1e-3, name


@pytest.mark.parametrize("compiler", ["no-such-compiler", "false"])
def test_without_a_compiler_only_an_explicit_request_fails(monkeypatch, compiler):
    monkeypatch.setenv("CC", compiler)
    with pytest.raises(surgelang.SurgeError, match="C compiler"):
        surgelang.load(BASICS / "SimpleTank.mo").simulate(solver="native")
    assert surgelang.size(BASICS / "SizeSimple.mop", starts=12).parameters["area"] == pytest.approx(58.8656, abs=0.01)
