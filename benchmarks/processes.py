"""Whole processes, from start to exit. The answer of each is its standard output."""

import subprocess
import sys
from pathlib import Path

from benchmarks.contest import PATIENCE, Fault, Sample


def python(*arguments: object) -> Sample:
    stopwatch = [sys.executable, "-I", "-S", str(Path(__file__).with_name("stopwatch.py")), str(PATIENCE)]
    done = subprocess.run([*stopwatch, sys.executable, "-P", *map(str, arguments)], capture_output=True, text=True)
    message, _, figures = done.stderr.rstrip().rpartition("\n")
    sample = Sample(done.stdout, *map(float, figures.split()))
    if sample.seconds >= PATIENCE:
        raise Fault(f"timed out after {PATIENCE} s, at {sample.megabytes:.0f} MB")
    if done.returncode:
        raise Fault(f"failed with status {done.returncode}: {(message.strip() or done.stdout)[-160:]}")
    return sample


def surgelang_command(*arguments: object) -> Sample:
    return python("-m", "surgelang", *arguments)
