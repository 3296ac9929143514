"""Tells whether small disturbances of a plant's steady state die away, and where they cease to."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from surgelang.dsl.errors import Invalid
from surgelang.loading import File
from surgelang.model import Model
from surgelang.results.stability import Stability
from surgelang.studies.stability.critical import search_critical
from surgelang.studies.stability.steady import SteadyState
from surgelang.studies.varied import require_plant


def stability(
    file: File,
    class_name: str | None = None,
    *,
    libraries: Iterable[File] = (),
    parameters: Mapping[str, Any] | None = None,
    critical: str | None = None,
    between: Sequence[float] | None = None,
) -> Stability:
    """The modes of a plant at its steady start.

    `critical` names a parameter whose critical value is wanted. It is sought `between` two values, and by default
    within a factor of 1000 of the present one.
    """
    return analyse(Model(file, class_name, libraries, parameters), critical, between)


def analyse(model: Model, critical: str | None, between: Sequence[float] | None) -> Stability:
    if between is not None and critical is None:
        raise Invalid("`between` is the range of a critical value", hint="name its parameter with `critical`")
    configured = model.configure()
    require_plant(configured.compiled, "analyse")
    state = SteadyState(configured)
    search = None if critical is None else search_critical(model, critical, between)
    warnings = [*state.warnings(), *(search.warnings if search else ())]
    return Stability(configured.compiled.program.name, state.modes(), warnings, search)
