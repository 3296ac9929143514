"""The warnings that go with a design: what the search cannot vouch for, and what the study may have missed."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from surgelang.compiler.metadata import listing
from surgelang.dsl.errors import Notice
from surgelang.results.design_data import Range
from surgelang.results.run_data import falls_at_end
from surgelang.studies.sizing.evaluation import Evaluation
from surgelang.studies.sizing.local import Optimality
from surgelang.studies.sizing.scales import NEAR

if TYPE_CHECKING:
    from surgelang.studies.sizing.verdict import Verdict

_DISAGREEMENT = 2e-3  # of the objective
_LEAST_OBJECTIVE = 100  # tolerances: the size that an objective near zero counts as
_ON_BOUND = 1e-5  # of a range
_CONSTANT = 1e-9  # a signal that changes by less has stayed where it was


class Doubts:
    def __init__(self, verdict: "Verdict") -> None:
        self._verdict = verdict

    def notices(self, shown: list[int], outermost: list[int], optimality: Optimality | None) -> list[Notice]:
        """`shown` are the limits in the result, and `outermost` those that decide the overall extremes."""
        return [
            *self._cut_short([0, *shown, *outermost]),
            *self._on_bounds(self._verdict.ranges(self._verdict.problem.free)),
            *self._instants_at_ends([0, *shown, *outermost]),
            *self._mixed_extremes(),
            *self._idle(),
            *self._motionless(shown),
            *self._of_the_search(optimality),
        ]

    def _is_late(self, evaluation: Evaluation, probe: int) -> bool:
        time, problem = evaluation.peaks.times[probe, 0], self._verdict.problem
        return falls_at_end(time, problem.time_span, *evaluation.range_of(problem.probes[probe]))

    def _cut_short(self, limits: list[int]) -> Iterator[Notice]:
        late = {
            probe: self._verdict.problem.limits[k]
            for k in limits
            for probe in self._verdict.deciding(k)
            if self._is_late(self._verdict.governing[k], probe)
        }
        for probe, limit in late.items():
            kind, _, text = self._verdict.problem.probes[probe]
            if kind in ("highest", "lowest"):
                subject = f"the {kind} {text}" if text else f"the least margin of {limit.text}"
                hint = "raise finalTime, unless the value has come to rest"
                yield Notice(f"{subject} falls at the end of the run: it may be worse later", limit.origin.span, hint)

    def _on_bounds(self, choices: list[Range]) -> Iterator[Notice]:
        declarations = self._verdict.problem.compiled.program.parameters.declarations
        for place, unit, choice in zip(self._verdict.problem.free.places, self._verdict.point, choices, strict=True):
            if not _ON_BOUND < unit < 1 - _ON_BOUND:
                side = f"min of {choice.min:g}" if unit < 0.5 else f"max of {choice.max:g}"
                yield Notice(
                    f"{choice.name} rests on its {side}",
                    declarations[place].origin.span,
                    "a better design may lie beyond it",
                )

    def _instants_at_ends(self, limits: list[int]) -> Iterator[Notice]:
        """Warn of a worst instant at an end of its range, unless that end is zero: a worse one may lie beyond."""
        problem = self._verdict.problem
        for k in limits:
            if k and self._verdict.margins[k] > NEAR * self._verdict.search.scales.size[k]:
                continue
            evaluation = self._verdict.searched(k)
            for (axis, place), own in zip(
                enumerate(problem.uncertain.places, len(self._verdict.point)),
                self._verdict.ranges(problem.uncertain),
                strict=True,
            ):
                at_end = evaluation.point[axis] > 1 - _ON_BOUND or (evaluation.point[axis] < _ON_BOUND and own.min != 0)
                if (
                    at_end
                    and own.name in self._verdict.worst_case(k)
                    and _moves_events(evaluation, next(self._verdict.along(evaluation, axis)))
                ):
                    message = f"the worst {own.name} lies at the end of its range, {evaluation.given[place]:g}"
                    span = problem.compiled.program.parameters.declarations[place].origin.span
                    yield Notice(
                        message, span, "a worse instant may lie beyond it: let the range cover a whole oscillation"
                    )

    def _mixed_extremes(self) -> Iterator[Notice]:
        """Warn where the objective takes its extremes from one scenario, although each is worst in another."""
        problem, evaluation, deciding = self._verdict.problem, self._verdict.governing[0], self._verdict.deciding(0)
        if len(deciding) < 2 or not len(problem.uncertain):
            return
        others = [
            each
            for axis in range(len(self._verdict.point), len(problem.places))
            for each in self._verdict.along(evaluation, axis)
        ]
        table, extremes = (
            np.array([each.extremes for each in (evaluation, *others) if not each.error]),
            evaluation.extremes,
        )
        for probe, derivative in deciding.items():
            extremes[probe] = table[:, probe].min() if derivative > 0 else table[:, probe].max()
        own, combined = -self._verdict.margins[0], -problem.margins(evaluation.p, extremes)[0]
        if combined > own + _DISAGREEMENT * abs(own) + _LEAST_OBJECTIVE * self._verdict.search.scales.tolerance[0]:
            message = "the objective's extremes are worst for different uncertain values"
            message += f", and together give {combined:.5g} or more, not {own:.5g}"
            hint = "a tank must hold all of them: write overallHighest(...) and overallLowest(...)"
            yield Notice(message, problem.limits[0].origin.span, hint)

    def _idle(self) -> Iterator[Notice]:
        """Warn of a free or uncertain parameter that changes nothing: it was probably not passed to a component."""
        problem, evaluation = self._verdict.problem, self._verdict.searched(0)
        declarations = problem.compiled.program.parameters.declarations
        if len(problem.limits) == 1 and not problem.probes:
            return
        for axis, place in enumerate(problem.places):
            others = self._verdict.along(evaluation, axis)
            if (
                axis < len(problem.free)
                and not problem.chosen[axis]
                or not all(_is_same(evaluation, each) for each in others)
            ):
                continue
            hint = "pass it to a component, as in tank(area = area), or use it in a limit"
            yield Notice(
                f"{declarations[place].name} has no effect on any load case or limit",
                declarations[place].origin.span,
                hint,
            )

    def _motionless(self, limits: list[int]) -> Iterator[Notice]:
        """Warn of a limited value that never moved, as a spill below its crest: it gives the search no direction."""
        problem = self._verdict.problem
        for k in limits if len(problem.uncertain) else ():
            evaluation, limit = self._verdict.governing[k], problem.limits[k]
            for probe in [problem.probes[each] for each in problem.margin_probes[k]] if not limit.asserted else ():
                low, high = evaluation.range_of(probe)
                if probe.kind != "damping" and high - low < _CONSTANT:
                    hint = "if it moves only past a threshold, as a spill does, limit the level that decides it"
                    message = f"{probe.text} stayed at {low:g}, so its worst case may have been missed"
                    yield Notice(message, limit.origin.span, hint)

    def _of_the_search(self, optimality: Optimality | None) -> Iterator[Notice]:
        search = self._verdict.search
        best = -self._verdict.margins[0]
        gap = _DISAGREEMENT * max(abs(best), _LEAST_OBJECTIVE * search.scales.tolerance[0])
        # One that looks better still had not met the last worst cases.
        objectives = sorted(
            each.objective for each in search.local_optima if each.feasible and each.objective > best - gap
        )
        if optimality and objectives and not self._verdict.problem.allowed:
            apart = objectives[-1] > best + gap
            stuck = len(search.local_optima) - len(objectives)
            if apart or stuck:
                ends = listing([*(f"{each:.5g}" for each in objectives), *["no feasible design"] * stuck], 8)
                hint = "this is the best of them; more starts (--starts) make it likelier to be the best of all"
                yield Notice(f"the starts disagree: they ended at {ends}", hint=hint)
        if optimality and not optimality.stationary:
            hint = "the design meets every limit, but may lie at a jump, or beside designs that cannot be run"
            yield Notice("the search ended where the slopes still promise a better design", hint=hint)
        if search.exhausted:
            yield Notice("not all steps were tried, so a better design may exist", hint="narrow the free ranges")
        if not search.settled:
            yield Notice("the worst cases were still moving when the search ended", hint="narrow the uncertain ranges")


def _moves_events(first: Evaluation, second: Evaluation) -> bool:
    """Whether two runs have their time events at different instants."""
    return not second.error and first.trajectory.timed_instants != second.trajectory.timed_instants


def _is_same(first: Evaluation, second: Evaluation) -> bool:
    """Whether two evaluations differ in nothing but the objective."""
    if second.error or (first.margins != second.margins)[1:].any():
        return False
    rows = np.arange(first.problem.compiled.program.signals.size1_out(0))
    finals = [each.trajectory.first_and_last(rows)[1] for each in (first, second)]
    return bool((finals[0] == finals[1]).all() and (first.extremes == second.extremes).all())
