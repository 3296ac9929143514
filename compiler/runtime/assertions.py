"""Judges assertions, at single points and over the check points of a window.

A strict comparison fails as soon as it is false, even on a value that rests on its limit. Any other may be missed by
what the solver's tolerances can account for.
"""

from typing import NamedTuple

import numpy as np

from surgelang.compiler.program import Point
from surgelang.compiler.runtime import faults
from surgelang.compiler.runtime.engine import Engine
from surgelang.compiler.runtime.integrators import Accuracy
from surgelang.compiler.runtime.solution import Solution

SLACK = 1e-8  # by which any such assertion may be missed: more than an event overshoots
_NOISE = 20  # tolerances by which a state may be off


class Violation(NamedTuple):
    number: int  # of the assertion
    check: int  # the first check point of the stretch in which it fails
    margin: float  # its least in the window


class Judge:
    def __init__(self, engine: Engine, accuracy: Accuracy) -> None:
        self._engine, self._accuracy = engine, accuracy
        self._assertions = engine.program.assertions.items

    def broken_at(self, point: Point, momentary: bool = False) -> list[tuple[int, float]]:
        """Those that fail at a point, with their margins: of the ones in when-clauses, or of the others."""
        holds, margins, _ = self._engine.assertions(*point)
        broken = []
        for k in np.flatnonzero(holds != 1).tolist():
            if self._assertions[k].momentary != momentary:
                continue
            if np.isnan(holds[k]):
                raise faults.undefined_assertion(self._assertions[k], faults.time_of(self._engine.program, point))
            if self.is_broken(k, point, margins[k]):
                broken.append((k, float(margins[k])))
        return broken

    def is_broken(self, number: int, point: Point, margin: float) -> bool:
        """Whether an assertion that does not hold at a point fails by more than noise."""
        return bool(margin == 0 or margin < -self._allowance(number, point, margin))

    def violations(self, solution: Solution, margins: np.ndarray, wanted: np.ndarray) -> list[Violation]:
        """`margins` is [check point, assertion], over a solution of one piece. Only those that are `wanted` count."""
        found, touched = [], np.flatnonzero(((margins == 0) & wanted).any(axis=1))
        if touched.size:  # there a comparison may hold or not
            holds = self._engine.assertions.rows(solution.at(touched, solution.times[touched]), solution.pieces[0].held)
        for k in np.flatnonzero(wanted & (margins <= 0).any(axis=0)).tolist():
            margin = margins[:, k]
            failing = margin < 0
            if touched.size:
                failing[touched] |= (margin[touched] == 0) & (holds[:, k] == 0)
            if not failing.any():
                continue
            worst = int(np.where(failing, margin, np.inf).argmin())
            allowance = self._allowance(k, solution.point(worst, solution.times[worst]), margin[worst])
            if (certain := failing & ((margin == 0) | (margin < -allowance))).any():
                # It is dated from where the margin ran out, not from where that became certain.
                sound = np.flatnonzero(~(failing & (margin <= self.threshold(k)))[: certain.argmax()])
                found.append(Violation(k, int(sound[-1]) + 1 if sound.size else 0, float(margin[worst])))
        return found

    def threshold(self, number: int) -> float:
        """The margin at which a failure begins."""
        return 0.0 if self._assertions[number].strict else -SLACK

    def _allowance(self, number: int, point: Point, margin: float) -> float:
        """By how much noise in the continuous variables could move a margin."""
        assertion = self._assertions[number]
        if assertion.strict or assertion.momentary or not -np.inf < margin < -SLACK:
            return -self.threshold(number)
        reader = self._engine.readers((self._engine.program.rows.errors.start + number,))
        noise = _NOISE * np.append(0, self._accuracy.tolerances(point.continuous[1:]))[reader.continuous]
        changes = [np.abs(reader.near(point, side * np.diag(noise))[:, 0] - margin) for side in (1, -1)]
        # The lesser of the two sides, so that a jump beside the point excuses nothing.
        return SLACK + float(np.nan_to_num(np.fmin(*changes), posinf=0).sum())
