"""The first command on a machine, whose cache is empty."""

import json
import os
import subprocess
import sys

from plants import BASICS

STUDY = BASICS / "SizeThrottled.mop"


def command(before, cache, *arguments):
    """The JSON that a command prints, and the modules that it imported."""
    script = f"""import os, sys; {before}
import atexit; atexit.register(lambda: print(*sys.modules, file=sys.stderr))
from surgelang.cli import main; main()"""
    environment = os.environ | {"SURGELANG_CACHE": str(cache), "PATH": ""}
    done = subprocess.run(
        [sys.executable, "-P", "-c", script, *arguments, "--json"], capture_output=True, text=True, env=environment
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout), done.stderr.split()


def test_a_short_study_does_not_load_llvm(tmp_path):
    design, modules = command("pass", tmp_path, "size", STUDY)
    assert design["status"] == "optimal"
    assert "sympy" in modules and "llvmlite" not in modules


def test_it_needs_no_cache(tmp_path):
    (tmp_path / "M.mo").write_text("model M Real x = 2*3; end M;")
    summary, _ = command(
        "open(os.environ['SURGELANG_CACHE'], 'w').close()", tmp_path / "cache", "simulate", tmp_path / "M.mo"
    )
    assert summary["variables"]["x"]["final"] == 6
