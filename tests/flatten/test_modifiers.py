import pytest
from flatten.reading import equations, names, text, value, variable

PART = "model Part parameter Real a = 1, b = 2*a; Real x(start = a) = b; end Part;"
LAWS = """
  partial model Law parameter Real size; Real y; end Law;
  model Linear extends Law; parameter Real k = 1; equation y = k*size; end Linear;
  model Square extends Law; parameter Real c = 1; equation y = c*size^2; end Square;
  model Holder replaceable Linear law(k = 5) constrainedby Law(final size = 3); end Holder;"""


def test_the_outermost_modifier_wins(flat):
    model = flat(f"{PART} model Big = Part(a = 10); model Two Big p, q(a = 20); end Two; Two two(q.b = 7);")
    assert [value(model, f"two.{name}") for name in ("p.a", "p.b", "q.a", "q.b")] == [10, 20, 20, 7]


def test_a_modifier_is_looked_up_where_it_is_written(flat):
    model = flat(f"{PART} parameter Real a = 5; Part p[2](each a = a);")
    assert text(model, variable(model, "p[2].a").binding) == "a"


def test_an_array_modifier_is_shared_out(flat):
    model = flat(
        f"{PART} model Row Part p[2](each b = 0); end Row; Row r[2](p(a = [1, 2; 3, 4], x(start = [5, 6; 7, 8])));"
    )
    assert [value(model, f"r[{i}].p[{j}].a") for i in (1, 2) for j in (1, 2)] == [1, 2, 3, 4]
    assert variable(model, "r[2].p[1].x").start.expr == 7


def test_a_redeclaration_keeps_the_modifiers_of_the_constraint(flat):
    model = flat(f"{LAWS} Holder plain, other(redeclare Square law(c = 2));")
    assert (value(model, "plain.law.y"), value(model, "other.law.y")) == (15, 18)


def test_modifiers_of_a_replaced_class_are_dropped(flat):
    model = flat(f"{LAWS} model Tuned = Holder(law(k = 9)); Tuned t(redeclare Square law);")
    assert value(model, "t.law.y") == 9


def test_a_class_can_be_redeclared(flat):
    model = flat("""package Water constant Real rho = 1000; end Water; package Oil = Water(rho = 900);
      model Box replaceable package Medium = Water; Real m = 2*Medium.rho; end Box;
      Box a, b(redeclare package Medium = Oil);""")
    assert (value(model, "a.m"), value(model, "b.m")) == (2000, 1800)


def test_a_partial_package_can_be_completed_by_a_redeclaration(flat):
    model = flat("""partial package Fluid replaceable partial model State Real rho; end State; end Fluid;
      package Water extends Fluid; redeclare model extends State equation rho = 1000; end State; end Water;
      model Box replaceable package Medium = Fluid; Medium.State state; end Box;
      Box box(redeclare package Medium = Water);""")
    assert value(model, "box.state.rho") == 1000


def test_a_base_inherited_twice_counts_once(flat):
    model = flat("model A Real x; equation x = 1; end A; model B extends A; end B; extends A; extends B;")
    assert equations(model) == ["x = 1"]


def test_outer_names_the_nearest_inner(flat):
    model = flat("""model World parameter Real g = 9; end World; model Ball outer World world; Real a = world.g;
      end Ball;
      model Moon inner World world(g = 2); Ball ball; end Moon; inner World world; Ball ball[2]; Moon moon;""")
    assert (value(model, "ball[2].a"), value(model, "moon.ball.a")) == (9, 2)


def test_a_record_is_bound_field_by_field(flat):
    model = flat("record R Real a; Real b[:] = {a, 2}; end R; parameter R p = R(a = 5), q = p;")
    assert names(model) == ["p.a", "p.b[1]", "p.b[2]", "q.a", "q.b[1]", "q.b[2]"]
    assert value(model, "q.b[1]") == 5


def test_an_enumeration_counts_from_one_and_can_index(flat):
    model = flat("type E = enumeration(a, b); parameter E e = E.b; parameter Real x[E] = {5, 6}, y = x[e];")
    assert (value(model, "e"), value(model, "y"), value(model, "x[E.a]")) == (2, 6, 5)
    assert variable(model, "e").declaration.literals == ("a", "b")


def test_errors_point_at_the_users_lines(flat):
    model = flat("\nSurge.Tank tank(\narea = 3);")
    area = variable(model, "tank.area")
    assert (area.declaration.origin.span.line, area.value_span.line) == (2, 3)
    assert {equation.origin.span.line for equation in model.equations} == {2}
    assert variable(model, "tank.datum").declaration.protected


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (f"{PART} Part p(aa = 1);", "did you mean a?"),
        (f"{PART} Part p(a = 1, a = 2);", "given twice"),
        (f"{PART} Part p[2](a = 1);", "each"),
        (f"{PART} Part p = 3;", "in parentheses"),
        (f"{PART} model Fixed = Part(final a = 1); Fixed f(a = 2);", "a is final"),
        (f"{PART} extends Part; parameter Real a = 3;", "declared again"),
        (f"{LAWS} Holder h(law(size = 4));", "size is final"),
        (f"{LAWS} Holder h(redeclare Square law, law(k = 4));", "no element k"),
        (f"{LAWS} {PART} Holder h(redeclare Part law);", "lacks size"),
        (f"{LAWS} model Shut Linear law; end Shut; Shut s(redeclare Square law);", "not replaceable"),
        (f"{LAWS} Law law;", "partial"),
        ("Real x(strat = 1) = 1;", "did you mean start?"),
        ("Surge.Tank tank(area = 1, datum = 2);", "protected"),
        ("Surge.Tunnel tunnel(n = 0.01);", "friction(n = ...)"),
        (f"{PART} Part p(width = 1);", "its parameters are a, b"),
        ("Surge.Tank tank; Real head = tank.inlet.H;", "its connectors are base, top"),
        ("Boolean b = False;", "did you mean false?"),
        ("Tank tank(area = 1);", "did you mean Surge.Tank?"),
        ("parameter Real a = 1; model Inner Real x = a; end Inner; Inner i;", "not a constant"),
        ("input Real u;", "give it a value"),
    ],
)
def test_mistakes_are_explained(refusal, body, words):
    assert words in str(refusal(body))
