"""The first command on a machine, whose cache is empty."""

import json
import os
import subprocess
import sys

import pytest
from plants import BASICS

STUDY = BASICS / "SizeThrottled.mop"
ON_TWO_CORES = "import os, sys; os.sched_getaffinity = lambda _: {0, 1}"


def command(before, cache, *arguments):
    """The JSON that a command prints, and the modules that it imported."""
    script = f"""{ON_TWO_CORES}; {before}
import atexit; atexit.register(lambda: print(*sys.modules, file=sys.stderr))
from surgelang.cli import main; main()"""
    environment = os.environ | {"SURGELANG_CACHE": str(cache), "PATH": ""}
    done = subprocess.run(
        [sys.executable, "-P", "-c", script, *arguments, "--json"], capture_output=True, text=True, env=environment
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout), done.stderr.split()


def test_a_short_study_neither_builds_the_parser_itself_nor_loads_llvm(tmp_path):
    design, modules = command("import lark; lark.Lark.__init__ = None", tmp_path, "size", STUDY)
    assert design["status"] == "optimal"
    assert "sympy" in modules and "llvmlite" not in modules


@pytest.mark.parametrize("obstacle", ["sys.executable += '.gone'", "open(os.environ['SURGELANG_CACHE'], 'w').close()"])
def test_the_parser_is_built_anyway_if_the_other_process_cannot_help(tmp_path, obstacle):
    (tmp_path / "M.mo").write_text("model M Real x = 2*3; end M;")
    summary, _ = command(obstacle, tmp_path / "cache", "simulate", tmp_path / "M.mo")
    assert summary["variables"]["x"]["final"] == 6
