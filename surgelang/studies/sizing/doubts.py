"""The warnings that go with a design: what the search cannot vouch for, and what the study may have missed."""

from collections.abc import Iterator

import numpy as np

from surgelang.compiler.metadata import Declaration, listing
from surgelang.compiler.runtime.trajectory import Trajectory
from surgelang.dsl.errors import Message, Name, Notice
from surgelang.results.run_data import falls_at_end
from surgelang.studies.sizing.evaluation import Evaluation
from surgelang.studies.sizing.local import Optimality
from surgelang.studies.sizing.problem import Criterion
from surgelang.studies.sizing.tuning import Tolerances, Verdicts
from surgelang.studies.sizing.verdict import Verdict

_OF_OPERATION = ("s", "m3/s")  # the units of what is no dimension of the plant, and may play no part in a load case


class Doubts:
    def __init__(self, verdict: Verdict) -> None:
        self._verdict, self._result, self._problem = verdict, verdict.result, verdict.problem
        declarations = self._problem.compiled.program.parameters.declarations
        self._axes: list[Declaration] = [declarations[place] for place in self._problem.places]
        self._free = len(self._problem.free)

    def notices(self, shown: list[int], outermost: list[int], optimality: Optimality | None) -> list[Notice]:
        """`shown` are the limits in the result, and `outermost` those that decide the overall extremes."""
        return [
            *self._within_the_error(shown),
            *self._cut_short([0, *shown, *outermost]),
            *self._final_instants(),
            *self._on_bounds(),
            *self._instants_at_ends([0, *shown, *outermost]),
            *self._mixed_extremes(),
            *self._idle(),
            *self._without_the_design(),
            *self._motionless(shown),
            *self._of_the_search(optimality),
        ]

    def _within_the_error(self, limits: list[int]) -> Iterator[Notice]:
        for k in limits:
            margin, error, limit = self._verdict.margins[k], self._verdict.errors[k], self._problem.limits[k]
            if max(abs(margin), self._result.scales.allowed[k]) < error:
                sizes = [f"{each:.2g} {limit.unit}".strip() for each in (margin, error)]
                doubt = f" is {sizes[0]}, which is within the error of its run, {sizes[1]}"
                message = Message("the margin of ", _limit_text(limit), doubt)
                yield Notice(message, limit.origin.span, "the limit may or may not be met: give it more room")

    def _cut_short(self, limits: list[int]) -> Iterator[Notice]:
        late = {probe: k for k in limits for probe in self._verdict.deciding(k) if self._is_late(k, probe)}
        for probe, k in late.items():
            (kind, _, _, text, *_), limit = self._problem.probes[probe], self._problem.limits[k]
            subject = (
                Message(f"the {kind} ", Name(text)) if text else Message("the least margin of ", _limit_text(limit))
            )
            hint = "raise finalTime or the load case's own StopTime, unless the value has come to rest"
            yield Notice(
                Message(subject, " falls at the end of the run: it may be worse later"), limit.origin.span, hint
            )

    def _is_late(self, limit: int, probe: int) -> bool:
        evaluation = self._verdict.governing[limit]
        time, span = evaluation.peaks.times[probe, 0], evaluation.run_of(probe).case.span
        if not self._problem.probes[probe].sign or time < span[1]:
            return False
        return falls_at_end(time, span, *self._verdict.searched(limit).range_of(probe))

    def _final_instants(self) -> Iterator[Notice]:
        """Warn of an objective that takes a swinging value at one instant. A sum that only grows is meant to be."""
        names = []
        for probe in (k for k in self._problem.margin_probes[0] if self._problem.probes[k].kind == "final"):
            evaluation = self._verdict.searched(0)
            value, (low, high) = evaluation.extremes[probe], evaluation.range_of(probe)
            if min(value - low, high - value) > Verdicts.unsettled * (high - low):
                names.append(Name(self._problem.probes[probe].text))
        if names:
            hint = "for the extremes over the run, write highest(...) and lowest(...)"
            yield Notice(
                Message("the objective takes ", listing(names), " only at the final time"),
                self._problem.limits[0].origin.span,
                hint,
            )

    def _on_bounds(self) -> Iterator[Notice]:
        box = self._problem.free
        for axis, share in enumerate(self._result.design):
            if not Verdicts.on_bound < share < 1 - Verdicts.on_bound:
                side = f"min of {box.low[axis]:g}" if share < 0.5 else f"max of {box.high[axis]:g}"
                own, hint = self._axes[axis], "a better design may lie beyond it"
                yield Notice(f"{own.name} rests on its {side}", own.origin.span, hint)

    def _instants_at_ends(self, limits: list[int]) -> Iterator[Notice]:
        """Warn of a worst instant at an end of its range, unless that end is zero: a worse one may lie beyond."""
        verdict, near = self._verdict, Tolerances.near * self._result.scales.size
        for k in (k for k in limits if not k or verdict.margins[k] <= near[k]):
            evaluation, worst_case = verdict.searched(k), verdict.worst_case(k)
            for axis, own in enumerate(self._axes):
                is_at_end = not Verdicts.on_bound < evaluation.point[axis] < 1 - Verdicts.on_bound
                if (
                    is_at_end
                    and own.unit in ("s", "")
                    and worst_case.get(own.name)
                    and _moves_events(evaluation, next(verdict.along(evaluation, axis)))
                ):
                    message = f"the worst {own.name} lies at the end of its range, {worst_case[own.name]:g}"
                    hint = "a worse instant may lie beyond it: let the range cover a whole oscillation"
                    yield Notice(message, own.origin.span, hint)

    def _mixed_extremes(self) -> Iterator[Notice]:
        """Warn where the objective takes its extremes from one scenario, although each is worst in another."""
        verdict, problem, deciding = self._verdict, self._problem, self._verdict.deciding(0)
        if len(deciding) < 2 or not len(problem.uncertain):
            return
        evaluation = verdict.searched(0)
        others = [each for axis in range(self._free, len(self._axes)) for each in verdict.along(evaluation, axis)]
        table, extremes = np.array([x.extremes for x in (evaluation, *others) if not x.error]), evaluation.extremes
        for probe, derivative in deciding.items():
            extremes[probe] = table[:, probe].min() if derivative > 0 else table[:, probe].max()
        own, combined = -evaluation.margins[0], -problem.margins(evaluation.p, extremes)[0]
        if combined > own + self._noticeable(own):
            message = "the objective's extremes are worst for different uncertain values"
            message += f", and together give {combined:.5g} or more, not {own:.5g}"
            hint = "a tank must hold all of them: write overallHighest(...) and overallLowest(...)"
            yield Notice(message, problem.limits[0].origin.span, hint)

    def _noticeable(self, objective: float) -> float:
        share = Verdicts.of_waves if self._problem.has_waves else Verdicts.disagreement
        return float(share * max(abs(objective), Verdicts.least_objective * self._result.scales.tolerance[0]))

    def _idle(self) -> Iterator[Notice]:
        """Warn of a free or uncertain parameter that changes nothing: it was probably not passed to a component."""
        problem = self._problem
        for axis, own in enumerate(self._axes if len(problem.limits) > 1 or problem.probes else ()):
            if axis >= self._free:
                is_idle = not (problem.limit_axes[:, axis].any() or own.origin.built_in)
            else:
                here = self._verdict.searched(0)
                is_idle = problem.chosen[axis] and all(_is_same(here, x) for x in self._verdict.along(here, axis))
            if is_idle:
                hint = "pass it to a component, as in tank(area = area), or use it in a limit"
                yield Notice(f"{own.name} has no effect on any load case or limit", own.origin.span, hint)

    def _without_the_design(self) -> Iterator[Notice]:
        """Warn of a plant that runs with its own dimensions, while the other load cases get those that are chosen."""
        cases = self._problem.cases
        reaching = sorted({axis for case in cases for axis in case.axes.tolist() if axis < self._free})
        reaching = [axis for axis in reaching if self._axes[axis].unit not in _OF_OPERATION]
        spans = {each.name: each.span for each in self._problem.compiled.program.components}
        for case in cases if reaching else ():
            if case.name in spans and case.compiled.program.state_count and not np.isin(case.axes, reaching).any():
                names = listing([self._axes[axis].name for axis in reaching])
                message = Message(
                    "the load case ", Name(case.name), f" never receives the design: it does not depend on {names}"
                )
                yield Notice(message, spans[case.name], "give it the same modifiers, unless it is a fixed reference")

    def _motionless(self, limits: list[int]) -> Iterator[Notice]:
        """Warn of a limited value that never moved, as a spill below its crest: it gives the search no direction."""
        problem = self._problem
        for k in (k for k in limits if problem.uncertain_axes[k].any() and not problem.asserted[k]):
            for probe in (each for each in problem.margin_probes[k] if not problem.probes[each].is_steady):
                low, high = self._verdict.searched(k).range_of(probe)
                if high - low < Tolerances.zero:
                    hint = "if it moves only past a threshold, as a spill does, limit the level that decides it"
                    doubt = f" stayed at {low:g}, so its worst case may have been missed"
                    message = Message(Name(problem.probes[probe].text), doubt)
                    yield Notice(message, problem.limits[k].origin.span, hint)

    def _of_the_search(self, optimality: Optimality | None) -> Iterator[Notice]:
        result = self._result
        ends = sorted(each.objective for each in result.local_optima if each.feasible)
        if optimality and ends and ends[-1] > ends[0] + self._noticeable(ends[0]) and not self._problem.allowed:
            hint = "this is the best of them; more starts (--starts) make it likelier to be the best of all"
            yield Notice(f"the starts disagree: they ended at {listing([f'{x:.5g}' for x in ends], 8)}", hint=hint)
        if optimality and not optimality.stationary:
            hint = "the design meets every limit, but may lie at a jump, or beside designs that cannot be run"
            yield Notice("the search ended where the slopes still promise a better design", hint=hint)
        if result.has_untried_steps:
            yield Notice("not all steps were tried, so a better design may exist", hint="narrow the free ranges")
        if not result.has_settled:
            yield Notice("the worst cases were still moving when the search ended", hint="narrow the uncertain ranges")
        for axes, k, doubt in {each.axes: each for each in sorted(result.coarse, key=lambda x: x.doubt)}.values():
            names = listing([self._axes[self._free + axis].name for axis in axes])
            effect = "a worse case may have been missed"
            if k is not None:
                limit = self._problem.limits[k]
                effect = f"{limit.text} may be worse by up to {doubt:.2g} {limit.unit}".strip()
            hint = "narrow the range, or split it among several load cases"
            yield Notice(f"the margins oscillate too often over {names}, so {effect}", hint=hint)


def _moves_events(first: Evaluation, second: Evaluation) -> bool:
    """Whether two evaluations have their time events at different instants."""
    pairs = [] if second.error else zip(first.runs, second.runs, strict=True)
    return any(a is not b and a.trajectory.timed_instants != b.trajectory.timed_instants for a, b in pairs)


def _is_same(first: Evaluation, second: Evaluation) -> bool:
    """Whether two evaluations differ in nothing but the objective."""
    if second.error or (first.margins != second.margins)[1:].any() or (first.extremes != second.extremes).any():
        return False
    return all(
        a is b or (_finals(a.trajectory) == _finals(b.trajectory)).all()
        for a, b in zip(first.runs, second.runs, strict=True)
    )


def _finals(trajectory: Trajectory) -> np.ndarray:
    return np.asarray(trajectory.first_and_last(np.arange(trajectory.engine.program.signals.size1_out(0)))[1])


def _limit_text(limit: Criterion) -> str:
    """A limit as it is written, with the side that comes from the run marked as a name."""
    if not limit.origin.wording:
        return limit.text
    before, subject, after = limit.text.partition(limit.origin.wording.subject)
    return Message(before, Name(subject), after) if subject else limit.text  # its spaces may differ
