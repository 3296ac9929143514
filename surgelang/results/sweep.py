"""The result of a sweep, as users see it."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from surgelang.loading import File
from surgelang.output import views
from surgelang.results.sweep_data import SweepData, SweepRow

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Sweep:
    """Iterating gives each case's row as a dict; `sweep["tank.level.max"]` is a column, as a NumPy array."""

    def __init__(self, data: SweepData) -> None:
        self._data = data
        self.name, self.columns, self.units = data.name, data.columns, data.units
        self.failed, self.resumed, self.warnings = data.failed, data.resumed, data.warnings

    def __len__(self) -> int:
        return len(self._data)

    def __iter__(self) -> Iterator[SweepRow]:
        return iter(self._data)

    def __getitem__(self, column: str) -> np.ndarray:
        """Where a case has no such figure, it is NaN."""
        return self._data[column]

    def __repr__(self) -> str:
        return f"<Sweep of {self.name}: {len(self)} cases, {self.failed} failed>"

    def __str__(self) -> str:
        return views.sweep_text(self._data)

    def _repr_html_(self) -> str:
        return views.sweep_html(self._data)

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each case."""
        return views.sweep_frame(self._data)

    def plot(self, path: File | None = None, columns: Iterable[str] = ()) -> "Figure":
        """Draw results against the one or two parameters that were swept.

        Args:
            path: Where to save the figure, as .png, .svg or .pdf. By default it is only returned.
            columns: The results to draw. By default those that differ most between the cases, levels first.
        """
        return views.plot_sweep(self._data, path, [columns] if isinstance(columns, str) else list(columns))

    def report(self, path: File) -> None:
        """Write the report to `path`, as one HTML file that needs nothing else."""
        views.write_report(self._data, path)
