"""Models with many equal parts take short cuts, which must change no result."""

import numpy as np
import pytest

import surgelang


@pytest.mark.parametrize(
    ("shape", "area"),
    [
        ("d = x - centre; der(y) = max(0, 1 - abs(d))", 1),
        ("d = 3*(x - centre); der(y) = exp(-d^2)", np.sqrt(np.pi) / 3),
        ("d = max(0, 1 - abs(x - centre)); der(y) = 2*d", 2),
    ],
)
def test_a_pulse_is_found_in_each_of_many_equal_parts(model_file, shape, area):
    text = f"""model M
      model Part
        parameter Real centre;
        Real x(start = 0, fixed = true), y(start = 0, fixed = true), d;
      equation der(x) = 1; {shape};
      end Part;
      Part part[25](centre = {{3000*i + 7 for i in 1:25}});
    end M;"""
    run = surgelang.load(model_file(text)).simulate(stop=100_000)
    assert [run[f"part[{k}].y"][-1] for k in range(1, 26)] == pytest.approx([area] * 25, rel=1e-4)


@pytest.mark.parametrize("stop", [20, 45, 150])  # the longer, the finer the samples that are needed
def test_each_of_many_oscillators_has_its_own_history_and_extremes(model_file, stop):
    text = """model M
      model Part
        Real w(start = 1, fixed = false), x(start = 1, fixed = true), v(start = 0, fixed = true), y = x + v;
      equation der(x) = w*v; der(v) = -w*x;
      end Part;
      Part part[800];
    equation
      part[1].w = 1;
      for i in 2:800 loop part[i].w = part[i - 1].w + 0.001; end for;
    end M;"""
    run = surgelang.load(model_file(text)).simulate(stop=stop)
    names, speeds = [f"part[{k}].y" for k in range(1, 801)], 1 + 0.001 * np.arange(800)
    expected = np.sqrt(2) * np.cos(speeds * run.time[:, None] + np.pi / 4)
    assert np.abs(run._data.values(names, run.time) - expected).max() < 1e-3
    extremes = run._data.extremes(names).values()
    assert np.array([(each.max, each.min) for each in extremes]) * [1, -1] == pytest.approx(np.sqrt(2), abs=1e-3)
    assert np.cos(speeds * [each.t_min for each in extremes] + np.pi / 4) == pytest.approx(-1, abs=1e-6)


@pytest.mark.parametrize(
    ("law", "step"),
    [
        ("0.9*h[i - 1] + i*sin(x)", lambda h, i, s: 0.9 * h[-1] + i * s),
        ("0.9*h[i - 1] + w[i]*sin(x)", lambda h, i, s: 0.9 * h[-1] + i * s),
        ("w[i]*sin(x) - h[i - 1]/2", lambda h, i, s: i * s - h[-1] / 2),
        ("if i < 40 then h[i - 1] - w[i] else w[i] - h[i - 1]", lambda h, i, s: (h[-1] - i) * (1 if i < 40 else -1)),
        ("h[i - 1]/2 - h[i - 2]/3 + sin(x)", lambda h, i, s: h[-1] / 2 - h[-2] / 3 + s),
        ("h[i - 1]/2 - h[max(2, i - 30)]/3", lambda h, i, s: h[-1] / 2 - h[max(2, i - 30) - 1] / 3),
    ],
)
def test_a_long_row_of_variables_that_each_follow_from_the_last(model_file, law, step):
    text = f"""model M
      parameter Real w[70] = 1:70;
      Real x(start = 0, fixed = true), h[70];
    equation
      der(x) = 1; h[1] = 1; h[2] = 2*x;
      for i in 3:70 loop h[i] = {law}; end for;
    end M;"""
    run, expected = surgelang.load(model_file(text)).simulate(stop=1), [1, 2]
    for i in range(3, 71):
        expected.append(step(expected, i, np.sin(1)))
    assert [run[f"h[{i}]"][-1] for i in range(1, 71)] == pytest.approx(expected, rel=1e-6)


def test_a_model_with_very_many_parameters_follows_one_that_is_set(model_file):
    text = """model M
      model Part
        parameter Real unused[400] = fill(1, 400)*rate, rate = 1, halved = rate/2;
        Real x(start = 1, fixed = true), y = x*sqrt(rate), still = 3*rate;
      protected
        parameter Real doubled = 2*halved;
      equation der(x) = -doubled*x;
      end Part;
      Part part[80];
    end M;"""
    run = surgelang.load(model_file(text)).simulate(stop=1, parameters={"part[7].rate": 4, "part[8].halved": 1})
    assert len(run._data.compiled.program.parameters.declarations) > 30_000
    found = run._data.extremes([f"part[{k}].{name}" for k in (6, 7, 8) for name in ("y", "still")]).values()
    expected = [(1, 0, np.exp(-1), 1), (3, 0, 3, 0), (2, 0, 2 * np.exp(-4), 1), (12, 0, 12, 0)]
    expected += [(1, 0, np.exp(-2), 1), (3, 0, 3, 0)]
    assert [(x.max, x.t_max, x.min, x.t_min) for x in found] == pytest.approx(np.array(expected), abs=1e-5)


def test_many_stiff_states_need_no_more_check_points_than_their_slow_motion(model_file):
    text = """model M
      model Part
        parameter Real w;
        Real x(start = 1, fixed = true), v(start = 0, fixed = true), y(start = 1, fixed = true);
      equation der(x) = w*v; der(v) = -w*y; der(y) = 1e8*(x - y);
      end Part;
      Part part[80](w = {1 + 0.01*i for i in 1:80});
    end M;"""
    run = surgelang.load(model_file(text)).simulate(stop=20)
    expected = np.cos((1 + 0.01 * np.arange(1, 81)) * run.time[:, None])
    assert np.abs(run._data.values([f"part[{k}].y" for k in range(1, 81)], run.time) - expected).max() < 1e-4
    assert len(run._data.trajectory.solution.times) < 1000
