"""Explains a run that cannot go on: when, and which variable or equation is most likely at fault."""

from collections.abc import Iterable, Sequence

import numpy as np

from surgelang.compiler.metadata import Origin, advice, listing
from surgelang.compiler.program import CompiledAssertion, LoopLayout, Point, Program, Quantity
from surgelang.dsl.errors import Failed, Invalid, Message, Name, Notice, Span

_DOMAIN_HINT = "look for a division by zero, or the root, power or logarithm of a negative number"


def moment(time: float | None) -> str:
    return "at the start" if time is None else f"at t = {time:.6g} s"


def time_of(program: Program, point: Point) -> float | None:
    """Return a point's time for a message, or None while initial() holds."""
    return None if point.held[program.events.initial] else point.time


def assertion_text(assertion: CompiledAssertion, numbers: np.ndarray) -> str:
    message = "".join(part if isinstance(part, str) else f"{numbers[part]:.6g}" for part in assertion.message)
    return Message(Name(assertion.origin.instance), f": {message}") if assertion.origin.instance else message


def assertion_warning(assertion: CompiledAssertion, numbers: np.ndarray, time: float | None) -> Notice:
    return Notice(Message(assertion_text(assertion, numbers), f", {moment(time)}"), assertion.origin.span)


def termination(program: Program, number: int, time: float) -> Notice:
    message, origin = program.events.terminations[number]
    return Notice(f"the model ended the run {moment(time)}: {message}", origin.span)


def branch_jump(program: Program, unknown: int, time: float) -> Notice:
    """Return the warning that a loop jumped to another solution. `unknown` indexes the unknowns of all loops."""
    loop = next(each for stage in program.loops.stages for each in stage if unknown < each.unknowns.stop)
    origin, equations = _equations(loop.origins)
    message = f"the solution of {equations} ends {moment(time)}, so {listing(loop.names)} jumped to another one"
    hint = "if there are several others, this may be the wrong one; some inertia or storage in the loop would decide"
    return Notice(message, origin.span, hint)


def broken_parameter_assertion(assertion: CompiledAssertion, numbers: np.ndarray) -> Invalid:
    return Invalid(assertion_text(assertion, numbers), assertion.origin.span, "change the values given to it")


def broken_assertion(assertion: CompiledAssertion, numbers: np.ndarray, time: float | None) -> Failed:
    is_plain = not assertion.origin.built_in or bool(assertion.sides and all(assertion.sides[:2]))
    compares = assertion.has_margin and assertion.origin.text and is_plain
    hint = (
        f"the run must keep to {assertion.origin.describe()}" if compares else "change the model's values, or the limit"
    )
    failure = Failed(Message(assertion_text(assertion, numbers), f", {moment(time)}"), assertion.origin.span, hint)
    failure.assertion = assertion
    return failure


def undefined_assertion(assertion: CompiledAssertion, time: float | None) -> Failed:
    return Failed(f"{assertion.origin.describe()} is undefined {moment(time)}", assertion.origin.span, _DOMAIN_HINT)


def not_finite_signal(program: Program, signals: np.ndarray, time: float) -> Failed | None:
    """Return an error for the first quantity, or else the first expression of a study, that is not finite."""
    fault = not_finite(program.quantities, signals, time)
    for extreme in program.goals.extremes if program.goals and not fault else ():
        if not np.isfinite(signals[extreme.row]):
            return Failed(
                f"{extreme.origin.describe()} has no finite value {moment(time)}", extreme.origin.span, _DOMAIN_HINT
            )
    return fault


def not_finite(quantities: Sequence[Quantity], values: np.ndarray, time: float | None) -> Failed | None:
    """Return an error for the first quantity, in the order of computation, that is not finite. None if all are."""
    faulty = np.flatnonzero(~np.isfinite(values[: len(quantities)]))
    if not faulty.size:
        return None
    name, origin = quantities[faulty[0]]
    return Failed(f"{name} has no finite value {moment(time)}, by {origin.describe()}", origin.span, _DOMAIN_HINT)


def _equations(origins: Iterable[Origin]) -> tuple[Origin, str]:
    """Return the equation that a message should point at, and a text that lists the most relevant ones."""
    ordered = sorted(origins, key=lambda origin: (origin.connection, origin.built_in))
    return ordered[0], listing(list(dict.fromkeys(origin.describe() for origin in ordered)), 3)


def _declared_at(program: Program, quantity: Quantity) -> Span:
    spans = (each.declaration.origin.span for each in program.results if each.declaration.name == quantity.name)
    return next(spans, quantity.origin.span)


def _with_advice(hint: str, program: Program, origins: Iterable[Origin], *entries: str) -> str:
    """A hint, followed by what the components of these equations advise."""
    instances = [origin.instance for origin in origins]
    return ". Also, ".join(filter(None, [hint, *(advice(program.components, each, instances) for each in entries)]))


def unsolved(program: Program, loop: LoopLayout, time: float | None) -> Failed:
    origin, equations = _equations(loop.origins)
    hint = "there may be none: check the values involved; if there is one, give a `start` value near it"
    entries = ("startHint", "solverHint") if time is None else ("solverHint",)
    message = f"found no solution for {listing(loop.names)} {moment(time)}, from {equations}"
    return Failed(message, origin.span, _with_advice(hint, program, loop.origins, *entries))


def undetermined(program: Program, loop: LoopLayout, name: str) -> Failed:
    origin, equations = _equations(loop.origins)
    hint = "connect what would fix it, or give it an initial equation of its own"
    message = f"the start does not determine {name}: many values satisfy {equations}"
    return Failed(message, origin.span, _with_advice(hint, program, loop.origins, "startHint", "solverHint"))


def contradiction(program: Program, origins: Sequence[Origin], residual: float) -> Failed:
    others = listing([origin.describe() for origin in origins[1:]], 4) if origins[1:] else "the model's equations"
    blamed = min(origins, key=lambda origin: origin.built_in)
    return Failed(
        f"the initial condition {origins[0].describe()} contradicts {others}: it is off by {abs(residual):.3g}",
        blamed.span,
        _with_advice("remove one of them or make them agree", program, origins, "startHint"),
    )


def jump(program: Program, row: int, before: float, after: float, time: float) -> Failed:
    variable = program.quantities[row]
    hint = advice(program.components, "jumpHint", [variable.name])
    return Failed(
        f"{variable.name} would have to jump from {before:.6g} to {after:.6g} {moment(time)}, at an infinite rate",
        _declared_at(program, variable),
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
    """Return the error of a stalled solver. It blames the quantity that changes most from `signals` to `later`."""
    count = len(program.quantities)
    change = np.abs(later[:count] - signals[:count]) / (1 + np.abs(signals[:count]))
    if not count:
        return Failed(f"the solver cannot go on {moment(time)}", program.span)
    row = int(np.nan_to_num(change).argmax())
    name, origin = program.quantities[row]
    hint = "look for a value that grows without bound, a law with a jump or an infinite slope, or one with no solution"
    loops = [each for stage in program.loops.stages for loop in stage for each in loop.origins]
    return Failed(
        f"the solver cannot go on {moment(time)}; the likeliest cause is {name}, which stands at {signals[row]:.6g}",
        _declared_at(program, program.quantities[row]) if origin.connection else origin.span,
        _with_advice(hint, program, loops, "solverHint"),
    )


def unbounded(program: Program, row: int, time: float) -> Failed:
    name, origin = program.quantities[row]
    return Failed(f"{name} grows without bound {moment(time)}, by {origin.describe()}", origin.span, _DOMAIN_HINT)
