import json
import math

import pytest
from click.testing import CliRunner
from plants import BASICS, INERTIA

import surgelang
from surgelang.cli import surgelang as command

THOMA = BASICS.parent / "studies/Thoma.mo"
THOMA_AREA = INERTIA * 20**2 / (2 * 5.74 * 194.26)


def oscillator(model_file, friction, stiffness="1", bounds=""):
    return model_file(
        f"model M parameter Real k{bounds} = 2; Real x(fixed = true), v(fixed = true);"
        f" equation der(x) = v; der(v) = -({stiffness})*x - ({friction})*v; end M;"
    )


def test_the_critical_area_is_thomas():
    result = surgelang.stability(THOMA, critical="tank.area")
    assert result.critical == pytest.approx(9.145, rel=5e-4) == pytest.approx(THOMA_AREA, rel=1e-4)
    [boundary] = result.boundaries
    assert boundary.stable_above
    assert boundary.period == pytest.approx(
        2 * math.pi * math.sqrt(INERTIA * THOMA_AREA / (1 - 2 * 5.74 / 194.26)), 1e-4
    )


def test_it_is_found_from_the_unstable_side_too():
    result = surgelang.stability(THOMA, parameters={"tank.area": 4}, critical="tank.area", between=(1, 50))
    assert (result.status, result.modes[0].grows) == ("unstable", True)
    assert result.critical == pytest.approx(THOMA_AREA, rel=1e-4)


def test_the_critical_length_follows_from_the_same_formula():
    result = surgelang.stability(THOMA, critical="tunnel.length")
    assert result.critical == pytest.approx(4000 * 12.6 / THOMA_AREA, rel=1e-4)
    assert not result.boundaries[0].stable_above


def test_both_ends_of_a_stable_band_are_found_and_the_nearer_is_critical(model_file):
    result = surgelang.stability(oscillator(model_file, "3 - k", "k + 5"), critical="k")
    assert [each.value for each in result.boundaries] == pytest.approx([-5, 3], abs=1e-6)
    assert [each.period for each in result.boundaries] == [None, pytest.approx(2 * math.pi / math.sqrt(8))]
    assert result.critical == pytest.approx(3)


def test_the_search_keeps_to_min_and_max(model_file):
    result = surgelang.stability(oscillator(model_file, "3 - k", bounds="(min = 1, max = 2.5)"), critical="k")
    assert result.critical is None
    assert "no critical value from 1 to 2.5: no mode grows" in str(result)


def test_a_change_across_a_gap_is_no_critical_value(model_file):
    result = surgelang.stability(oscillator(model_file, "(4 - k)*sqrt((k - 3)*(k - 5))"), critical="k", between=(0, 9))
    assert result.critical is None
    assert "across a gap" in str(result) and "stability is unknown" in result.warnings[0].message


@pytest.mark.parametrize(
    ("name", "complaint"),
    [("tank.aera", "did you mean tank.area"), ("tank.level", "is a variable"), ("tank.steady", "is no Real")],
)
def test_what_cannot_vary_is_named(name, complaint):
    with pytest.raises(surgelang.SurgeError, match=complaint):
        surgelang.stability(THOMA, critical=name)


def test_the_command_gives_json_and_a_plot(tmp_path):
    arguments = ["stability", str(THOMA), "--critical", "tank.area=5:20", "--set", "tank.area=8", "--json"]
    result = CliRunner().invoke(command, [*arguments, "--plot", str(tmp_path / "damping.svg")])
    content = json.loads(result.stdout)
    assert (result.exit_code, content["status"], content["critical"]["range"]) == (0, "unstable", [5, 20])
    assert content["critical"]["value"] == pytest.approx(THOMA_AREA, rel=1e-4)
    assert "tank.area (m" in (tmp_path / "damping.svg").read_text(encoding="utf-8")


def test_the_modes_show_as_a_table_a_frame_and_a_plot():
    pytest.importorskip("pandas")
    result = surgelang.stability(THOMA)
    assert "tunnel 50%, tank 50%" in result._repr_html_()
    assert result.to_pandas()["period"].tolist() == [result.modes[0].period]
    assert result.plot().axes[0].lines[-1].get_xdata() == [result.modes[0].period]
