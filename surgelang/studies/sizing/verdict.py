"""Runs the design that a search ended on afresh through IDAS, and says how it fares."""

from collections.abc import Iterator
from typing import Literal

import numpy as np

from surgelang.compiler.metadata import listing
from surgelang.compiler.runtime.simulation import SLACK
from surgelang.dsl.errors import Notice
from surgelang.results.design import Choice, Constraint, Design
from surgelang.results.run import Run
from surgelang.studies.sizing.evaluation import Bench, Trial
from surgelang.studies.sizing.local import Balance
from surgelang.studies.sizing.search import Search

_DISAGREEMENT = 2e-3  # of the objective


class Verdict:
    def __init__(self, search: Search) -> None:
        assert search.best
        self._search, self._problem, self._design = search, search.problem, search.best.design
        self.bench = Bench(search.problem, "idas")
        self.bench.derivatives = search.bench.derivatives
        trials = [self.bench.trial(np.append(self._design, scenario)) for scenario in search.scenarios]
        for trial in trials:
            if trial.error:
                raise trial.error
        self._governing = [trials[k] for k in np.argmin([trial.margins for trial in trials], axis=0)]
        self.margins = np.array([trial.margins[k] for k, trial in enumerate(self._governing)])
        # A design must also pass `simulate`, which allows an assertion next to nothing.
        self.asserted = np.array([limit.asserted for limit in self._problem.limits])
        self.missed = self.margins < np.where(self.asserted, -SLACK, -search.scales.tolerance)
        self.missed[0] = False

    def design(self, finished: bool) -> Design:
        search, problem = self._search, self._problem
        status: Literal["optimal", "infeasible", "unfinished"] = "infeasible" if self.missed.any() else "optimal"
        status = status if finished else "unfinished"
        balance = search.descent().balance(self._design) if status == "optimal" and len(self._design) else None
        shown = [k for k in range(1, len(problem.limits)) if self._is_worth_showing(k, balance)]
        deciding = [k for k in (0, *shown) if problem.margin_probes[k]]
        trials = list(dict.fromkeys(self._governing[k] for k in (*(deciding or [0]), *shown)))
        runs = [Run(problem.configured, trial.history) for trial in trials]
        choices = self._choices()
        notices = [
            *self._cut_short([0, *shown]),
            *self._on_bounds(choices),
            *self._idle(),
            *self._motionless(shown),
            *self._doubts(balance),
        ]
        notices += [notice for run in runs for notice in run.warnings]
        return Design(
            name=problem.compiled.program.name,
            status=status,
            objective=0.0 - float(self.margins[0]),
            parameters={choice.name: choice.value for choice in choices},
            constraints=[self._constraint(k, balance, trials.index(self._governing[k])) for k in shown],
            worst_case=self._worst_case(0),
            warnings=list(dict.fromkeys(notices)),
            runs=runs,
            _choices=choices,
            _objective_text=problem.limits[0].text,
            _objective_unit=problem.limits[0].unit,
            _effort=f"{search.bench.runs} runs through {search.bench.solver}",
            _options=search.options,
        )

    def _is_worth_showing(self, limit: int, balance: Balance | None) -> bool:
        """The study's own limits, and the assertions that have a say or are within reach."""
        if not self.asserted[limit] or self.missed[limit] or (balance and balance.prices[limit] > 0):
            return True
        reach = min(10 * self._search.scales.size[limit], 1000)
        return bool(self._problem.margin_probes[limit]) and self.margins[limit] < reach

    def _along(self, trial: Trial, axis: int) -> Iterator[Trial]:
        """The trial with one parameter elsewhere in its range, run only as far as they are asked for."""
        chosen = np.arange(len(trial.point)) == axis
        return (self.bench.trial(np.where(chosen, value, trial.point)) for value in (0.38, 0.71, 0.0, 1.0))

    def _worst_case(self, limit: int) -> dict[str, float]:
        """The uncertain parameters that have a bearing on a margin, with their values at its worst."""
        trial, found = self._governing[limit], {}
        declarations = self._problem.compiled.program.parameters.declarations
        for axis, place in enumerate(self._problem.uncertain.places, len(self._design)):
            others = self._along(trial, axis)
            noise = 0.3 * self._search.scales.tolerance[limit]
            if any(abs(other.margins[limit] - trial.margins[limit]) > noise for other in others):
                found[declarations[place].name] = trial.given[place]
        return found

    def _choices(self) -> list[Choice]:
        free, declarations = self._problem.free, self._problem.compiled.program.parameters.declarations
        columns = zip(
            free.places, free.values(self._design).tolist(), free.low.tolist(), free.high.tolist(), strict=True
        )
        return [Choice(declarations[place].name, declarations[place].unit, *numbers) for place, *numbers in columns]

    def _deciding(self, limit: int) -> dict[int, float]:
        """The probes that a margin responds to at this design, and by how much."""
        trial, problem = self._governing[limit], self._problem
        slopes = {}
        for probe in problem.margin_probes[limit]:
            step = 1e-6 * (1 + abs(trial.extremes[probe])) * (np.arange(len(problem.probes)) == probe)
            low, high = (problem.margins(trial.p, trial.extremes + side * step)[limit] for side in (-1, 1))
            if high != low:
                slopes[probe] = (high - low) / (2 * step[probe])
        return slopes

    def _constraint(self, k: int, balance: Balance | None, run: int) -> Constraint:
        limit, trial, margin = self._problem.limits[k], self._governing[k], float(self.margins[k])
        deciding = self._deciding(k)
        time = variable = bound = None
        if len(deciding) == 1 and self._problem.probes[min(deciding)].kind != "damping":
            [(probe, slope)] = deciding.items()
            time = trial.peaks[probe][0].location.time
            if not limit.asserted and abs(abs(slope) - 1) < 1e-6:
                variable, bound = (
                    self._problem.probes[probe].text,
                    float(trial.extremes[probe] - np.sign(slope) * margin),
                )
        binding = not self.missed[k] and margin <= 3 * self._search.scales.tolerance[k]
        saving = float(balance.prices[k]) if balance and balance.stationary else None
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

    def _cut_short(self, limits: list[int]) -> Iterator[Notice]:
        start, stop = self._problem.time_span
        late = {
            probe: self._problem.limits[k]
            for k in limits
            for probe in self._deciding(k)
            if self._governing[k].peaks[probe][0].location.time >= stop > start
        }
        for probe, limit in late.items():
            kind, _, text = self._problem.probes[probe]
            if kind in ("highest", "lowest"):
                subject = f"the {kind} {text}" if text else f"the least margin of {limit.text}"
                hint = "raise finalTime, unless the value has come to rest"
                yield Notice(f"{subject} falls at the end of the run: it may be worse later", limit.origin.span, hint)

    def _on_bounds(self, choices: list[Choice]) -> Iterator[Notice]:
        declarations = self._problem.compiled.program.parameters.declarations
        for place, unit, choice in zip(self._problem.free.places, self._design, choices, strict=True):
            if not 1e-5 < unit < 1 - 1e-5:
                side = f"min of {choice.min:g}" if unit < 0.5 else f"max of {choice.max:g}"
                yield Notice(
                    f"{choice.name} rests on its {side}",
                    declarations[place].origin.span,
                    "a better design may lie beyond it",
                )

    def _idle(self) -> Iterator[Notice]:
        """The commonest slip is a parameter that never reaches the plant."""
        problem, trial = self._problem, self._governing[0]
        declarations = problem.compiled.program.parameters.declarations
        if len(problem.limits) == 1 and not problem.probes:
            return
        for axis, place in enumerate(problem.places):
            others = self._along(trial, axis)
            if not all(_is_same(trial, each) for each in others):
                continue
            hint = "pass it to a component, as in tank(area = area), or use it in a limit"
            yield Notice(
                f"{declarations[place].name} has no effect on any load case or limit",
                declarations[place].origin.span,
                hint,
            )

    def _motionless(self, limits: list[int]) -> Iterator[Notice]:
        """A value that is flat until a threshold, as a spill is, gives a search for the worst case no direction."""
        problem = self._problem
        for k in limits if len(problem.uncertain) else ():
            trajectory, limit = self._governing[k].trajectory, problem.limits[k]
            probes = [problem.probes[each] for each in problem.margin_probes[k]]
            for kind, row, text in probes if not limit.asserted else ():
                if kind != "damping" and np.ptp(trajectory.samples(row)[1]) < 1e-9:
                    hint = "if it moves only past a threshold, as a spill does, limit the level that decides it"
                    message = f"{text} stayed at {trajectory.final[row]:g}, so its worst case may have been missed"
                    yield Notice(message, limit.origin.span, hint)

    def _doubts(self, balance: Balance | None) -> Iterator[Notice]:
        search = self._search
        best = -self.margins[0]
        gap = _DISAGREEMENT * max(abs(best), 100 * search.scales.tolerance[0])
        # One that looks better still had not met the last worst cases.
        objectives = sorted(each.objective for each in search.rivals if each.feasible and each.objective > best - gap)
        if balance and objectives:
            apart = objectives[-1] > best + gap
            stuck = len(search.rivals) - len(objectives)
            if apart or stuck:
                ends = listing([*(f"{each:.5g}" for each in objectives), *["no feasible design"] * stuck], 8)
                hint = "this is the best of them; more starts (--starts) make it likelier to be the best of all"
                yield Notice(f"the starts disagree: they ended at {ends}", hint=hint)
        if balance and not balance.stationary:
            hint = "the design meets every limit, but may lie at a jump, or beside designs that cannot be run"
            yield Notice("the search ended where the slopes still promise a better design", hint=hint)
        if not search.settled:
            yield Notice("the worst cases were still moving when the search ended", hint="narrow the uncertain ranges")


def _is_same(first: Trial, second: Trial) -> bool:
    """Whether two trials differ in nothing but the objective."""
    if second.error or (first.margins != second.margins)[1:].any():
        return False
    return bool((first.trajectory.final == second.trajectory.final).all() and (first.extremes == second.extremes).all())
