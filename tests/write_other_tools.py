"""Try every example in rumoca, and write what agrees to docs/other-tools.md."""

import re
from collections import defaultdict

import numpy as np
import rumoca
from validation import EXAMPLES, simulate

ROOT = EXAMPLES.parent
INTERVALS = 200
AGREEMENT = 1e-3  # Of a variable's range over the run, or of its size if it hardly moves.
AGREES, DIFFERS, REFUSED = "Agrees", "Runs, and differs", "Does not compile or run there"
INTRODUCTION = """\
# The models in another Modelica tool

The library and the `.mo` examples are plain Modelica. The `.mop` studies are not. A test has rumoca, another Modelica
compiler, parse every `.mo` file. This page shows what happens when rumoca {version} also runs the examples. It is the
only other tool that we have tried. `python tests/write_other_tools.py` writes this page, and needs the `dev` extra.

Each example runs for its `StopTime` in both tools. rumoca gets our start values as guesses. Two runs agree if each
state is within {agreement:.1%} of its range at {intervals} instants. For a state that hardly moves, a hundredth of its
size takes the place of its range.

Most examples do not compile there. The library's tables choose their array sizes by a function call, which is legal
Modelica that rumoca does not support yet. [The validation page](validation.md) checks our results in another way.

| Outcome | Count | Examples |
|---|--:|---|
"""


def stop_time(path):
    found = re.search(r"StopTime = ([\d.e]+)", path.read_text(encoding="utf-8"))
    return found and float(found[1])


def compiled(path):
    # rumoca reads a package only if the text that it is given names it.
    packages = ["Surge", *(package.parent.name for package in path.parent.glob("*/package.mo"))]
    text = f"model Trial {' '.join(f'import {name};' for name in packages)} extends {path.stem}; end Trial;"
    return rumoca.Session(roots=[str(ROOT / "models" / "Surge"), str(path.parent)]).loads(text, model="Trial")


def series(run, names):
    """Those of the names that our run has too; rumoca reports variables of its own making."""
    return {name: run[name] for name in names if name in run}


def disagreement(ours, theirs, names, instants):
    """The largest difference of any variable, as a share."""
    shares = {}
    for name, values in series(ours, names).items():
        gap = np.interp(instants, ours.time, values) - np.interp(instants, theirs.time, theirs[name])
        shares[name] = np.nan_to_num(abs(gap).max(), nan=np.inf) / max(np.ptp(values), 0.01 * abs(values).max(), 1e-2)
    return max(shares.values())


def their_run(model, stop, guesses):
    settings = rumoca.SimConfig(solver="bdf", rtol=1e-7, atol=1e-7, max_wall_seconds=30)
    try:
        return model.simulate(stop, dt=stop / INTERVALS, start=guesses, config=settings)
    except rumoca.SimulationError as error:
        # Its index reduction may drop a state that it listed.
        dropped = re.search(r"`(.+)` is not a state", str(error))
        if not dropped:
            raise
        return their_run(model, stop, {name: guess for name, guess in guesses.items() if name != dropped[1]})


def outcome(path, stop):
    step = stop / INTERVALS
    ours = simulate(path, interval=step)
    try:
        model = compiled(path)
        guesses = {name: float(values[0]) for name, values in series(ours, model.states.names).items()}
        theirs = their_run(model, stop, guesses)
    except BaseException as error:  # A Rust panic is no Exception, and has no class to import.
        if not isinstance(error, rumoca.RumocaError) and type(error).__name__ != "PanicException":
            raise
        return REFUSED
    share = disagreement(ours, theirs, model.states.names or theirs.names, step * np.arange(1, INTERVALS + 1))
    return AGREES if share <= AGREEMENT else DIFFERS


def page():
    outcomes = defaultdict(list)
    for path in sorted(EXAMPLES.rglob("*.mo")):
        is_plain = not path.read_text(encoding="utf-8").startswith("package") and path.parent.name != "other-libraries"
        if is_plain and (stop := stop_time(path)):
            outcomes[outcome(path, stop)].append(path.relative_to(EXAMPLES).with_suffix("").as_posix())
    introduction = INTRODUCTION.format(version=rumoca.version(), intervals=INTERVALS, agreement=AGREEMENT)
    return introduction + "".join(
        f"| {kind} | {len(outcomes[kind])} | {'All others' if kind == REFUSED else ', '.join(outcomes[kind])} |\n"
        for kind in (AGREES, DIFFERS, REFUSED)
        if outcomes[kind]
    )


if __name__ == "__main__":
    text = page()
    (ROOT / "docs" / "other-tools.md").write_text(text, encoding="utf-8")
