"""Finds, for one design, the values of the uncertain parameters that are worst for each limit."""

from collections.abc import Callable, Iterable, Iterator
from itertools import product

import numpy as np
from scipy.optimize import minimize

from surgelang.dsl.errors import SurgeError
from surgelang.studies.sampling import latin_hypercube
from surgelang.studies.sizing.evaluation import Evaluator
from surgelang.studies.sizing.scales import Scales

_SAMPLES = 32  # for each uncertain parameter
_AT_ONCE = 16  # scenarios
_SCAN = 49  # points along an axis
_DESCENTS = 3  # for each limit
_MOST_CORNERS = 64
_MOST_EDGES = 8  # in each direction
_ALONG_AN_EDGE = 12
_SCAN_ROUNDS = 3
_COARSE = 4  # every so many points of a scan show whether an axis matters
_WORSE, _SENSITIVE = 0.02, 0.2  # of a limit's tolerance: a change that counts as worse, and as an effect at all
_REMOTE = 5  # an assertion whose margin is this many times its variation is not searched
_APART = 0.05  # of a range: local minima that lie closer are one
_FIRST_STEP = 0.02  # of a range, so that a descent stays near its local minimum
_OFFSET = 1e4  # tolerances added to the margin, since L-BFGS-B's test of convergence is relative
_OPTIONS = {"maxls": 6, "ftol": 1e-6, "gtol": 0.02}
_RUNS_PER_AXIS = 10  # of a descent


class Unrunnable(Exception):
    """A scenario that the design cannot be run in: nothing is worse."""

    def __init__(self, scenario: np.ndarray, error: SurgeError) -> None:
        self.scenario, self.error = scenario, error


def _corners(dimensions: int, most: int, random: np.random.Generator) -> np.ndarray:
    if 2**dimensions <= most:
        return np.array(list(product((0.0, 1.0), repeat=dimensions)))
    return random.integers(0, 2, (most, dimensions)).astype(float)


