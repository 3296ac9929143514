"""Try every example in rumoca, and write what agrees to docs/other-tools.md."""

import re
from collections import defaultdict

import numpy as np
import rumoca
from validation import EXAMPLES, simulate

ROOT = EXAMPLES.parent
INTERVALS = 200
AGREEMENT = 1e-3  # Of a variable's range over the run, or of its size if it hardly moves.
AGREES = "Agrees"
INTRODUCTION = """\
# The models in another Modelica tool

The library and the examples are plain Modelica. A test has rumoca parse every `.mo` file in `models/` and
`examples/`; the `.mop` studies are not Modelica. This page records what happens when rumoca {version} also runs the
examples. The library is not adapted to it.

`python tests/write_other_tools.py` writes this page. It needs the `dev` extra.

## Method

Each example runs for its `StopTime` in both tools. rumoca uses its BDF solver, and gets our first values of its states
as guesses, because it seldom finds a steady start without them. The runs agree if, at {intervals} instants after the
start, each of rumoca's states (each variable, in a model without states) is within {agreement:.1%} of its range, or
of a hundredth of its size where it hardly moves. [The validation table](validation.md) checks our runs
against a third solution.

## Results

{agreeing} of {total} examples agree.

| Outcome | Count | Examples |
|---|--:|---|
"""
# The first pattern that rumoca's message matches gives the outcome.
REFUSALS = {
    "unbalanced model": "Not compiled: rumoca counts too few equations (it drops a `constrainedby` clause's modifiers)",
    "empty array": "Not compiled: rumoca does not take an empty array, as in a table of one point",
    "unevaluable array dimensions": "Not compiled: rumoca cannot size a table that is read from a file",
    "invalid unit": "Not compiled: rumoca does not take a fractional power in a unit",
    "neither a binding nor": "Not run: rumoca loses a modifier of a redeclared component",
    "initial variable projection": "Not run: rumoca does not solve the initial equations",
    "algebraic projection": "Not run: rumoca does not solve for an algebraic variable, such as a throttle's head",
    "EL005": "Not run: rumoca finds the equations singular, or cannot solve them for a derivative",
    "starts high enough": "Not run: rumoca checks an `initial equation`'s assertion during the run",
}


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
    """The variable that differs most, and by what share."""
    shares = {}
    for name, values in series(ours, names).items():
        gap = np.interp(instants, ours.time, values) - np.interp(instants, theirs.time, theirs[name])
        shares[name] = np.nan_to_num(abs(gap).max(), nan=np.inf) / max(np.ptp(values), 0.01 * abs(values).max(), 1e-2)
    return max(shares.items(), key=lambda item: item[1])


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
    except rumoca.RumocaError as error:
        stage = "Not compiled" if isinstance(error, rumoca.CompileError) else "Not run"
        return next((text for words, text in REFUSALS.items() if words in str(error)), f"{stage}: another error"), ""
    except BaseException as error:  # A Rust panic is no Exception, and has no class to import.
        if type(error).__name__ != "PanicException":
            raise
        return "Not compiled: rumoca panics", ""
    name, share = disagreement(ours, theirs, model.states.names or theirs.names, step * np.arange(1, INTERVALS + 1))
    if share <= AGREEMENT:
        return AGREES, ""
    lost = [variable for variable in ours if variable.endswith(".Q") and variable not in theirs]
    kind = "Runs, and differs: rumoca leaves out a redeclared component" if lost else "Runs, and differs"
    return kind, f" (`{name}` by {share:.1%})"


def page():
    outcomes = defaultdict(list)
    for path in sorted(EXAMPLES.rglob("*.mo")):
        if not path.read_text(encoding="utf-8").startswith("package") and (stop := stop_time(path)):
            kind, detail = outcome(path, stop)
            outcomes[kind].append(path.relative_to(EXAMPLES).with_suffix("").as_posix() + detail)
    introduction = INTRODUCTION.format(
        version=rumoca.version(),
        intervals=INTERVALS,
        agreement=AGREEMENT,
        agreeing=len(outcomes[AGREES]),
        total=sum(map(len, outcomes.values())),
    )
    return introduction + "".join(
        f"| {kind} | {len(of)} | {', '.join(of)} |\n" for kind, of in sorted(outcomes.items())
    )


if __name__ == "__main__":
    text = page()
    (ROOT / "docs" / "other-tools.md").write_text(text, encoding="utf-8")
