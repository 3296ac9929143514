"""Runs the design that a search ended on afresh, as a rule through IDAS, and says how it fares."""

from collections.abc import Iterator
from itertools import compress

import numpy as np

from surgelang.compiler.runtime.assertions import SLACK
from surgelang.dsl.errors import Unsupported
from surgelang.results.design_data import Constraint, DesignData, DesignStatus, Overall, Range
from surgelang.results.run_data import RunData
from surgelang.studies.sizing.doubts import Doubts
from surgelang.studies.sizing.evaluation import Evaluation, Evaluator, Verifier
from surgelang.studies.sizing.local import BINDING, Optimality
from surgelang.studies.sizing.printing import check_tolerances, rounded_design
from surgelang.studies.sizing.search import Search
from surgelang.studies.sizing.space import Box

_WITHIN_REACH, _MOST_REACH = 10, 1000  # an assertion is shown if its margin is below this many sizes, and units
_ELSEWHERE = (0.38, 0.71, 0.0, 1.0)  # places in a parameter's range at which its effect is tested
_LOOSE = 200  # tolerances: more than the solvers and the rounding can differ by
_NOISE = 0.02  # of a limit's tolerance
_EFFECT = 0.3  # of a limit's tolerance
_STEP = 1e-6  # relative, for the derivative of a margin by an extreme


