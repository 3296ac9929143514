"""Finds, for one design, the values of the uncertain parameters that are worst for each limit."""

from collections.abc import Callable, Iterable, Iterator
from itertools import product

import numpy as np
from scipy.optimize import minimize

from surgelang.dsl.errors import SurgeError
from surgelang.studies.sizing.evaluation import Bench
from surgelang.studies.sizing.scales import Scales

_SAMPLES = 32  # for each uncertain parameter
_SCAN = 49  # points along an axis
_CLIMBS = 3  # for each limit
_MOST_CORNERS = 64
_MOST_EDGES = 8  # in each direction
_ALONG_AN_EDGE = 12


class Unrunnable(Exception):
    """A scenario that the design cannot be run in: nothing is worse."""

    def __init__(self, scenario: np.ndarray, error: SurgeError) -> None:
        self.scenario, self.error = scenario, error


def spread(count: int, dimensions: int, random: np.random.Generator) -> np.ndarray:
    """A Latin hypercube: each axis is covered evenly."""
    return np.array([(random.permutation(count) + random.random(count)) / count for _ in range(dimensions)]).T


def _corners(dimensions: int, most: int, random: np.random.Generator) -> np.ndarray:
    if 2**dimensions <= most:
        return np.array(list(product((0.0, 1.0), repeat=dimensions)))
    return random.integers(0, 2, (most, dimensions)).astype(float)


class WorstCases:
    """`scenarios[k]` is the worst found for limit k, and `margins[k]` the margin there."""

    def __init__(self, bench: Bench, design: np.ndarray, scales: Scales, tick: Callable[[], None]) -> None:
        self._bench, self._design, self._scales, self._tick = bench, design, scales, tick
        self._size = len(bench.problem.uncertain)
        self._seen: dict[bytes, tuple[np.ndarray, np.ndarray]] = {}
        self.margins = np.full(len(bench.problem.limits), np.inf)
        self.scenarios = np.zeros((len(self.margins), self._size))

    def look(self, scenario: np.ndarray) -> np.ndarray:
        if (key := scenario.tobytes()) not in self._seen:
            trial = self._bench.trial(np.append(self._design, scenario))
            self._tick()
            if trial.error:
                raise Unrunnable(scenario, trial.error)
            self._seen[key] = scenario.copy(), trial.margins
            worse = trial.margins < self.margins - 0.02 * self._scales.tolerance
            self.margins[worse], self.scenarios[worse] = trial.margins[worse], scenario
        return self._seen[key][1]

    def follow(self, known: Iterable[np.ndarray], limits: Iterable[int]) -> None:
        """Only move these limits' worst cases downhill from where they were."""
        for scenario in known:
            self.look(scenario)
        for limit in limits:
            self._descend(limit, self.scenarios[limit].copy())

    def search(self, known: Iterable[np.ndarray], random: np.random.Generator, thorough: bool) -> None:
        """Sample the whole box and go downhill from the worst hollows; if `thorough`, scan along each axis too."""
        corners = _corners(self._size, _MOST_CORNERS, random)
        samples = spread((_SAMPLES if thorough else _SAMPLES // 2) * self._size, self._size, random)
        for scenario in (*known, *corners, *samples, *(self._along_edges(random) if thorough else ())):
            self.look(scenario)
        for limit in self._sensitive():
            for start in self._hollows(limit)[: _CLIMBS if thorough else 1]:
                self._descend(limit, start)
            for _ in range(3 if thorough else 0):
                before = self.margins[limit]
                for axis in range(self._size):
                    self._scan(limit, axis)
                if self.margins[limit] > before - self._scales.tolerance[limit]:
                    break

    def _along_edges(self, random: np.random.Generator) -> Iterator[np.ndarray]:
        """One parameter inside its range and the others at their ends, as the worst case so often has them."""
        for axis in range(self._size if self._size > 1 else 0):
            for ends in _corners(self._size - 1, _MOST_EDGES, random):
                yield from (np.insert(ends, axis, value) for value in spread(_ALONG_AN_EDGE, 1, random)[:, 0])

    def _sensitive(self) -> list[int]:
        """The limits that the scenario affects, leaving out assertions that are nowhere near failing."""
        margins = np.array([margins for _, margins in self._seen.values()])
        variation = np.ptp(margins, axis=0)
        remote = [limit.asserted for limit in self._bench.problem.limits] & (self.margins > 5 * variation)
        return np.flatnonzero((variation > 0.2 * self._scales.tolerance) & ~remote).tolist()

    def _hollows(self, limit: int) -> list[np.ndarray]:
        """The samples that are worse than their nearest neighbours, worst first."""
        points = np.array([scenario for scenario, _ in self._seen.values()])
        values = np.array([margins[limit] for _, margins in self._seen.values()])
        found: list[np.ndarray] = []
        for k in np.argsort(values):
            nearest = np.argsort(np.linalg.norm(points - points[k], axis=1))[: 2 * self._size + 1]
            if values[k] <= values[nearest].min() and all(np.abs(points[k] - each).max() > 0.05 for each in found):
                found.append(points[k])
        return found

    def _scan(self, limit: int, axis: int) -> None:
        line = np.tile(self.scenarios[limit].round(4), (_SCAN, 1))
        line[:, axis] = np.linspace(0, 1, _SCAN)
        if np.ptp([self.look(scenario)[limit] for scenario in line[::4]]) <= 0.2 * self._scales.tolerance[limit]:
            return  # this parameter has no bearing on this limit
        values = np.array([self.look(scenario)[limit] for scenario in line])
        padded = np.concatenate(([np.inf], values, [np.inf]))
        hollows = np.flatnonzero((values < padded[:-2]) & (values <= padded[2:]))
        # A hollow's floor may lie between two points, by about as much as its sides rise.
        rise = (
            np.maximum(values[np.maximum(hollows - 1, 0)], values[np.minimum(hollows + 1, _SCAN - 1)]) - values[hollows]
        )
        for k in np.argsort(values[hollows] - rise)[: 2 * _CLIMBS]:
            elsewhere = abs(line[hollows[k], axis] - self.scenarios[limit, axis]) > 1 / _SCAN
            if values[hollows[k]] - rise[k] < self.margins[limit] and (
                elsewhere or values[hollows[k]] <= self.margins[limit]
            ):
                self._descend(limit, line[hollows[k]])

    def _descend(self, limit: int, start: np.ndarray) -> None:
        # Small units keep the solver's first step inside the hollow.
        unit, tolerance = 0.02, self._scales.tolerance[limit]
        first = self.look(start)[limit]

        def margin(scaled: np.ndarray) -> tuple[float, np.ndarray]:
            scenario = np.clip(start + unit * scaled, 0, 1)
            value = self.look(scenario)[limit]
            slope = self._bench.trial(np.append(self._design, scenario)).gradients()[limit, len(self._design) :]
            return 1e4 + (value - first) / tolerance, unit * np.nan_to_num(slope) / tolerance

        bounds = list(zip(-start / unit, (1 - start) / unit, strict=True))
        options = {"maxfun": 10 + 10 * self._size, "maxls": 6, "ftol": 1e-6, "gtol": 0.02}
        minimize(margin, np.zeros(self._size), jac=True, method="L-BFGS-B", bounds=bounds, options=options)
