"""The shipped models are Modelica, by the word of another tool."""

from pathlib import Path

import pytest

rumoca = pytest.importorskip("rumoca")

ROOT = Path(__file__).parents[2]


def syntax_errors(text):
    return [fault.message for fault in rumoca.validate_source(text) if fault.level == "error"]


def test_rumoca_sees_a_syntax_error():
    assert syntax_errors("model A Real stream; end A;")


@pytest.mark.parametrize("folder", ["models", "examples"])
def test_rumoca_parses_every_file(folder):
    faults = {path: syntax_errors(path.read_text(encoding="utf-8")) for path in (ROOT / folder).rglob("*.mo")}
    assert faults
    assert not {path: found for path, found in faults.items() if found}
