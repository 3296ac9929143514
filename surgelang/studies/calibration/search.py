"""Weighted least squares, in which each series counts by its own scatter."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from surgelang.compiler.runtime.trajectory import Solver
from surgelang.dsl.errors import Invalid
from surgelang.model import Model
from surgelang.plant import check_solver, fallback_notices
from surgelang.results.fit_data import FitData
from surgelang.studies.calibration.record import Measurements
from surgelang.studies.calibration.response import NOISE, Response, root_mean_square
from surgelang.studies.calibration.uncertainty import without_noise
from surgelang.studies.calibration.verdict import check, is_poor, judge
from surgelang.studies.sampling import latin_hypercube
from surgelang.studies.solvers import choose_solver
from surgelang.studies.varied import range_text, varied

_FURTHER_STARTS = 6
_REWEIGHINGS = 5
_EXPECTED_JACOBIANS = 10  # in a search


class _Solution(NamedTuple):
    x: np.ndarray
    residuals: list[np.ndarray]  # of each series
    scatter: np.ndarray

    @property
    def misfit(self) -> float:
        """The negative log likelihood, but for a constant."""
        return float(np.log(self.scatter) @ [len(each) for each in self.residuals])


def calibrate(
    model: Model,
    record: Measurements,
    estimate: Iterable[str] | Mapping[str, Sequence[float] | None],
    solver: Solver | None,
    report: Callable[[int], None] = lambda runs: None,
) -> FitData:
    check_solver(solver)
    configured = model.configure()
    ranges = (
        estimate
        if isinstance(estimate, Mapping)
        else dict.fromkeys([estimate] if isinstance(estimate, str) else estimate)
    )
    parameters = list({(each := varied(configured, *item)).name: each for item in ranges.items()}.values())
    if not parameters:
        raise Invalid("there is nothing to estimate", hint="name a parameter")
    response = Response(model, record.series, parameters, report)
    if len(response.measured) <= len(parameters):
        raise Invalid(f"{len(response.measured)} readings are too few to estimate {len(parameters)} parameters")
    choice = choose_solver(solver, configured.compiled.program, _EXPECTED_JACOBIANS * (2 * len(parameters) + 1))
    options = [*record.options, *(("estimate", range_text(*each)) for each in ranges.items()), ("solver", choice)]
    response.read(first := response.run(response.guess, choice))  # raises if the first guess cannot be run
    checked = check(response, _search(response, choice).x, choice)
    if choice == "native" and not checked.is_settled:
        response.align(checked.x, checked.values)
        if best := _descend(response, checked.x, choice):
            checked = check(response, best.x, choice)
    warnings = record.warnings + fallback_notices(solver, first.trajectory.fallback)
    return replace(judge(response, checked, warnings), options=options)


def _search(response: Response, solver: Solver) -> _Solution:
    """An oscillation of the wrong period can be a local minimum, so a poor fit is tried again from elsewhere."""
    best = None
    for start in _starts(response):
        solution = _descend(response, start, solver)
        if solution and (best is None or solution.misfit < best.misfit - 0.5):
            best = solution
        if best and not any(map(is_poor, response.series, best.residuals)):
            break
    assert best  # the first guess runs
    return best


def _starts(response: Response) -> Iterator[np.ndarray]:
    """The guess, then a Latin hypercube: over a range that has two ends, or else within a factor of three."""
    yield response.guess
    random, guess, low, high = np.random.default_rng(0), response.guess, response.low, response.high
    bounded = np.array([each.is_bounded for each in response.parameters])
    for unit in latin_hypercube(_FURTHER_STARTS, len(guess), random, centred=True):
        start = np.where(guess != 0, guess * 3.0 ** (2 * unit - 1), 2 * unit - 1)
        start[bounded] = low[bounded] + unit[bounded] * (high - low)[bounded]
        yield np.clip(start, low, high)


def _descend(response: Response, start: np.ndarray, solver: Solver) -> _Solution | None:
    if np.isnan(values := response.at(start, solver)).any():
        return None
    solution = _solution(response, start, values)
    for _ in range(_REWEIGHINGS):
        x = _minimise(response, solution.x, response.spread(1 / solution.scatter), solver)
        previous, solution = solution, _solution(response, x, response.at(x, solver))
        change = solution.scatter / previous.scatter
        if change.max() < 1.05 * change.min():
            break
    return solution


def _solution(response: Response, x: np.ndarray, values: np.ndarray) -> _Solution:
    residuals = response.split(values - response.measured)
    floors = [NOISE * each.size for each in response.series]
    return _Solution(x, residuals, np.maximum([root_mean_square(each) for each in residuals], floors))


def _minimise(response: Response, start: np.ndarray, weights: np.ndarray, solver: Solver) -> np.ndarray:
    latest: dict[bytes, np.ndarray] = {}

    def values(x: np.ndarray) -> np.ndarray:
        if x.tobytes() not in latest:
            latest.clear()
            latest[x.tobytes()] = response.at(x, solver)
        return latest[x.tobytes()]

    def jacobian(x: np.ndarray) -> np.ndarray:
        return without_noise(weights[:, None] * response.jacobian(x, values(x), solver))

    with np.errstate(all="ignore"):
        result = least_squares(
            lambda x: weights * (values(x) - response.measured), start, jacobian, (response.low, response.high),
            x_scale=response.scales, ftol=1e-6, xtol=1e-8, gtol=1e-12, max_nfev=60,
        )  # fmt: skip
    return np.asarray(result.x)
