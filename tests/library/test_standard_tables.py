"""The table blocks and matrix functions that stand in for those of the Modelica Standard Library."""

import numpy as np
import pytest
from scipy.interpolate import Akima1DInterpolator

import surgelang

XS, YS = [0, 1, 2.5, 3, 5, 6], [1, 3, 2, 2, 2, 7]
TABLE = f"table = [{'; '.join(f'{x}, {y}' for x, y in zip(XS, YS, strict=True))}]"
BLOCKS = {
    "CombiTimeTable": "Modelica.Blocks.Sources.CombiTimeTable t({});",
    "CombiTable1Ds": "Modelica.Blocks.Tables.CombiTable1Ds t({}, u = time);",
    "CombiTable1Dv": "Modelica.Blocks.Tables.CombiTable1Dv t({}, u = {{time}});",
}
CURVES = {
    "LinearSegments": lambda x: np.interp(x, XS, YS),
    "ConstantSegments": lambda x: np.array(YS)[np.searchsorted(XS, x) - 1],
    "ContinuousDerivative": Akima1DInterpolator(XS, YS),
    "ModifiedContinuousDerivative": Akima1DInterpolator(XS, YS, method="makima"),
}


@pytest.fixture
def run(model_file):
    def simulate(body, stop):
        text = f"model M import Modelica.Blocks.Types.{{Smoothness, Extrapolation}}; {body} end M;"
        return surgelang.load(model_file(text)).simulate(stop, 0.137)

    return simulate


@pytest.mark.parametrize("block", BLOCKS)
@pytest.mark.parametrize("smoothness", CURVES)
def test_each_kind_of_interpolation(run, block, smoothness):
    result = run(BLOCKS[block].format(f"{TABLE}, smoothness = Smoothness.{smoothness}"), 5.9)
    assert result["t.y[1]"][1:] == pytest.approx(CURVES[smoothness](result.time[1:]), abs=1e-9)


@pytest.mark.parametrize("block", ["CombiTimeTable", "CombiTable1Ds"])
@pytest.mark.parametrize(("kind", "at_8"), [("HoldLastPoint", 7), ("LastTwoPoints", 17), ("Periodic", 3 - 1 / 1.5)])
def test_each_kind_of_extrapolation(run, block, kind, at_8):
    result = run(BLOCKS[block].format(f"{TABLE}, extrapolation = Extrapolation.{kind}"), 8)
    assert result["t.y[1]"][-1] == pytest.approx(at_8)


def test_a_time_table_steps_at_a_repeated_time_and_waits_for_its_start(run):
    table = "Modelica.Blocks.Sources.TimeTable t(table = [0, 1; 1, 1; 1, 3; 2, 5], offset = 10, startTime = 2);"
    result = run(f"{table} Real sum(start = 0, fixed = true); equation der(sum) = t.y;", 4)
    assert result["sum"][-1] == pytest.approx(4 * 10 + 1 + 4)


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ("smoothness = Smoothness.MonotoneContinuousDerivative1", "monotone splines are not supported"),
        ("tableOnFile = true", "tableOnFile is not supported"),
        ("extrapolation = Extrapolation.NoExtrapolation", "the table covers 0 to 6"),
    ],
)
def test_what_a_table_cannot_do_is_refused(run, setting, cause):
    with pytest.raises(surgelang.SurgeError, match=cause):
        run(BLOCKS["CombiTable1Ds"].format(f"{TABLE}, {setting}"), 8)


def test_a_matrix_is_inverted_though_its_first_pivot_is_zero(run):
    body = """parameter Real A[3, 3] = [0, 2, 1; 1, 1, 0; 3, 0, 5];
      Real x[3] = Modelica.Math.Matrices.solve(A, {1, 2, time});
      Real y[3] = Modelica.Math.Matrices.inv(A)*{1, 2, time};"""
    result, expected = run(body, 4), np.linalg.solve([[0, 2, 1], [1, 1, 0], [3, 0, 5]], [1, 2, 4])
    for name in "xy":
        assert [result[f"{name}[{k}]"][-1] for k in (1, 2, 3)] == pytest.approx(expected)


def test_the_stand_ins_replace_the_external_code_of_a_modelica_on_the_path(tmp_path):
    (tmp_path / "Modelica.mo").write_text("""package Modelica
      package Math package Matrices
        function inv input Real A[:, :]; output Real B[1, 1]; external "FORTRAN 77"; end inv;
      end Matrices; end Math;
    end Modelica;""")
    (tmp_path / "M.mo").write_text("model M Real x[1, 1] = Modelica.Math.Matrices.inv([4]); end M;")
    assert surgelang.load(tmp_path / "M.mo").simulate()["x[1,1]"][-1] == 0.25
