"""The search for the best design: several descents, in turn with searches for the worst scenarios."""

from collections.abc import Callable
from contextlib import suppress
from typing import Literal, NamedTuple

import numpy as np

from surgelang.dsl.errors import SurgeError
from surgelang.studies.sampling import latin_hypercube
from surgelang.studies.sizing.evaluation import Evaluation, Evaluator
from surgelang.studies.sizing.facets import Facets
from surgelang.studies.sizing.local import Candidate, Descent
from surgelang.studies.sizing.scales import NEAR, Scales, derivatives_agree, scales_at
from surgelang.studies.sizing.worst import Unrunnable, WorstCases

_ROUNDS = 12
_DRIFT = 0.02  # of a range: a worst case that has moved no further is still the same one
_REPEATS = 3
_MOST_FAILED_SCENARIOS = 3  # scenarios in which a design could not be run
_REFUGES, _RETREAT = 8, (0.01, 0.03, 0.1, 0.3, 1)  # designs to back away to, and shares of the way
_HAIR = 0.05  # of a tolerance
_RELAXATION = 0.004  # of a margin's size
_NO_SAVING = 3  # tolerances of the objective
_REPLACING_ROUNDS = 4
_SAME_DESIGN, _OTHER_DESIGN = 0.005, 0.01  # distances in the unit cube
_SPARE_STARTS = 20  # for each free parameter, in case the first cannot be run
_TIGHTER = 3  # a tolerance that would shrink by this factor is worth another descent
_CHECK_STEPS = (1e-3, 5e-5)  # a long step may miss a fast oscillation, and a short one drown in noise
_WORSE, _CRITICAL = 0.1, 0.2  # of a tolerance: a scenario that is worth keeping, and one that changes the verdict


class Progress(NamedTuple):
    stage: str
    runs: int
    best: Candidate | None


def _with_reserve(scales: Scales, evaluation: Evaluation) -> Scales:
    """Aim a hair inside each limit, so that noise and rounding seldom carry the design across it.

    A value that rests on its limit, such as a flow that stays at its min of 0, has no hair to give.
    """
    return scales._replace(reserve=np.append(0, (_HAIR * scales.tolerance * (evaluation.margins != 0))[1:]))


