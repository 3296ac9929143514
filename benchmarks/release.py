"""An earlier release, installed from the git history. It alone may use the C compiler."""

import io
import os
import subprocess
import sys
import tarfile
from functools import cache
from pathlib import Path

from benchmarks.contest import Sample
from benchmarks.plants import ROOT
from benchmarks.processes import WITH_PROGRAMS, python

RELEASE = "299bfd5"
_SCRIPT = "import sys; sys.path.insert(0, sys.argv.pop(1)); from surgelang.cli import main; main()"


def release_command(folder: Path, *arguments: object, **environment: str) -> Sample:
    return python("-c", _SCRIPT, _install(folder), *arguments, **WITH_PROGRAMS, **environment)


@cache
def _install(folder: Path) -> Path:
    source, target = folder / "release-source", folder / "release"
    with tarfile.open(fileobj=io.BytesIO(_run("git", "archive", RELEASE))) as files:
        files.extractall(source, filter="data")
    _run(sys.executable, "-m", "pip", "install", "-qq", "--no-deps", "--target", target, source)
    return target


def _run(*command: str | Path) -> bytes:
    return subprocess.check_output(command, cwd=ROOT, env=os.environ | WITH_PROGRAMS)
