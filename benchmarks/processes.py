"""Whole processes, from start to exit. The answer of each is its standard output."""

import os
import subprocess
import sys
from pathlib import Path

from benchmarks.contest import PATIENCE, Fault, Sample

WITH_PROGRAMS = {"PATH": os.environ.get("PATH", "")}


def hide_programs() -> None:
    """From now on, nothing finds a C compiler unless it is given WITH_PROGRAMS."""
    os.environ["PATH"] = ""


def program(*arguments: object, **environment: str) -> Sample:
    """The first argument is the program's path."""
    stopwatch = [sys.executable, "-I", "-S", str(Path(__file__).with_name("stopwatch.py")), str(PATIENCE)]
    command = [*stopwatch, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | environment)
    message, _, figures = done.stderr.rstrip().rpartition("\n")
    sample = Sample(done.stdout, *map(float, figures.split()))
    if sample.seconds >= PATIENCE:
        raise Fault(f"timed out after {PATIENCE} s, at {sample.megabytes:.0f} MB")
    if done.returncode:
        raise Fault(f"failed with status {done.returncode}: {(message.strip() or done.stdout)[-160:]}")
    return sample


def python(*arguments: object, **environment: str) -> Sample:
    return program(sys.executable, "-P", *arguments, **environment)


def surgelang_command(*arguments: object, **environment: str) -> Sample:
    return python("-m", "surgelang", *arguments, **environment)
