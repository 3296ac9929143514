import pytest

import surgelang


def dashed_levels(axes):
    return sorted(line.get_ydata()[0] for line in axes.lines if line.is_dashed())


def test_a_plot_has_units_limits_and_extremes(swing):
    levels, flows = swing.plot().axes
    assert (levels.get_ylabel(), flows.get_ylabel()) == ("level or head (m)", "discharge (m³/s)")
    assert flows.get_xlabel() == "time (s)"
    assert dashed_levels(levels) == [70, 130]
    assert {"124.94 at 64.2 s", "75.06 at 192.7 s", "tank: rim 130.00"} <= {text.get_text() for text in levels.texts}


def test_a_step_is_drawn_upright(swing):
    times, flows = swing.plot(show="turbine.Q").axes[0].lines[0].get_data()
    assert set(flows[times == 0]) == {20, 0}


def test_an_unknown_name_suggests_the_nearest(swing):
    with pytest.raises(surgelang.SurgeError, match="did you mean tank.level"):
        swing.plot(show=["tank.levle"])


def test_each_load_case_has_its_own_limits(sized):
    trip, start = sized.plot().subfigs
    assert dashed_levels(trip.axes[0]) == pytest.approx([120])
    assert dashed_levels(start.axes[0]) == pytest.approx([85])
    assert start.get_suptitle() == "2. From rest, with load = 10 m³/s"


def test_of_many_curves_the_outermost_are_drawn(model_file):
    text = "model Fan Real x[30] = {time*(if i == 8 then 50 else i) for i in 1:30}; end Fan;"
    legend = surgelang.load(model_file(text)).simulate().plot().axes[0].get_legend()
    assert legend.get_title().get_text() == "6 of 30 curves"
    assert "x[8]: 0.00 to 50.00" in [each.get_text() for each in legend.texts]


def test_levels_far_apart_get_a_panel_each(model_file):
    text = 'model Apart Real low(unit = "m") = 10 + sin(time); Real high(unit = "m") = low + 300; end Apart;'
    assert [axes.get_ylim()[0] > 300 for axes in surgelang.load(model_file(text)).simulate().plot().axes] == [
        False,
        True,
    ]
