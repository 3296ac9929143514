import subprocess
import sys
from xml.etree import ElementTree

import matplotlib
import pytest
from plants import BASICS

from surgelang import SurgeError
from surgelang.output.drawing.labels import some_of, spread
from surgelang.output.figures import new_figure, save
from surgelang.output.numbers import pretty_unit, within_range

AWKWARD = r"調圧水槽 $\nonsense$ <b>"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("name", "start"), [("a.png", b"\x89PNG"), ("a.SVG", b"<?xml"), ("a.pdf", b"%PDF")])
def test_the_suffix_picks_the_format_and_any_text_is_drawn_in_silence(tmp_path, caplog, name, start):
    with new_figure() as figure:
        figure.text(0, 0, AWKWARD)
    save(figure, tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(start)
    assert not [record for record in caplog.records if record.levelname == "WARNING"]


def test_text_stays_text_whatever_the_users_settings(tmp_path):
    with matplotlib.rc_context({"text.usetex": True, "svg.fonttype": "path"}):
        before = dict.copy(matplotlib.rcParams)
        with new_figure() as figure:
            figure.subplots().set_xticks([0], [AWKWARD])
        save(figure, tmp_path / "a.svg")
        assert dict.copy(matplotlib.rcParams) == before
    assert AWKWARD in ElementTree.parse(tmp_path / "a.svg").getroot().itertext()


def test_an_unknown_suffix_leaves_the_file_alone(tmp_path):
    (path := tmp_path / "notes.txt").write_text("keep")
    with new_figure() as figure, pytest.raises(SurgeError, match=r"\.png, \.svg or \.pdf"):
        save(figure, path)
    assert path.read_text() == "keep"


def test_matplotlib_is_loaded_only_to_draw_and_pyplot_never():
    script = f"""
import sys
from surgelang import cli
cli.surgelang(["simulate", {str(BASICS / "SimpleTank.mo")!r}], standalone_mode=False)
assert not {{"matplotlib", "jinja2", "pandas"}} & set(sys.modules)
import surgelang
surgelang.load({str(BASICS / "SimpleTank.mo")!r}).simulate().plot()._repr_png_()
assert "matplotlib.pyplot" not in sys.modules
"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=120)
    assert result.returncode == 0, result.stderr


def test_crowded_labels_move_apart_evenly():
    assert spread([0, 5, 5, 5, 20], 2) == [0, 3, 5, 7, 20]


def test_a_selection_keeps_what_ranks_first():
    chosen = some_of(range(100), 4, lambda each: abs(each - 42))
    assert len(chosen) == 4 and {0, 42, 99} <= set(chosen)


@pytest.mark.parametrize(
    ("value", "low", "high", "text"),
    [(113.5724, 92, 114, "113.57"), (-3e-7, -8, 20, "0.00"), (0.012345, 0, 0.02, "0.0123"), (1e-12, 0, 1e-12, "0")],
)
def test_digits_follow_the_swing(value, low, high, text):
    assert within_range(value, low, high) == text


def test_units_have_raised_powers():
    assert [pretty_unit(each) for each in ("m3/s", "kg.m-3", "1", "1/s")] == ["m³/s", "kg·m⁻³", "", "1/s"]
