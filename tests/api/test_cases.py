"""The basic examples through the command line, against values from equations reduced by hand and solved by SciPy."""

import json
from pathlib import Path

import pytest
from click.testing import CliRunner
from plants import BASICS

from surgelang.cli import surgelang

HERE = Path(__file__).parent
CASES = json.loads((HERE / "cases.json").read_text())


@pytest.mark.parametrize("case", CASES, ids=[" ".join([case["file"], *case["set"]]) for case in CASES])
def test_case(case):
    file = (HERE if "error" in case else BASICS) / case["file"]
    verb = "size" if file.suffix == ".mop" else "simulate"
    settings = [word for name, value in case["set"].items() for word in ("--set", f"{name}={value}")]
    result = CliRunner().invoke(surgelang, [verb, str(file), "--json", *settings])
    output = json.loads(result.stdout)
    if expected := case.get("error"):
        error = output["error"]
        assert result.exit_code == 1
        assert [word for word in expected["words"] if word not in error["message"]] == []
        assert error["kind"] == (expected["kind"] or error["kind"])
        assert error["line"] in (expected["lines"] or [error["line"]])
        assert error["file"] == str(file)
    elif case.get("infeasible"):
        assert (result.exit_code, output["status"]) == (3, "infeasible")
    else:
        assert result.exit_code == 0
        found = {"objective": output.get("objective"), **output.get("parameters", {})}
        found |= {f"{name}:{k}": v for name, facts in output.get("variables", {}).items() for k, v in facts.items()}
        for key, (value, tolerance) in case["expect"].items():
            assert found[key] == pytest.approx(value, abs=tolerance), key
