"""OpenModelica's executable for a model, as a contender."""

import os
import shutil
import subprocess
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from scipy.io import loadmat

from benchmarks.contest import PATIENCE, Contender, Fault, best_setting, without_time
from benchmarks.peers.numba_pipes import Extremes
from benchmarks.plants import ROOT
from benchmarks.processes import WITH_PROGRAMS, program
from benchmarks.surges import surge_contender

NAME = "OpenModelica, executable"
SOLVERS = ("dassl", "ida")
INTERVALS = (0.05, 0.025, 0.02, 0.0125, 0.01, 0.00625, 0.005)  # it keeps a delay's past only at these output times
TOLERANCES = (1e-6, 1e-7, 3e-8, 1e-8, 3e-9, 1e-9, 3e-10, 1e-10)
# What it cannot translate in the library: the files, the text, and what takes its place.
_PATCHES = (
    ("Surge/Units.mo", "min = positive", "min = 1e-60"),
    ("Surge/**/*.mo", ", stateSelect = StateSelect.prefer", ""),
)


def openmodelica_rerun(file: Path, folder: Path, expected: Extremes) -> Contender:
    """At the longest output interval that is accurate, then the loosest tolerance. It writes what is expected."""
    if not (omc := shutil.which("omc", path=WITH_PROGRAMS["PATH"])):
        return without_time(NAME, "skipped: omc is not installed")
    try:
        executable = _build(omc, file, folder / "openmodelica")
    except Fault as fault:
        return without_time(NAME, str(fault))
    result = executable.with_suffix(".mat")
    wanted = "|".join({name.partition("[")[0] + ".*": None for name in expected})
    paths = f"-inputPath={executable.parent}", f"-outputPath={executable.parent}", f"-r={result}"

    def entrant(setting: tuple[str, float, float]) -> Contender:
        options = "-s={} -tolerance={} -stepSize={}".format(*setting).split()
        return surge_contender(
            NAME,
            lambda: program(executable, *paths, *options, f"-variableFilter={wanted}"),
            expected,
            "{}, tolerance {:g}, output every {:g} s".format(*setting),
            lambda _, names: _extremes(result, names),
        )

    *_, interval = best_setting([[(SOLVERS[0], TOLERANCES[-1], each) for each in INTERVALS]], entrant)
    return entrant(best_setting([[(solver, each, interval) for each in TOLERANCES] for solver in SOLVERS], entrant))


def _build(omc: str, file: Path, folder: Path) -> Path:
    library = shutil.copytree(ROOT / "models", folder / "library")
    for pattern, old, new in _PATCHES:
        for each in library.glob(pattern):
            each.write_text(each.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    # Without an index of packages in its home, omc would download one.
    index = folder / ".openmodelica" / "libraries" / "index.json"
    index.parent.mkdir(parents=True)
    index.write_text('{"libs":{},"mirrors":[]}', encoding="utf-8")
    shutil.copy(file, folder)
    files = "library/Modelica/package.mo", "library/Surge/package.mo", file.name
    script = [f'loadFile("{each}", uses=false);' for each in files]
    # A packaged omc may name a C compiler that only its packager had.
    script += ['setCompiler("cc");', f"buildModel({file.stem});", "getErrorString();"]
    (folder / "build.mos").write_text("\n".join(script), encoding="utf-8")
    environment = os.environ | WITH_PROGRAMS | {"HOME": str(folder)}
    done = subprocess.run(
        [omc, "-n=1", "build.mos"], cwd=folder, env=environment, capture_output=True, text=True, timeout=PATIENCE
    )
    if not (folder / file.stem).exists():
        raise Fault(f"failed to build: {(done.stdout + done.stderr).strip()[-160:]}")
    return folder / file.stem


def _extremes(result: Path, names: Iterable[str]) -> Extremes:
    """Each variable has a row of the data, counted from 1. A minus sign there means the negative of that row."""
    content = loadmat(result, chars_as_strings=False)
    known = ("".join(letters).rstrip("\0 ") for letters in content["name"].T)
    rows = dict(zip(known, content["dataInfo"][1], strict=True))
    values = {name: np.sign(rows[name]) * content["data_2"][abs(rows[name]) - 1] for name in names}
    return {name: (each.max(), each.min()) for name, each in values.items()}
