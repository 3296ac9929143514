"""Explains a run that cannot go on: when, and which variable or equation is most likely at fault."""

from collections.abc import Iterable, Sequence

import numpy as np

from surgelang.compiler.metadata import Origin, listing
from surgelang.compiler.runtime.program import LoopLayout, Program, Quantity, Rule
from surgelang.dsl.errors import Failed

_DOMAIN_HINT = "look for a division by zero, or the root, power or logarithm of a negative number"


def moment(time: float | None) -> str:
    return "at the start" if time is None else f"at t = {time:.6g} s"


def assertion_text(rule: Rule, numbers: np.ndarray) -> str:
    message = "".join(part if isinstance(part, str) else f"{numbers[part]:.6g}" for part in rule.message)
    return f"{rule.origin.instance}: {message}" if rule.origin.instance else message


def broken_assertion(rule: Rule, numbers: np.ndarray, time: float | None) -> Failed:
    hint = f"the run must keep to {rule.origin.describe()}"
    return Failed(f"{assertion_text(rule, numbers)}, {moment(time)}", rule.origin.span, hint)


def not_finite(quantities: Sequence[Quantity], values: np.ndarray, time: float | None) -> Failed | None:
    """Blames the first value in the order of computation that is no number."""
    faulty = np.flatnonzero(~np.isfinite(values[: len(quantities)]))
    if not faulty.size:
        return None
    name, origin = quantities[faulty[0]]
    return Failed(f"{name} has no finite value {moment(time)}, by {origin.describe()}", origin.span, _DOMAIN_HINT)


def _equations(origins: Iterable[Origin]) -> tuple[Origin, str]:
    """The equation to point at, and a list of the most telling."""
    ordered = sorted(origins, key=lambda origin: (origin.text.startswith("connect("), origin.built_in))
    return ordered[0], listing(list(dict.fromkeys(origin.describe() for origin in ordered)), 3)


def unsolved(loop: LoopLayout, time: float | None) -> Failed:
    origin, equations = _equations(loop.origins)
    hint = "there may be none: check the values involved; if there is one, give a `start` value near it"
    if time is None:
        hint += ", or start from given values (steady = false)"
    return Failed(f"found no solution for {listing(loop.names)} {moment(time)}, from {equations}", origin.span, hint)


def undetermined(loop: LoopLayout, name: str) -> Failed:
    origin, equations = _equations(loop.origins)
    hint = "give it a starting value in place of the steady start (steady = false), or add what would fix it"
    return Failed(f"the start does not determine {name}: many values satisfy {equations}", origin.span, hint)


def contradiction(origins: Sequence[Origin], residual: float) -> Failed:
    others = listing([origin.describe() for origin in origins[1:]], 4) if origins[1:] else "the model's equations"
    blamed = min(origins, key=lambda origin: origin.built_in)
    return Failed(
        f"the initial condition {origins[0].describe()} contradicts {others}: it is off by {abs(residual):.3g}",
        blamed.span,
        "remove one of them or make them agree; a steady start needs inflow and outflow to balance",
    )


def jump(program: Program, variable: Quantity, before: float, after: float, time: float) -> Failed:
    owners = [each for each in program.components if variable.name.startswith(f"{each.name}.")]
    owners.sort(key=lambda each: -len(each.name))
    hint = next((str(each.annotations["jumpHint"]) for each in owners if "jumpHint" in each.annotations), "")
    return Failed(
        f"{variable.name} would have to jump from {before:.6g} to {after:.6g} {moment(time)}, at an infinite rate",
        variable.origin.span,
        hint or "its derivative is in use, so spread the step that drives it over some time",
    )


def chattering(origins: Iterable[Origin], time: float) -> Failed:
    origin, equations = _equations(origins)
    return Failed(
        f"chattering {moment(time)}: the condition in {equations} keeps switching, and time does not advance",
        origin.span,
        "give it a dead band with two thresholds, or replace the switch by a steep continuous law",
    )


def stalled(program: Program, signals: np.ndarray, later: np.ndarray, time: float) -> Failed:
    """`later` are the signals a moment on: the quantity that moves fastest is the suspect."""
    count = len(program.quantities)
    change = np.abs(later[:count] - signals[:count]) / (1 + np.abs(signals[:count]))
    if not count:
        return Failed(f"the solver cannot go on {moment(time)}", program.span)
    row = int(np.nan_to_num(change).argmax())
    name, origin = program.quantities[row]
    return Failed(
        f"the solver cannot go on {moment(time)}; the likeliest cause is {name}, which stands at {signals[row]:.6g}",
        origin.span,
        "look for a value that grows without bound, a law with a jump or an infinite slope, or equations that "
        "lose their solution here",
    )
