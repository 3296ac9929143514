"""Assertions mean what they say, and a value that is undefined is an error."""

from pathlib import Path

import pytest

import surgelang

pytestmark = pytest.mark.usefixtures("either_solver")

MODELS = Path(__file__).parent / "models"


@pytest.fixture
def simulate(model_file):
    return lambda body, stop=3: surgelang.load(model_file(f"model M\n{body}\nend M;")).simulate(stop)


def test_a_tank_may_settle_at_its_rim():
    assert surgelang.load(MODELS / "FillsToRim.mo").simulate().extremes("a.level").max == pytest.approx(11.3, abs=1e-4)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("StrictAssert", "runs empty"),
        ("NanSchedule", r"t = 20 s(.|\n)*closing\)\^0\.75"),
        ("JumpWithReinit", "penstock"),
    ],
)
def test_plants_that_are_refused(name, words):
    with pytest.raises(surgelang.SurgeError, match=words):
        surgelang.load(MODELS / f"{name}.mo").simulate()


def test_a_warning_is_given_although_its_margin_starts_infinite():
    assert "cavitates" in str(surgelang.load(MODELS / "WarningDropped.mo").simulate().warnings)


def test_only_a_strict_assertion_fails_on_its_limit(simulate):
    body = 'Real y = max(1 - time, 0);\nequation\nassert(y {} 0, "it is empty");'
    assert simulate(body.format(">="))["y"][-1] == 0
    with pytest.raises(surgelang.SurgeError, match=r"(?s)it is empty.*t = 1 s"):
        simulate(body.format(">"))


def test_a_state_may_miss_its_limit_by_the_solvers_noise(simulate):
    body = 'Real x(start = 100, fixed = true);\nequation\nder(x) = 0;\nassert(x <= 100 - 2e-6, "too high");'
    assert simulate(body)["x"][-1] == 100


def test_the_allowance_for_noise_is_below_a_millimetre(simulate):
    with pytest.raises(surgelang.SurgeError, match="too high"):
        simulate('Real y = 3800 + 1.001*sin(time);\nequation\nassert(y <= 3801, "too high");')


def test_a_warning_comes_with_a_later_failure(simulate):
    body = """equation
      assert(time < 1, "getting late", AssertionLevel.warning);
      assert(time < 2, "too late");"""
    with pytest.raises(surgelang.SurgeError, match=r"(?s)too late.*getting late"):
        simulate(body)


@pytest.mark.parametrize(
    "law",
    [
        "max(0, sqrt(1 - time))",
        "min(sqrt(1 - time), 5)",
        "max({0, 1, log(1 - time)})",
        "if sqrt(1 - time) > 2 then 1 else 0",
        "noEvent(if sqrt(1 - time) > 2 then 1 else 0)",
        "sign((1 - time)^0.5)",
        "floor(acos(time)/10)",
        "Surge.Functions.interpolate(sqrt(1 - time), {0, 1}, {3, 4})",
    ],
)
def test_nothing_hides_an_undefined_value(simulate, law):
    with pytest.raises(surgelang.SurgeError, match=r"t = (1 s|0\.99999)") as caught:
        simulate(f"Real y;\nequation\ny = {law};")
    assert (caught.value.kind, caught.value.line) == ("failed", 4)


def test_an_undefined_assertion_is_an_error_even_as_a_warning(simulate):
    with pytest.raises(surgelang.SurgeError, match=r"t = 1 s"):
        simulate('equation\nassert(sqrt(1 - time) < 5, "never", AssertionLevel.warning);')


def test_a_brief_undefined_spell_is_found(simulate):
    with pytest.raises(surgelang.SurgeError, match="t = 499"):
        simulate("Real y = max(0, sqrt((time - 5000)^2 - 1e-2));", 86400)


@pytest.mark.parametrize(
    "law",
    [
        "if time < 1 then sqrt(1 - time) else 0",
        "noEvent(if time < 1 then max(sqrt(1 - time), 0) else 0)",
        "if time < 1 and sqrt(1 - time) > 0.5 then 1 else 0",
    ],
)
def test_a_branch_that_is_not_taken_is_harmless(simulate, law):
    assert simulate(f"Real y = {law};")["y"][[0, -1]].tolist() == [1, 0]


def test_a_branch_is_left_where_its_root_ends(simulate):
    body = "Real x(start = 0, fixed = true);\nequation\nder(x) = if time < 20 then (1 - time/20)^0.75 else 0;"
    assert simulate(body, 600)["x"][-1] == pytest.approx(20 / 1.75, abs=1e-4)


def test_a_pole_between_samples_is_an_error(simulate):
    with pytest.raises(surgelang.SurgeError, match=r"t = 1\.2345"):
        simulate("Real y = 1/(time - 1.23456);")
