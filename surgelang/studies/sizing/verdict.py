"""Runs the design that a search ended on afresh through IDAS, and says how it fares."""

from collections.abc import Iterator
from itertools import compress

import numpy as np

from surgelang.compiler.metadata import listing
from surgelang.compiler.runtime.assertions import SLACK
from surgelang.compiler.runtime.history import History
from surgelang.compiler.runtime.simulation import simulate
from surgelang.dsl.errors import Notice
from surgelang.results.design_data import Constraint, DesignData, DesignStatus, Overall, Range
from surgelang.results.run_data import RunData, falls_at_end
from surgelang.studies.sizing.evaluation import Evaluation, Evaluator
from surgelang.studies.sizing.local import BINDING, Optimality
from surgelang.studies.sizing.printing import check_tolerances, rounded_design
from surgelang.studies.sizing.scales import NEAR
from surgelang.studies.sizing.search import Search
from surgelang.studies.sizing.space import Box
from surgelang.studies.solvers import IDAS

_DISAGREEMENT = 2e-3  # of the objective
_LEAST_OBJECTIVE = 100  # tolerances: the size that an objective near zero counts as
_WITHIN_REACH, _MOST_REACH = 10, 1000  # an assertion is shown if its margin is below this many sizes, and units
_ELSEWHERE = (0.38, 0.71, 0.0, 1.0)  # places in a parameter's range at which its effect is tested
_NOISE = 0.02  # of a limit's tolerance
_EFFECT = 0.3  # of a limit's tolerance
_STEP = 1e-6  # relative, for the derivative of a margin by an extreme
_ON_BOUND = 1e-5  # of a range
_CONSTANT = 1e-9  # a signal that changes by less has stayed where it was


