import pytest

from surgelang.compiler.flatten.expressions.units import agree, parse_unit

DECLARED = """
  parameter Real L(unit = "m") = 1, A(unit = "m2") = 1, T(unit = "s") = 1, mm(unit = "mm") = 1, plain = 1;
  Real x(unit = "m"); equation"""


@pytest.mark.parametrize(
    ("a", "b", "same"),
    [
        ("N", "kg.m/s2", True),
        ("kW.h", "kWh", True),
        ("Pa", "N.m-2", True),
        ("J/(kg.K)", "m2/(s2.K)", True),
        ("s/m(1/3)", "s.m-(1/3)", True),
        ("l/s", "m3/s", False),
        ("mm2", "m2", False),
        ("min", "s", False),
        ("deg", "rad", False),
    ],
)
def test_units_are_compared_by_dimension_and_scale(a, b, same):
    assert agree(parse_unit(a), parse_unit(b)) == same


@pytest.mark.parametrize(
    "equation",
    [
        "x = 5",
        "x = 2*L + 3",
        "x = sqrt(A)",
        "x = plain*T",
        "der(x) = L/T",
        "x = A^(3/2)/L^2",
        "x = L*sin(time/T)",
        "x = L*exp(-time)",
        "x = if time > T then L else 0",
        "x = max(L, 0)",
    ],
)
def test_equations_that_agree(flat, equation):
    assert len(flat(f"{DECLARED} {equation};").equations) == 1


@pytest.mark.parametrize(
    ("equation", "words"),
    [
        ("x = A", "m and m2"),
        ("x = 2*T", "m and s"),
        ("x = L + A", "m and m2"),
        ("x = mm", "never converted"),
        ("der(x) = L", "m/s and m"),
        ("x = if L > A then L else 0", "m2 and m"),
        ("x = max(L, A)", "m and m2"),
        ("x = L*exp(L)", "must have no unit"),
        ("x = Surge.Functions.velocityHead(L)", "is in m/s"),
    ],
)
def test_equations_that_do_not(refusal, equation, words):
    error = refusal(f"{DECLARED} {equation};")
    assert words in str(error)
    assert error.line == 3


def test_a_function_body_is_checked(refusal):
    error = refusal("""function f input Real a(unit = "m"); output Real b(unit = "m");
      algorithm b := a^2; end f; Real y = f(p); parameter Real p = 1;""")
    assert "m2" in error.message
    assert error.line == 2


def test_a_library_parameter_is_blamed_on_the_modifier(refusal):
    assert refusal('parameter Real L(unit = "m") = 1;\nSurge.Tank tank(\narea = L);').line == 3


def test_an_unknown_unit_is_a_warning(flat):
    (warning,) = flat('Real x(unit = "shaku") = time;').warnings
    assert "shaku" in warning.message
