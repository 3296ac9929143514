"""A run that a user has asked for by itself, and not as one of a study's."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from surgelang.compiler.metadata import listing
from surgelang.dsl.errors import Message, Name, Notice
from surgelang.results.parts import passed_outlines
from surgelang.results.run_data import RunData
from surgelang.summary import junction_heads, summary_names

_LAST_PART = 0.01  # of the run
_MOVING = 0.1  # of its range over the run's duration: a slower value has all but reached its extreme
_LEAST_RANGE = 1e-3  # m


class Simulation(RunData):
    remarks: Sequence[Notice] = ()  # on how it was asked for
    has_stop_time = True

    @cached_property
    def warnings(self) -> list[Notice]:
        ends_by_the_clock = self.has_stop_time and self.duration and not self.trajectory.terminations
        return [
            *self.model_warnings(),
            *self.remarks,
            *passed_outlines(self),
            *(self._unfinished() if ends_by_the_clock else ()),
        ]

    def _unfinished(self) -> Iterator[Notice]:
        """Warn of the levels and heads that are still on their way to an extreme. A lake's level is given, though."""
        meeting = (each for members in junction_heads(self.program).values() for each in members)
        lakes = {self.variables[name].row for owner, name in meeting if owner.annotations["symbol"] == "reservoir"}
        heights = {self.variables[name].row: name for name in reversed(summary_names(self.program))}
        names = [
            x for row, x in reversed(heights.items()) if self.variables[x].declaration.unit == "m" and row not in lakes
        ]
        late = {name: each for name, each in self.extremes(names).items() if self.is_cut_short(each)}
        if not late:
            return
        lead = _LAST_PART * self.duration
        rates: dict[str, float] = {}
        for (name, each), before in zip(
            late.items(), self.values(list(late), np.array([self.stop - lead]))[0], strict=True
        ):
            rate, surge = (each.final - before) / lead, each.max - each.min
            if surge > _LEAST_RANGE and abs(rate) > _MOVING * surge / self.duration:
                rates[name] = rate
        if rates:
            (name, rate), others = next(iter(rates.items())), list(rates)[1:]
            moves, extreme = ("rising", "highest") if rate > 0 else ("falling", "lowest")
            doubt = f" is still {moves} at the end of the run, by {abs(rate):.2g} m/s"
            doubt += f", so its {extreme} value may come later"
            also = Message("; the same holds for ", listing(list(map(Name, others)), 3)) if others else ""
            yield Notice(Message(Name(name), doubt, also), self.program.span, "give a longer StopTime, or --stop")
