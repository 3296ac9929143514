import math
from types import ModuleType

import pytest

from validation import Row
from validation.page import page


def row(source, ours=1.0, reference=1.0, reason=""):
    return Row(
        "Case", "level, m", source=source, ours=lambda: ours, reference=lambda: reference, tolerance=1e-3, reason=reason
    )


def section(*rows):
    module = ModuleType("section", "Title.\n\nIntroduction.")
    module.ROWS = rows
    return module


@pytest.mark.parametrize("ours", [1.002, math.nan])
def test_a_figure_off_its_reference_fails(ours):
    assert "apart" in row(None).fault(ours, 1.0)


@pytest.mark.parametrize("source", [1.02, 0])
def test_a_difference_over_one_percent_needs_a_reason(source):
    assert "needs a reason" in row(source).fault(1.0, 1.0)
    assert row(source, reason="Read off a chart").fault(1.0, 1.0) is None


def test_the_page_gives_the_three_figures_and_the_reason():
    text = page([section(row(1.25, reference=1.0005, reason="Read off a chart"))])
    assert "## Title\n\nIntroduction.\n" in text
    assert "| Case | level, m | 1.25 | 1 | 1.0005 | -20.0% | Read off a chart |" in text


def test_no_page_is_written_from_a_failing_row():
    with pytest.raises(SystemExit, match="needs a reason"):
        page([section(row(1.25))])
