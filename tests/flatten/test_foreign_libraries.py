"""What other people's libraries do, each in a small model of our own."""

import math

import pytest

import surgelang

NODE = """
  record Height
    Real z;
    function equalityConstraint
      input Height a; input Height b; output Real residue[0];
    algorithm
      assert(abs(a.z - b.z) < 1e-9, "the heights do not agree");
    end equalityConstraint;
  end Height;
  connector Node Real p; flow Real q; Height height; end Node;
  model Lake
    parameter Real p;
    parameter Integer priority = 1;
    Node node(p = p);
  equation
    Connections.potentialRoot(node.height, priority);
    if Connections.isRoot(node.height) then node.height.z = 100; end if;
  end Lake;
  model Pipe
    parameter Real fall = 10;
    Node a, b;
  equation
    Connections.branch(a.height, b.height);
    b.height.z = a.height.z - fall; a.q + b.q = 0; a.q = a.p - b.p;
  end Pipe;
  Lake upper(p = 3), lower(p = 1, priority = 2);
  Pipe left, right;
equation
  connect(upper.node, left.a); connect(upper.node, right.a);
  connect(left.b, lower.node); connect(right.b, lower.node);"""
LOOSE = 'model Part Real h(unit = "m") = 2; Real p(unit = "Pa") = h; Real v(unit = "m3") = h; {} end Part;'


@pytest.fixture
def load(model_file):
    return lambda body, **options: surgelang.load(model_file(f"model M {body} end M;"), **options)


def final(run, name):
    return run[name][-1]


def test_a_ring_of_overconstrained_connectors_is_broken_once(load):
    run = load(NODE).simulate()
    assert (final(run, "lower.node.height.z"), final(run, "lower.node.q")) == (90, 4)


def test_the_potential_root_of_the_lowest_priority_is_chosen(load):
    run = load(NODE, parameters={"lower.priority": 0}).simulate()
    assert (final(run, "lower.node.height.z"), final(run, "upper.node.height.z")) == (100, 110)


def test_a_broken_connection_keeps_its_constraint(load):
    with pytest.raises(surgelang.SurgeError, match="the heights do not agree"):
        load(NODE).simulate(parameters={"left.fall": 11})


def test_overconstrained_connectors_need_a_root(load):
    with pytest.raises(surgelang.SurgeError, match="is a root"):
        load(NODE.replace("Connections.potentialRoot(node.height, priority);", ""))


def test_units_that_differ_in_a_library_give_one_warning(load, tmp_path):
    (tmp_path / "Theirs.mo").write_text(f"package Theirs {LOOSE.format('')} end Theirs;")
    run = load("Theirs.Part part;").simulate()
    assert final(run, "part.p") == 2
    assert [each.message for each in run.warnings] == [
        "units differ in Theirs in 2 places, the first here; its numbers are used as written"
    ]


def test_a_library_that_uses_surge_is_held_to_its_units(load, tmp_path):
    (tmp_path / "Ours.mo").write_text(f"package Ours {LOOSE.format('Real g = Surge.g;')} end Ours;")
    with pytest.raises(surgelang.SurgeError, match="--units warn"):
        load("Ours.Part part;")


def test_units_that_differ_in_the_users_model_are_an_error_unless_excused(load):
    body = f"{LOOSE.format('')} Part part;"
    with pytest.raises(surgelang.SurgeError, match="--units warn"):
        load(body)
    run = load(body, units="warn").simulate()
    assert (final(run, "part.v"), len(run.warnings)) == (2, 2)


@pytest.mark.parametrize(
    ("body", "value"),
    [
        (
            """package P type Kind = enumeration(a, b, c); end P; import M.P.Kind.b;
            Real x = Integer(b);""",
            2,
        ),
        (
            """model A import Modelica.Units.SI; SI.Length x = 3; end A;
            model B Modelica.Units.SI.Length x = 3; end B; extends A; extends B;""",
            3,
        ),
        ("block B input Modelica.Blocks.Interfaces.RealInput u; end B; B b(u = 4); Real x = b.u;", 4),
        (
            """model A parameter Real same = if getInstanceName() == "M.a" then 5 else 0; end A;
            A a; Real x = a.same;""",
            5,
        ),
        (
            """model A Modelica.Blocks.Interfaces.RealOutput y[3] = {5, 6, 7} if true; end A;
            A a[2]; Modelica.Blocks.Interfaces.RealOutput z[2]; Real x = z[1];
            equation connect(a[1].y[2:3], z);""",
            6,
        ),
        ("Real x = if 1e50 < Modelica.Constants.inf then 7 else 0;", 7),
    ],
    ids=["enumeration import", "inherited twice", "input twice", "instance name", "conditional slice", "inf"],
)
def test_forms_that_other_tools_accept(load, body, value):
    assert final(load(body).simulate(), "x") == value


def test_an_unknown_experiment_setting_is_a_warning(load):
    run = load('Real x = time; annotation(experiment(StopTime = 2, Algorithm = "Dassl", interval = 1));').simulate()
    assert final(run, "x") == 2
    assert "Algorithm" in run.warnings[0].message
    assert run.warnings[1].hint == "did you mean Interval?"


def test_a_derivative_that_holds_an_input_still_is_taken_as_stated(load):
    """The body's own derivative would be 0. The annotation makes it the second input."""
    body = """
      function position
        input Real given[2]; input Real dummy; output Real q;
      algorithm
        q := given[1];
        annotation(derivative(noDerivative = given) = speed);
      end position;
      function speed
        input Real given[2]; input Real dummy; input Real dummyRate; output Real v;
      algorithm
        v := given[2];
      end speed;
      Real x = position({1, 8}, time); Real v = der(x);"""
    assert final(load(body).simulate(), "v") == 8


@pytest.mark.parametrize("order", [1, 2])
def test_the_inputs_of_a_second_derivative_say_what_it_takes(load, order):
    """Libraries count the order from the first function or from the annotated one."""
    body = f"""
      function f input Real x; input Real k; output Real y;
      algorithm y := k*x^3; annotation(derivative(noDerivative = k) = df);
      end f;
      function df input Real x; input Real k; input Real dx; output Real dy;
      algorithm dy := 3*k*x^2*dx; annotation(derivative(noDerivative = k, order = {order}) = ddf);
      end df;
      function ddf input Real x; input Real k; input Real dx; input Real ddx; output Real ddy;
      algorithm ddy := 6*k*x*dx^2 + 3*k*x^2*ddx;
      end ddf;
      Real y = f(time^2, 2); Real v = der(y); Real a = der(v);"""
    assert final(load(body).simulate(), "a") == pytest.approx(2 * 6 * 5)


def test_a_reinit_keeps_the_preferred_state(load):
    """The difference is the state, so the body that is not named jumps along."""
    body = """Real a(start = 0, fixed = true), b, gap(start = 1, fixed = true, stateSelect = StateSelect.prefer);
      equation der(a) = 1; der(b) = 1; gap = b - a;
      when time > 0.5 then reinit(a, 10); end when;"""
    assert final(load(body).simulate(), "b") == pytest.approx(11.5)


def test_an_amplifier_does_not_amplify_the_solvers_noise(load):
    body = """Real input_(start = 0), output_, x(start = 0, fixed = true);
      equation output_ = 15*tanh(1e6*input_/15); input_ = sin(time) - output_/2; der(x) = output_;"""
    assert load(body).simulate(math.pi)["x"][-1] == pytest.approx(4, rel=1e-4)
