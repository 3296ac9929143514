"""Counts how many of other people's Modelica models run. The libraries are kept outside the project.

count_libraries.py compliance FOLDER      the ModelicaCompliance package of the Modelica Association's suite
count_libraries.py examples PACKAGE...    each model with an experiment, in these packages on MODELICAPATH
"""

import json
import re
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from surgelang import catalogue
from surgelang.dsl.lookup.library import Library
from surgelang.loading import library_folders

PATIENCE = 120  # seconds for one model


def outcome(*words):
    command = [sys.executable, "-m", "surgelang", "simulate", *map(str, words), "--json"]
    try:
        printed = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE).stdout
    except subprocess.TimeoutExpired:
        return "too slow"
    return json.loads(printed).get("error", {"kind": "runs"})["kind"]


def compliance(folder):
    for file in sorted(Path(folder).glob("*/**/*.mo")):
        if mark := re.search(r"shouldPass\s*=\s*(true|false)", file.read_text(encoding="utf-8", errors="replace")):
            yield "legal" if mark[1] == "true" else "illegal", [file]


def examples(home, packages):
    library = Library(library_folders(()))
    for package in packages:
        for entry in catalogue.describe(library.find(package), []).contents:
            if any(each.name == "experiment" for each in library.find(entry.name).written.annotation):
                yield package, [home, entry.name]


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(2) as pool:
        (empty := Path(scratch, "Empty.mo")).write_text("model Empty end Empty;")
        jobs = list(compliance(sys.argv[2]) if sys.argv[1] == "compliance" else examples(empty, sys.argv[2:]))
        counts = Counter(pool.map(lambda job: (job[0], outcome(*job[1])), jobs))
    for (group, kind), count in sorted(counts.items()):
        print(f"{count:5} {group}: {kind}")