class Search:
    """`best` and `scenarios` are up to date at every moment, so that an interrupted search has an answer."""

    def __init__(self, evaluator: Evaluator, starts: int, seed: int, report: Callable[[Progress], None]) -> None:
        self.evaluator, self.problem, self._report = evaluator, evaluator.problem, report
        self._random = np.random.default_rng(seed)
        self.options: dict[str, object] = {"starts": starts, "seed": seed, "solver": evaluator.solver}
        self._facets = Facets(self.problem)
        self._start_count, self._stage = starts, "starting"
        self.scenarios = [self.problem.guess[len(self.problem.free) :]]
        self._failed_scenarios = 0
        self.best: Candidate | None = None
        self.local_optima: list[Candidate] = []  # where the starts ended
        size = len(self.problem.free)
        self.bounds = np.array([np.zeros(size), np.ones(size)])  # of the designs, in the unit cube
        self.exhausted = False  # whether designs in steps were left untried
        self.settled = True  # whether the worst cases came to rest

    def run(self) -> None:
        try:
            self._search()
        except Unrunnable as failure:
            self._retreat(failure.error)

    def _retreat(self, error: SurgeError) -> None:
        """Runs keep failing in ever new scenarios, with no margin to steer by. Back away until none does."""
        assert self.best
        near = self.best.design
        others = [self.descent().assess(each.point[: len(near)]) for each in self._runnable_evaluations(_REFUGES)]
        for far in sorted((each for each in others if each.feasible), key=lambda each: each.rank):
            for share in _RETREAT:
                design = near + share * (far.design - near)
                with suppress(Unrunnable):
                    self._add_worst(design, "thorough")
                    if (found := self.descent().assess(design)).feasible:
                        self.best = found
                        return
        raise error from None

    def _search(self) -> None:
        first = self._runnable_evaluations(1)
        if not first:
            raise self._first_error()
        self.scales = _with_reserve(scales_at(first[0]), first[0])
        design = first[0].point[: len(self.problem.free)]
        if len(self.problem.uncertain) and len(design):
            self._add_worst(design, "quick")
            design = self._converge(design)
            self._drop_idle_scenarios(design)
        for _ in range(_REPEATS):
            self._descend_from_all(design)
            self._rescale()
            assert self.best
            before = self.best
            self.make_robust()
            design = self.best.design
            if np.abs(design - before.design).max(initial=0) < _SAME_DESIGN:
                break  # or else the starts were judged on too few scenarios

    def descent(self, quiet: bool = False) -> Descent:
        """What a `quiet` one finds does not become the best design."""
        seen = (lambda _: None) if quiet else self._consider
        return Descent(self.evaluator, self._facets, list(self.scenarios), self.scales, self.bounds, seen)

    def saving(self, limit: int) -> float | None:
        """The fall of the objective for each unit that a limit gives way, found by letting it give way a little.

        Multipliers would cost no runs, but they are not unique where limits bind together.
        """
        assert self.best
        self._stage, reserve = "working out what each limit costs", self.scales.reserve.copy()
        reserve[limit] -= (step := _RELAXATION * self.scales.size[limit])
        scales = self.scales._replace(reserve=reserve)
        descent = Descent(self.evaluator, self._facets, self.scenarios, scales, self.bounds, lambda _: self._tick())
        relaxed = descent.run(self.best.design)
        if not relaxed.feasible or not descent.optimality(relaxed.design).stationary:
            return None
        saving = self.best.objective - relaxed.objective
        return float(saving / step) if saving > _NO_SAVING * scales.tolerance[0] else 0.0

    def best_within(self, bounds: np.ndarray, start: np.ndarray) -> Candidate:
        """Descend inside these bounds, which hold from now on."""
        self.bounds = bounds
        return self._descend(np.clip(start, *bounds), "trying the steps")

    def polish(self, evaluator: Evaluator, scales: Scales) -> None:
        """Descend once more, with another solver or other reserves."""
        assert self.best
        self.evaluator, self.scales = evaluator, scales
        self._descend(self.best.design, "polishing")

    def _tick(self) -> None:
        self._report(Progress(self._stage, self.evaluator.runs, self.best))

    def _consider(self, candidate: Candidate) -> None:
        if self.best is None or candidate.rank < self.best.rank:
            self.best = candidate
        self._tick()

    def _first_error(self) -> SurgeError:
        evaluations = [
            self.evaluator.evaluate(np.append(self.problem.guess[: len(self.problem.free)], each))
            for each in self.scenarios
        ]
        return next(evaluation.error for evaluation in evaluations if evaluation.error)

    def _runnable_evaluations(self, count: int, with_guess: bool = True) -> list[Evaluation]:
        """Up to `count` designs that can be run in every scenario, spread over the box."""
        size = len(self.problem.free)
        designs = [self.problem.guess[:size]] if with_guess else []
        designs += (
            [*latin_hypercube(count, size, self._random), *latin_hypercube(_SPARE_STARTS * size, size, self._random)]
            if size
            else []
        )
        found: list[Evaluation] = []
        for design in (np.clip(each, *self.bounds) for each in designs):
            if len(found) < count and not any(
                self.evaluator.evaluate(np.append(design, each)).error for each in self.scenarios
            ):
                found.append(self.evaluator.evaluate(np.append(design, self.scenarios[0])))
        return found

    def _descend(self, design: np.ndarray, stage: str) -> Candidate:
        """A new descent from this design, since the scenarios may have changed."""
        self._stage, descent = stage, self.descent()
        self.best = descent.assess(design)
        if self.best.miss == np.inf and (others := self._runnable_evaluations(1)):
            design = others[0].point[: len(design)]
        self.best = descent.run(design)
        return self.best

    def _descend_from_all(self, design: np.ndarray) -> None:
        first = self._descend(design, f"start 1 of {self._start_count}")
        if first.miss == np.inf:
            raise next(evaluation.error for evaluation in self.descent().evaluations(first.design) if evaluation.error)
        if self._drops_derivatives(first):
            return self._descend_from_all(design)
        self.local_optima = [first]
        for number, evaluation in enumerate(self._runnable_evaluations(self._start_count - 1, with_guess=False), 2):
            self._stage = f"start {number} of {self._start_count}"
            self.local_optima.append(self.descent().run(evaluation.point[: len(design)]))
        self.best = min(self.local_optima, key=lambda each: each.rank)
        if np.abs(self.best.design - first.design).max(initial=0) > _OTHER_DESIGN and self._drops_derivatives(
            self.best
        ):
            self._descend_from_all(self.best.design)
        return None

    def _rescale(self) -> None:
        """Take the scales again at the best design: those from a distant guess may make the tolerances too loose."""
        assert self.best
        for _ in range(_REPEATS):
            scales = scales_at(evaluation := self.descent().evaluations(self.best.design)[0])
            if (scales.tolerance[1:] > self.scales.tolerance[1:] / _TIGHTER).all():
                return
            tolerance = np.minimum(scales.tolerance, self.scales.tolerance)
            self.scales = _with_reserve(scales._replace(tolerance=tolerance), evaluation)
            self._descend(self.best.design, "polishing")

    def _drops_derivatives(self, candidate: Candidate) -> bool:
        """Change to finite differences if they contradict the exact derivatives, which miss a jump under noEvent."""
        if self.evaluator.differentiation != "exact" or not len(self.problem.free):
            return False
        evaluations = [each for each in self.descent().evaluations(candidate.design) if each.exact_derivatives]
        if all(any(derivatives_agree(each, self.scales, step) for step in _CHECK_STEPS) for each in evaluations):
            return False
        self.evaluator.differentiation = "differences"
        return True

    def _converge(self, design: np.ndarray) -> np.ndarray:
        """Descend and follow the worst cases in turn, until they stay put."""
        for round_number in range(_ROUNDS):
            design = self._descend(design, "following the worst cases").design
            if not self._add_worst(design, "nearby", replace=round_number < _REPLACING_ROUNDS):
                break
        return design

    def _drop_idle_scenarios(self, design: np.ndarray) -> None:
        """Each costs runs in every step. One that matters at another design is found again by `make_robust`."""
        margins = np.array([each.margins for each in self.descent().evaluations(design)])
        if self._failed_scenarios or not np.isfinite(margins).all():
            return
        least = margins.min(axis=0)
        matters = [not limit.asserted for limit in self.problem.limits] | (least < NEAR * self.scales.size)
        is_worst, kept = (margins <= least + _WORSE * self.scales.tolerance)[:, matters], list(range(len(margins)))
        for k in range(len(margins)):
            if is_worst[others := [each for each in kept if each != k]].any(axis=0).all():
                kept = others
        self.scenarios = [self.scenarios[k] for k in kept]

    def make_robust(self) -> None:
        """Search the whole range at the best design, and go on for as long as that turns up something worse."""
        assert self.best
        if not len(self.problem.uncertain):
            return
        for _ in range(_ROUNDS):
            design = self.best.design
            worse = self._add_worst(design, "thorough")
            self.best = self.descent().assess(design)
            if not worse or not len(design):
                return
            self._converge(design)
        self.settled = not self._add_worst(self.best.design, "thorough")  # so that the verdict knows the worst
        self.best = self.descent().assess(self.best.design)

    def _add_worst(
        self, design: np.ndarray, depth: Literal["nearby", "quick", "thorough"], replace: bool = False
    ) -> bool:
        """Take up the scenarios that are worse than the known ones. Returns whether any changes the verdict."""
        self._stage = "searching for the worst cases"
        known = self.descent().assess(design)
        if known.miss == np.inf:
            return False
        worst, tolerance = WorstCases(self.evaluator, design, self.scales, self._tick), self.scales.tolerance
        try:
            if depth == "nearby":
                near = np.flatnonzero(known.margins[1:] < NEAR * self.scales.size[1:]) + 1
                worst.follow(self.scenarios, [0, *near])
            else:
                worst.search(self.scenarios, self._random, depth == "thorough")
        except Unrunnable as failure:
            self._failed_scenarios += 1
            if self._failed_scenarios > _MOST_FAILED_SCENARIOS:
                raise
            self.scenarios.append(failure.scenario)
            return True
        worse = worst.margins < known.margins - _WORSE * tolerance
        found = list({each.tobytes(): each.copy() for each in worst.scenarios[worse]}.values())
        if found and (replace or depth == "quick"):
            # A scenario that is worst for no limit goes, if it was only the first guess or its worst case has moved on.
            needed = {each.tobytes() for each in worst.scenarios[~worse & self._matters(worst)]}
            reach = _DRIFT if replace else np.inf
            self.scenarios = [
                each
                for each in self.scenarios
                if each.tobytes() in needed or np.abs(found - each).max(axis=1).min() > reach
            ]
        self.scenarios += found
        critical = worse & (worst.margins < np.minimum(known.margins[1:].min(initial=0), 0) - _CRITICAL * tolerance)
        critical[0] = worst.margins[0] < known.margins[0] - tolerance[0]
        return bool(critical.any())

    def _matters(self, worst: WorstCases) -> np.ndarray:
        return np.array([bool(probes) for probes in self.problem.margin_probes]) | (worst.margins < self.scales.size)