class Verdict:
    def __init__(self, search: Search) -> None:
        assert search.best
        self._search, self._problem, self._design = search, search.problem, rounded_design(search)
        self.evaluator = Evaluator(search.problem, IDAS)
        self.evaluator.differentiation = search.evaluator.differentiation
        evaluations = [self.evaluator.evaluate(np.append(self._design, scenario)) for scenario in search.scenarios]
        for evaluation in evaluations:
            if evaluation.error:
                raise evaluation.error
        margins = np.array([evaluation.margins for evaluation in evaluations])
        self.margins = margins.min(axis=0)
        # Of scenarios that differ by noise alone, the latest counts, so that few different ones are shown.
        worst = margins <= self.margins + _NOISE * search.scales.tolerance
        self._governing = [evaluations[-1 - k] for k in worst[::-1].argmax(axis=0)]
        # A design must also pass `simulate`, which allows an assertion next to nothing.
        self.asserted = np.array([limit.asserted for limit in self._problem.limits])
        self.missed = self.margins < np.where(self.asserted, -SLACK, -search.scales.tolerance)
        self.missed[0] = False
        self._enforce_assertions(evaluations)
        # These would fail a check of the design by itself, whose tolerances can be tighter than those of a search.
        self.doubtful = self.missed | (self.margins < -check_tolerances(search, search.best.design))
        self.doubtful[0] = False
        self._hidden = {limit for envelope in self._problem.envelopes for limit in envelope.limits}

    def _enforce_assertions(self, evaluations: list[Evaluation]) -> None:
        """Whatever would end a plain run counts as missed, such as a strict assertion with no margin left."""
        problem, binder = self._problem, self._problem.engine.binder
        for evaluation in evaluations:
            unmet = np.flatnonzero(binder.assertions(binder.values(evaluation.given))[0] != 1).tolist()
            items = problem.compiled.program.assertions.items, problem.compiled.program.parameters.assertions.items
            broken = [problem.of_running.get(k) for k in evaluation.history.violated if not items[0][k].warning]
            broken += [problem.of_static.get(k) for k in unmet if not items[1][k].warning]
            if None in broken:  # the search did not follow it, so a plain run must tell
                simulate(problem.engine, binder.bind(evaluation.given), *problem.time_span, "idas")
            self.missed[[k for k in broken if k is not None]] = True

    def design(self, finished: bool) -> DesignData:
        search, problem = self._search, self._problem
        assert search.best
        status: DesignStatus = "infeasible" if self.missed.any() else "optimal"
        status = status if finished else "unfinished"
        optimality = (
            search.descent(quiet=True).optimality(search.best.design)
            if status == "optimal" and len(self._design)
            else None
        )
        shown = [k for k in range(1, len(problem.limits)) if self._is_worth_showing(k, optimality)]
        outermost = [min(each.limits, key=lambda k: self.margins[k]) for each in problem.envelopes]
        deciding = [k for k in (0, *shown, *outermost) if problem.margin_probes[k]]
        evaluations = list(dict.fromkeys(self._governing[k] for k in (*(deciding or [0]), *shown)))
        runs = [RunData(problem.configured, evaluation.history) for evaluation in evaluations]
        ranges = self._ranges(problem.free)
        values = [float(f"{each:.12g}") for each in problem.free.values(self._design)]
        free = list(compress(ranges, problem.chosen))
        notices = [
            *self._cut_short([0, *shown, *outermost]),
            *self._on_bounds(ranges),
            *self._instants_at_ends([0, *shown, *outermost]),
            *self._mixed_extremes(),
            *self._idle(),
            *self._motionless(shown),
            *self._doubts(optimality),
        ]
        notices += [notice for run in runs for notice in run.warnings]
        return DesignData(
            name=problem.compiled.program.name,
            status=status,
            objective=0.0 - float(self.margins[0]),
            parameters={each.name: value for each, value in compress(zip(ranges, values, strict=True), problem.chosen)},
            overall=[
                Overall(ranges[axis].name, ranges[axis].unit, values[axis], self._worst_case(limit))
                for axis, limit in zip(np.flatnonzero(~problem.chosen), outermost, strict=True)
            ],
            constraints=[self._constraint(k, optimality, evaluations.index(self._governing[k])) for k in shown],
            worst_case=self._worst_case(0),
            warnings=list(dict.fromkeys(notices)),
            runs=runs,
            free=free,
            uncertain=self._ranges(problem.uncertain),
            objective_text=problem.limits[0].text,
            objective_unit=problem.limits[0].unit,
            effort=f"{search.evaluator.runs} runs through {search.evaluator.solver.name}",
            options=search.options,
        )

    def _is_worth_showing(self, limit: int, optimality: Optimality | None) -> bool:
        """The study's own limits, and the assertions that bind or nearly do."""
        if limit in self._hidden:
            return bool(self.missed[limit])
        if not self.asserted[limit] or self.missed[limit] or (optimality and optimality.needed[limit]):
            return True
        reach = min(_WITHIN_REACH * self._search.scales.size[limit], _MOST_REACH)
        return bool(self._problem.margin_probes[limit]) and self.margins[limit] < reach

    def _along(self, evaluation: Evaluation, axis: int) -> Iterator[Evaluation]:
        """The evaluation with one parameter elsewhere in its range, run only as far as they are asked for."""
        chosen = np.arange(len(evaluation.point)) == axis
        return (self.evaluator.evaluate(np.where(chosen, value, evaluation.point)) for value in _ELSEWHERE)

    def _worst_case(self, limit: int) -> dict[str, float]:
        """The uncertain parameters that have a bearing on a margin, with their values at its worst."""
        evaluation, found = self._governing[limit], {}
        declarations = self._problem.compiled.program.parameters.declarations
        for axis, place in enumerate(self._problem.uncertain.places, len(self._design)):
            others = self._along(evaluation, axis)
            noise = _EFFECT * self._search.scales.tolerance[limit]
            if any(abs(other.margins[limit] - evaluation.margins[limit]) > noise for other in others):
                found[declarations[place].name] = evaluation.given[place]
        return found

    def _ranges(self, box: Box) -> list[Range]:
        declarations = [self._problem.compiled.program.parameters.declarations[place] for place in box.places]
        ends = zip(declarations, box.low.tolist(), box.high.tolist(), strict=True)
        return [Range(each.name, each.unit, each.description, low, high) for each, low, high in ends]

    def _deciding(self, limit: int) -> dict[int, float]:
        """The probes that a margin responds to at this design, and by how much."""
        evaluation, problem = self._governing[limit], self._problem
        derivatives = {}
        for probe in problem.margin_probes[limit]:
            step = _STEP * (1 + abs(evaluation.extremes[probe])) * (np.arange(len(problem.probes)) == probe)
            low, high = (problem.margins(evaluation.p, evaluation.extremes + side * step)[limit] for side in (-1, 1))
            if high != low:
                derivatives[probe] = (high - low) / (2 * step[probe])
        return derivatives

    def _constraint(self, k: int, optimality: Optimality | None, run: int) -> Constraint:
        limit, evaluation, margin = self._problem.limits[k], self._governing[k], float(self.margins[k])
        deciding = self._deciding(k)
        time = variable = bound = None
        if len(deciding) == 1 and self._problem.probes[min(deciding)].kind != "damping":
            [(probe, derivative)] = deciding.items()
            time = evaluation.peaks[probe][0].location.time
            if not limit.asserted and abs(abs(derivative) - 1) < _STEP:
                variable, bound = (
                    self._problem.probes[probe].text,
                    float(evaluation.extremes[probe] - np.sign(derivative) * margin),
                )
        binding = not self.missed[k] and margin <= BINDING * self._search.scales.tolerance[k]
        saving = None
        if optimality and optimality.stationary and not self._problem.allowed:
            saving = self._search.saving(k) if optimality.needed[k] else 0.0
        scenario = self._worst_case(k)
        return Constraint(
            limit.text,
            limit.unit,
            margin,
            time,
            not self.missed[k],
            bool(binding),
            saving,
            scenario,
            variable,
            bound,
            run,
        )

    def _is_late(self, evaluation: Evaluation, probe: int) -> bool:
        time, problem = evaluation.peaks[probe][0].location.time, self._problem
        return falls_at_end(time, problem.time_span, *evaluation.range_of(problem.probes[probe]))

    def _cut_short(self, limits: list[int]) -> Iterator[Notice]:
        late = {
            probe: self._problem.limits[k]
            for k in limits
            for probe in self._deciding(k)
            if self._is_late(self._governing[k], probe)
        }
        for probe, limit in late.items():
            kind, _, text = self._problem.probes[probe]
            if kind in ("highest", "lowest"):
                subject = f"the {kind} {text}" if text else f"the least margin of {limit.text}"
                hint = "raise finalTime, unless the value has come to rest"
                yield Notice(f"{subject} falls at the end of the run: it may be worse later", limit.origin.span, hint)

    def _on_bounds(self, choices: list[Range]) -> Iterator[Notice]:
        declarations = self._problem.compiled.program.parameters.declarations
        for place, unit, choice in zip(self._problem.free.places, self._design, choices, strict=True):
            if not _ON_BOUND < unit < 1 - _ON_BOUND:
                side = f"min of {choice.min:g}" if unit < 0.5 else f"max of {choice.max:g}"
                yield Notice(
                    f"{choice.name} rests on its {side}",
                    declarations[place].origin.span,
                    "a better design may lie beyond it",
                )

    def _instants_at_ends(self, limits: list[int]) -> Iterator[Notice]:
        """Warn of a worst instant at an end of its range, unless that end is zero: a worse one may lie beyond."""
        problem = self._problem
        for k in limits:
            evaluation = self._governing[k]
            if k and self.margins[k] > NEAR * self._search.scales.size[k]:
                continue
            for (axis, place), own in zip(
                enumerate(problem.uncertain.places, len(self._design)), self._ranges(problem.uncertain), strict=True
            ):
                at_end = evaluation.point[axis] > 1 - _ON_BOUND or (evaluation.point[axis] < _ON_BOUND and own.min != 0)
                if (
                    at_end
                    and own.name in self._worst_case(k)
                    and _moves_events(evaluation, next(self._along(evaluation, axis)))
                ):
                    message = f"the worst {own.name} lies at the end of its range, {evaluation.given[place]:g}"
                    span = problem.compiled.program.parameters.declarations[place].origin.span
                    yield Notice(
                        message, span, "a worse instant may lie beyond it: let the range cover a whole oscillation"
                    )

    def _mixed_extremes(self) -> Iterator[Notice]:
        """Warn where the objective takes its extremes from one scenario, although each is worst in another."""
        problem, evaluation, deciding = self._problem, self._governing[0], self._deciding(0)
        if len(deciding) < 2 or not len(problem.uncertain):
            return
        others = [
            each for axis in range(len(self._design), len(problem.places)) for each in self._along(evaluation, axis)
        ]
        table, extremes = (
            np.array([each.extremes for each in (evaluation, *others) if not each.error]),
            evaluation.extremes,
        )
        for probe, derivative in deciding.items():
            extremes[probe] = table[:, probe].min() if derivative > 0 else table[:, probe].max()
        own, combined = -self.margins[0], -problem.margins(evaluation.p, extremes)[0]
        if combined > own + _DISAGREEMENT * abs(own) + _LEAST_OBJECTIVE * self._search.scales.tolerance[0]:
            message = "the objective's extremes are worst for different uncertain values"
            message += f", and together give {combined:.5g} or more, not {own:.5g}"
            hint = "a tank must hold all of them: write overallHighest(...) and overallLowest(...)"
            yield Notice(message, problem.limits[0].origin.span, hint)

    def _idle(self) -> Iterator[Notice]:
        """Warn of a free or uncertain parameter that changes nothing: it was probably not passed to a component."""
        problem, evaluation = self._problem, self._governing[0]
        declarations = problem.compiled.program.parameters.declarations
        if len(problem.limits) == 1 and not problem.probes:
            return
        for axis, place in enumerate(problem.places):
            others = self._along(evaluation, axis)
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
        problem = self._problem
        for k in limits if len(problem.uncertain) else ():
            evaluation, limit = self._governing[k], problem.limits[k]
            for probe in [problem.probes[each] for each in problem.margin_probes[k]] if not limit.asserted else ():
                low, high = evaluation.range_of(probe)
                if probe.kind != "damping" and high - low < _CONSTANT:
                    hint = "if it moves only past a threshold, as a spill does, limit the level that decides it"
                    message = f"{probe.text} stayed at {low:g}, so its worst case may have been missed"
                    yield Notice(message, limit.origin.span, hint)

    def _doubts(self, optimality: Optimality | None) -> Iterator[Notice]:
        search = self._search
        best = -self.margins[0]
        gap = _DISAGREEMENT * max(abs(best), _LEAST_OBJECTIVE * search.scales.tolerance[0])
        # One that looks better still had not met the last worst cases.
        objectives = sorted(
            each.objective for each in search.local_optima if each.feasible and each.objective > best - gap
        )
        if optimality and objectives and not self._problem.allowed:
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

    def instants(history: History) -> set[float]:
        return {
            each.before.time
            for each, cause in zip(history.events, history.triggers, strict=True)
            if cause.instant is not None
        }

    return not second.error and instants(first.history) != instants(second.history)


def _is_same(first: Evaluation, second: Evaluation) -> bool:
    """Whether two evaluations differ in nothing but the objective."""
    if second.error or (first.margins != second.margins)[1:].any():
        return False
    return bool((first.trajectory.final == second.trajectory.final).all() and (first.extremes == second.extremes).all())