class WorstCases:
    """`scenarios[k]` is the worst found for limit k, and `margins[k]` the margin there."""

    def __init__(self, evaluator: Evaluator, design: np.ndarray, scales: Scales, tick: Callable[[], None]) -> None:
        self._evaluator, self._design, self._scales, self._tick = evaluator, design, scales, tick
        self._size = len(evaluator.problem.uncertain)
        self._seen: dict[bytes, tuple[np.ndarray, np.ndarray]] = {}
        self.margins = np.full(len(evaluator.problem.limits), np.inf)
        self.scenarios = np.zeros((len(self.margins), self._size))

    def look(self, scenarios: Iterable[np.ndarray]) -> np.ndarray:
        """[scenario, limit]: the margins."""
        asked = [(scenario.tobytes(), scenario) for scenario in scenarios]
        new = list({key: scenario for key, scenario in asked if key not in self._seen}.values())
        for batch in (new[first : first + _AT_ONCE] for first in range(0, len(new), _AT_ONCE)):
            evaluations = self._evaluator.evaluate_all([np.concatenate((self._design, each)) for each in batch])
            self._tick()
            for scenario, evaluation in zip(batch, evaluations, strict=True):
                if evaluation.error:
                    raise Unrunnable(scenario, evaluation.error)
                self._seen[scenario.tobytes()] = scenario.copy(), evaluation.margins
                worse = evaluation.margins < self.margins - _WORSE * self._scales.tolerance
                self.margins[worse], self.scenarios[worse] = evaluation.margins[worse], scenario
        return np.array([self._seen[key][1] for key, _ in asked])

    def follow(self, known: Iterable[np.ndarray], limits: Iterable[int]) -> None:
        """Only descend from where these limits' worst cases were."""
        self.look(known)
        for limit in limits:
            self._descend(limit, self.scenarios[limit].copy())

    def search(self, known: Iterable[np.ndarray], random: np.random.Generator, thorough: bool) -> None:
        """Sample the whole box and descend from the lowest samples; if `thorough`, scan along each axis too."""
        corners = _corners(self._size, _MOST_CORNERS, random)
        samples = latin_hypercube((_SAMPLES if thorough else _SAMPLES // 2) * self._size, self._size, random)
        self.look([*known, *corners, *samples, *(self._along_edges(random) if thorough else ())])
        for limit in self._sensitive():
            for start in self._local_minima(limit, _DESCENTS if thorough else 1):
                self._descend(limit, start)
            for _ in range(_SCAN_ROUNDS if thorough else 0):
                before = self.margins[limit]
                for axis in range(self._size):
                    self._scan(limit, axis)
                if self.margins[limit] > before - self._scales.tolerance[limit]:
                    break

    def _along_edges(self, random: np.random.Generator) -> Iterator[np.ndarray]:
        """One parameter inside its range and the others at their ends, as the worst case so often has them."""
        for axis in range(self._size if self._size > 1 else 0):
            for ends in _corners(self._size - 1, _MOST_EDGES, random):
                yield from (np.insert(ends, axis, value) for value in latin_hypercube(_ALONG_AN_EDGE, 1, random)[:, 0])

    def _sensitive(self) -> list[int]:
        """The limits that the scenario affects, leaving out assertions that are nowhere near failing."""
        margins = np.array([margins for _, margins in self._seen.values()])
        variation = np.ptp(margins, axis=0)
        remote = [limit.asserted for limit in self._evaluator.problem.limits] & (self.margins > _REMOTE * variation)
        return np.flatnonzero((variation > _SENSITIVE * self._scales.tolerance) & ~remote).tolist()

    def _local_minima(self, limit: int, most: int) -> list[np.ndarray]:
        """The samples that are worse than their nearest neighbours, worst first."""
        points = np.array([scenario for scenario, _ in self._seen.values()])
        values = np.array([margins[limit] for _, margins in self._seen.values()])
        found: list[np.ndarray] = []
        for k in np.argsort(values):
            nearest = np.argsort(np.linalg.norm(points - points[k], axis=1))[: 2 * self._size + 1]
            if values[k] <= values[nearest].min() and all(np.abs(points[k] - each).max() > _APART for each in found):
                found.append(points[k])
            if len(found) == most:
                break
        return found

    def _scan(self, limit: int, axis: int) -> None:
        line = np.tile(self.scenarios[limit].round(4), (_SCAN, 1))
        line[:, axis] = np.linspace(0, 1, _SCAN)
        if np.ptp(self.look(line[::_COARSE])[:, limit]) <= _SENSITIVE * self._scales.tolerance[limit]:
            return  # this parameter has no bearing on this limit
        values = self.look(line)[:, limit]
        padded = np.concatenate(([np.inf], values, [np.inf]))
        minima = np.flatnonzero((values < padded[:-2]) & (values <= padded[2:]))
        # Between two points, a minimum may lie lower by about as much as its neighbours are higher.
        rise = np.maximum(values[np.maximum(minima - 1, 0)], values[np.minimum(minima + 1, _SCAN - 1)]) - values[minima]
        for k in np.argsort(values[minima] - rise)[: 2 * _DESCENTS]:
            elsewhere = abs(line[minima[k], axis] - self.scenarios[limit, axis]) > 1 / _SCAN
            if values[minima[k]] - rise[k] < self.margins[limit] and (
                elsewhere or values[minima[k]] <= self.margins[limit]
            ):
                self._descend(limit, line[minima[k]])

    def _descend(self, limit: int, start: np.ndarray) -> None:
        unit, tolerance = _FIRST_STEP, self._scales.tolerance[limit]
        first = self.look([start])[0, limit]

        def margin(scaled: np.ndarray) -> tuple[float, np.ndarray]:
            scenario = np.clip(start + unit * scaled, 0, 1)
            value = self.look([scenario])[0, limit]
            axes = range(len(self._design), len(self._design) + self._size)
            derivative = self._evaluator.evaluate(np.append(self._design, scenario)).gradients(axes)[limit]
            return _OFFSET + min((value - first) / tolerance, _OFFSET**2), unit * np.nan_to_num(derivative) / tolerance

        bounds = list(zip(-start / unit, (1 - start) / unit, strict=True))
        options = _OPTIONS | {"maxfun": _RUNS_PER_AXIS * (1 + self._size)}
        minimize(margin, np.zeros(self._size), jac=True, method="L-BFGS-B", bounds=bounds, options=options)
