"""The result of a stability analysis."""

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from surgelang.dsl.errors import Notice
from surgelang.loading import File
from surgelang.output.tables import data_frame, html_table
from surgelang.studies.varied import Varied

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Kind = Literal["swing", "creep", "neutral", "smoothing"]

GROWING = -1e-9  # a damping ratio below this is no rounding error
_UNDAMPED = 1e-4  # a swing this lightly damped takes a thousand periods to halve


class Mode(NamedTuple):
    """One way in which the plant answers a small disturbance."""

    kind: Kind
    period: float | None  # s; None if it does not swing
    damping: float | None  # as a share of critical damping; negative if the mode grows
    growth_rate: float  # 1/s: the amplitude follows exp(growth_rate*t)
    components: dict[str, float]  # each one's share in the mode, the largest first

    @property
    def grows(self) -> bool:
        return self.damping is not None and self.damping < GROWING


class Boundary(NamedTuple):
    """A value of a parameter at which the plant passes between stable and unstable."""

    value: float
    stable_above: bool
    period: float | None  # of the mode that begins to grow


class CriticalSearch(NamedTuple):
    parameter: Varied
    boundaries: list[Boundary]
    curve: list[tuple[float, float]]  # values and their least damping; NaN where there is no steady state
    warnings: list[Notice]

    @property
    def covered(self) -> tuple[float, float]:
        values = [value for value, damping in self.curve if not math.isnan(damping)]
        return values[0], values[-1]


@dataclass(frozen=True)
class Stability:
    """The modes of a plant, and the critical values of a parameter if one was named."""

    name: str
    modes: list[Mode]
    warnings: list[Notice]
    _search: CriticalSearch | None = field(repr=False)

    @property
    def least_damping(self) -> float:
        """1 if nothing swings or grows."""
        return min((mode.damping for mode in self.modes if mode.damping is not None), default=1.0)

    @property
    def status(self) -> Literal["stable", "marginal", "unstable"]:
        damping = self.least_damping
        return "unstable" if damping < GROWING else "marginal" if damping < _UNDAMPED else "stable"

    @property
    def boundaries(self) -> list[Boundary]:
        return self._search.boundaries if self._search else []

    @property
    def critical(self) -> float | None:
        """The boundary nearest to the parameter's present value; None if the range holds none."""
        present = self._search.parameter.value if self._search else 0.0
        return min((each.value for each in self.boundaries), key=lambda value: abs(value - present), default=None)

    def __str__(self) -> str:
        from surgelang.output.stability_text import stability_text

        return stability_text(self)

    def _repr_html_(self) -> str:
        from surgelang.output.stability_text import critical_lines, mode_table, verdict

        return html_table(*mode_table(self), ". ".join([verdict(self), *critical_lines(self), *_messages(self)]))

    def to_pandas(self) -> Any:
        """One row a mode."""
        return data_frame(self.modes, Mode._fields)

    def plot(self, path: File | None = None) -> "Figure":
        """The least damping against the critical parameter; without one, each swing's damping against its period."""
        from surgelang.output.figures import save
        from surgelang.output.stability_plot import stability_figure

        return save(stability_figure(self), path)

    def _json(self) -> dict[str, Any]:
        search = self._search
        critical = search and {
            "parameter": search.parameter.name,
            "unit": search.parameter.unit,
            "value": self.critical,
            "range": search.covered,
            "boundaries": [each._asdict() for each in search.boundaries],
        }
        modes = [mode._asdict() for mode in self.modes]
        return {"status": self.status, "least_damping": self.least_damping, "modes": modes, "critical": critical}


def _messages(result: Stability) -> list[str]:
    return [f"Warning: {warning.message}" for warning in result.warnings]
