"""The hand formulas away from the worked examples, which the validation table has."""

from math import sqrt
from pathlib import Path

import pytest
from validation import EXAMPLES, simulate
from validation.references import textbook as book
from validation.references.basics import least_area
from validation.references.formulas import Hand
from validation.references.motion import G

import surgelang

RIG = Path(__file__).parent / "rigs/AllFormulas.mo"
FRICTIONLESS = 20 * sqrt(4000 / (G * 8 * 32.8))


def value(name, **parameters):
    return simulate(RIG, parameters=parameters)[name][-1]


@pytest.mark.parametrize("loss", [0.001, 0.3, 12, 40, 90])
def test_the_series_is_exact_for_any_friction(loss):
    expected = [book.extreme(book.Tunnel(loss=loss), 32.8, n) for n in (1, 2, 3)]
    assert [value(f"extremes[{n}]", h=loss) for n in (1, 2, 3)] == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize("name", ["extremes[1]", "extremes[3]", "throttled", "gallery", "vogt", "johnson", "braun"])
def test_without_friction_all_agree(name):
    assert value(name, h=0, part=0, throttle=0, floor=100) == pytest.approx(FRICTIONLESS, abs=1e-3)


@pytest.mark.parametrize("throttle", [0.5, 60, 3000])
def test_the_throttled_upsurge_is_exact_for_any_throttle(throttle):
    solution = book.shaft(book.PLAIN, 32.8, 20, 0, port=20 / sqrt(2 * G * throttle))
    assert value("throttled", throttle=throttle) == pytest.approx(solution["tank.level"].max() - 100, abs=1e-4)


@pytest.mark.parametrize("floor", [-20, -2, 25, 60])
def test_a_gallery_may_be_drowned_from_the_start_or_out_of_reach(floor):
    solution = book.gallery(20, 0, book.PLAIN, 100 + floor)
    assert value("gallery", A=16, floor=floor) == pytest.approx(solution["tank.level"].max() - 100, abs=1e-4)


def test_schmitthenner_is_on_the_safe_side_for_a_part_rejection():
    assert value("schmitthenner", part=10) == pytest.approx(Hand(book.PLAIN, 32.8).schmitthenner_fall(0.5))
    assert value("schmitthenner", part=10) > book.shaft(book.PLAIN, 32.8, 20, 10)["tank.level"].max() - 100


def test_with_much_friction_braun_gives_the_steady_drawdown():
    assert value("braun", h=40) == pytest.approx(40)


@pytest.mark.parametrize(
    ("parameter", "wrong", "words"),
    [
        ("L", -1, "length"),
        ("a", 0, "tunnelArea"),
        ("A", 0, "tankArea"),
        ("Q", -20, "discharge"),
        ("h", -1, "loss"),
        ("part", 25, "partDischarge"),
        ("throttle", -1, "throttleLoss"),
    ],
)
def test_an_impossible_argument_is_refused_by_name(parameter, wrong, words):
    with pytest.raises(surgelang.SurgeError, match=words):
        value("vogt", **{parameter: wrong})


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ("thomaArea(4000, 8, 20, 5.74, 11)", "no tank is stable"),
        ("aksenesDownsurge(4000, 8, 3000, 20, 5.74)", "too great for this formula"),
        ("vogtSpillUpsurge(4000, 8, 32.8, 20, 0.1, 10, 4)", "too high for this formula"),
        ("lowerChamberVolume(4000, 8, 20, 5.74, 5)", "never reaches full flow"),
    ],
)
def test_a_formula_refuses_where_it_does_not_hold(tmp_path, call, words):
    path = tmp_path / "Misuse.mo"
    path.write_text(f"model Misuse Real x = Surge.Formulas.{call}; end Misuse;")
    with pytest.raises(surgelang.SurgeError, match=words):
        surgelang.load(path).simulate(stop=1)


def test_formulas_serve_as_limits():
    assert surgelang.size(EXAMPLES / "textbook/SizeByFormula.mop").objective == pytest.approx(least_area(15), rel=5e-4)
