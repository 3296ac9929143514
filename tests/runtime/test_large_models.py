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
