"""Hydropower waterways as connected components, and the smallest surge tank that meets their limits."""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from surgelang.dsl.errors import SurgeError
    from surgelang.plant import Plant, load
    from surgelang.results.design import Design
    from surgelang.results.fit import Fit
    from surgelang.results.run import Run
    from surgelang.results.stability import Stability
    from surgelang.results.sweep import Sweep
    from surgelang.studies.calibration import fit
    from surgelang.studies.sizing import size
    from surgelang.studies.stability import stability
    from surgelang.studies.sweeps import sweep, trace

# Python that is started in a checkout finds this folder, in which dsl/, compiler/ and models/ are not installed.
if not (_HERE := Path(__file__).parent).joinpath("dsl").is_dir():
    __path__.append(str(_HERE.parent))

__version__ = "0.1.0"
__all__ = [
    "Design",
    "Fit",
    "Plant",
    "Run",
    "Stability",
    "SurgeError",
    "Sweep",
    "__version__",
    "fit",
    "load",
    "size",
    "stability",
    "sweep",
    "trace",
]

# Each name is imported at its first use, so that a command pays only for what it needs.
_HOMES = {
    "Design": "results.design",
    "Fit": "results.fit",
    "Plant": "plant",
    "Run": "results.run",
    "Stability": "results.stability",
    "SurgeError": "dsl.errors",
    "Sweep": "results.sweep",
    "fit": "studies.calibration",
    "load": "plant",
    "size": "studies.sizing",
    "stability": "studies.stability",
    "sweep": "studies.sweeps",
    "trace": "studies.sweeps",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'surgelang' has no attribute {name!r}")
    return getattr(import_module(f"surgelang.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