class Verdict:
    def __init__(self, search: Search) -> None:
        assert search.best
        self.search, self.problem, self.point = search, search.problem, rounded_design(search)
        self.evaluator = Verifier(search.evaluator)
        evaluations = [self.evaluator.evaluate(np.append(self.point, scenario)) for scenario in search.scenarios]
        for evaluation in evaluations:
            if evaluation.error:
                raise evaluation.error
        margins = np.array([evaluation.margins for evaluation in evaluations])
        self.margins = margins.min(axis=0)
        # Of scenarios that differ by noise alone, the latest counts, so that few different ones are shown.
        worst = margins <= self.margins + _NOISE * search.scales.tolerance
        self.governing = [evaluations[-1 - k] for k in worst[::-1].argmax(axis=0)]
        # A design must also pass `simulate`, which allows an assertion next to nothing.
        self.asserted = np.array([limit.asserted for limit in self.problem.limits])
        self.missed = self.margins < np.where(self.asserted, -SLACK, -search.scales.tolerance)
        self.missed[0] = False
        self._enforce_assertions(evaluations)
        # These would fail a check of the design by itself, whose tolerances can be tighter than those of a search.
        self.doubtful = self.missed | (self.margins < -check_tolerances(search, search.best.design))
        self.doubtful[0] = False
        self._hidden = {limit for envelope in self.problem.envelopes for limit in envelope.limits}
        self._refuse_loose_envelopes()

    def polisher(self) -> Evaluator:
        """Return what a further descent should use, to find the margins of this verdict.

        With waves IDAS is too slow for that, so the search's own solver goes on, on the finest grid that was needed.
        """
        searcher = self.search.evaluator
        if not self.problem.compiled.program.delays:
            return self.evaluator
        level = max(each.trajectory.grid_level or 0 for each in self.governing)
        return searcher if level == searcher.grid_level else Evaluator(self.problem, searcher.solver, level)

    def _refuse_loose_envelopes(self) -> None:
        """The search may take an overall extreme as further out than it is, so nothing may gain by that."""
        best = self.search.best
        if not self._hidden or not best or not best.feasible:
            return
        lost = best.margins - self.margins > _LOOSE * self.search.scales.tolerance
        for k in np.flatnonzero(lost & np.append(True, self.missed[1:])):
            if k not in self._hidden:
                message = "this gains from a higher overallHighest or a lower overallLowest, which is not supported"
                raise Unsupported(message, self.problem.limits[k].origin.span, "use highest or lowest here")

    def _enforce_assertions(self, evaluations: list[Evaluation]) -> None:
        """Whatever would end a plain run counts as missed, such as a strict assertion with no margin left."""
        problem, binder = self.problem, self.problem.engine.binder
        for evaluation in evaluations:
            unmet = np.flatnonzero(binder.assertions(binder.values(evaluation.given))[0] != 1).tolist()
            items = problem.compiled.program.assertions.items, problem.compiled.program.parameters.assertions.items
            broken = [problem.of_running.get(k) for k in evaluation.trajectory.violated if not items[0][k].warning]
            broken += [problem.of_static.get(k) for k in unmet if not items[1][k].warning]
            if None in broken:  # the search did not follow it, so a plain run must tell
                plain = problem.request_at(evaluation.point)._replace(lenient=False)
                problem.compiled.runner.run(
                    plain._replace(grid_level=evaluation.trajectory.grid_level), evaluation.trajectory.solver
                )
            self.missed[[k for k in broken if k is not None]] = True

    def design(self, finished: bool) -> DesignData:
        search, problem = self.search, self.problem
        assert search.best
        status: DesignStatus = "infeasible" if self.missed.any() else "optimal"
        status = status if finished else "unfinished"
        optimality = (
            search.descent(quiet=True).optimality(search.best.design)
            if status == "optimal" and len(self.point)
            else None
        )
        shown = [k for k in range(1, len(problem.limits)) if self._is_worth_showing(k, optimality)]
        outermost = [min(each.limits, key=lambda k: self.margins[k]) for each in problem.envelopes]
        deciding = [k for k in (0, *shown, *outermost) if problem.margin_probes[k]]
        evaluations = list(dict.fromkeys(self.governing[k] for k in (*(deciding or [0]), *shown, *outermost)))
        runs = [RunData(problem.configured, evaluation.trajectory) for evaluation in evaluations]
        ranges = self.ranges(problem.free)
        values = [float(f"{each:.12g}") for each in problem.free.values(self.point)]
        free = list(compress(ranges, problem.chosen))
        notices = Doubts(self).notices(shown, outermost, optimality)
        notices += [notice for run in runs for notice in run.warnings]
        return DesignData(
            name=problem.compiled.program.name,
            status=status,
            objective=0.0 - float(self.margins[0]),
            parameters={each.name: value for each, value in compress(zip(ranges, values, strict=True), problem.chosen)},
            overall=[
                self._overall(ranges[axis], values[axis], limit, evaluations)
                for axis, limit in zip(np.flatnonzero(~problem.chosen), outermost, strict=True)
            ],
            constraints=[self._constraint(k, optimality, evaluations.index(self.governing[k])) for k in shown],
            origins=[None if self.asserted[k] else problem.limits[k].origin for k in shown],
            worst_case=self.worst_case(0),
            warnings=list(dict.fromkeys(notices)),
            runs=runs,
            free=free,
            uncertain=self.ranges(problem.uncertain),
            objective_text=problem.limits[0].text,
            objective_unit=problem.limits[0].unit,
            effort=f"{search.evaluator.runs} runs through {search.evaluator.solver}",
            options=list(search.options.items()),
        )

    def _is_worth_showing(self, limit: int, optimality: Optimality | None) -> bool:
        """The study's own limits, and the assertions that bind or nearly do."""
        if limit in self._hidden:
            return bool(self.missed[limit])
        if not self.asserted[limit] or self.missed[limit] or (optimality and optimality.needed[limit]):
            return True
        reach = min(_WITHIN_REACH * self.search.scales.size[limit], _MOST_REACH)
        rests = self.margins[limit] == 0  # whatever the design, or else the search would have kept a hair inside
        return bool(self.problem.margin_probes[limit]) and self.margins[limit] < reach and not rests

    def searched(self, limit: int) -> Evaluation:
        """A limit's governing run by the search's own solver, which is the quicker at telling what matters."""
        found = self.search.evaluator.evaluate(self.governing[limit].point)
        return self.governing[limit] if found.error else found

    def along(self, evaluation: Evaluation, axis: int) -> Iterator[Evaluation]:
        """The evaluation with one parameter elsewhere in its range, run only as far as they are asked for."""
        chosen = np.arange(len(evaluation.point)) == axis
        return (self.search.evaluator.evaluate(np.where(chosen, value, evaluation.point)) for value in _ELSEWHERE)

    def worst_case(self, limit: int) -> dict[str, float]:
        """The uncertain parameters that have a bearing on a margin, with their values at its worst."""
        evaluation, found = self.searched(limit), {}
        declarations = self.problem.compiled.program.parameters.declarations
        for axis, place in enumerate(self.problem.uncertain.places, len(self.point)):
            others = self.along(evaluation, axis)
            noise = _EFFECT * self.search.scales.tolerance[limit]
            if any(abs(other.margins[limit] - evaluation.margins[limit]) > noise for other in others):
                found[declarations[place].name] = evaluation.given[place]
        return found

    def ranges(self, box: Box) -> list[Range]:
        declarations = [self.problem.compiled.program.parameters.declarations[place] for place in box.places]
        ends = zip(declarations, box.low.tolist(), box.high.tolist(), strict=True)
        return [Range(each.name, each.unit, each.description, low, high) for each, low, high in ends]

    def deciding(self, limit: int) -> dict[int, float]:
        """The probes that a margin responds to at this design, and by how much."""
        evaluation, problem = self.governing[limit], self.problem
        derivatives = {}
        for probe in problem.margin_probes[limit]:
            step = _STEP * (1 + abs(evaluation.extremes[probe])) * (np.arange(len(problem.probes)) == probe)
            low, high = (problem.margins(evaluation.p, evaluation.extremes + side * step)[limit] for side in (-1, 1))
            if high != low:
                derivatives[probe] = (high - low) / (2 * step[probe])
        return derivatives

    def _constraint(self, k: int, optimality: Optimality | None, run: int) -> Constraint:
        limit, evaluation, margin = self.problem.limits[k], self.governing[k], float(self.margins[k])
        deciding = self.deciding(k)
        time = variable = bound = None
        if len(deciding) == 1 and self.problem.probes[min(deciding)].kind != "damping":
            [(probe, derivative)] = deciding.items()
            time = float(evaluation.peaks.times[probe, 0])
            if not limit.asserted and abs(abs(derivative) - 1) < _STEP:
                variable, bound = (
                    self.problem.probes[probe].text,
                    float(evaluation.extremes[probe] - np.sign(derivative) * margin),
                )
        binding = not self.missed[k] and margin <= BINDING * self.search.scales.tolerance[k]
        saving = None
        if optimality and optimality.stationary and not self.problem.allowed:
            saving = self.search.saving(k) if optimality.needed[k] else 0.0
        scenario = self.worst_case(k)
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

    def _overall(self, own: Range, value: float, limit: int, evaluations: list[Evaluation]) -> Overall:
        source = " ".join(self.problem.probes[k].text for k in self.problem.margin_probes[limit])
        run = evaluations.index(self.governing[limit])
        return Overall(own.name, own.unit, value, self.worst_case(limit), source, run)
