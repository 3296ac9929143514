"""Hydropower waterways as connected components, and the smallest surge tank that meets their limits."""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from surgelang.dsl.errors import SurgeError
    from surgelang.plant import Plant, load
    from surgelang.run import Run
    from surgelang.studies.calibration import fit
    from surgelang.studies.calibration.result import Fit
    from surgelang.studies.sizing import size
    from surgelang.studies.sizing.design import Design
    from surgelang.studies.stability import stability
    from surgelang.studies.stability.result import Stability
    from surgelang.studies.sweeps import sweep
    from surgelang.studies.sweeps.result import Sweep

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
]

# Each name is imported at its first use, so that a command pays only for what it needs.
_HOMES = {
    "Design": "studies.sizing.design",
    "Fit": "studies.calibration.result",
    "Plant": "plant",
    "Run": "run",
    "Stability": "studies.stability.result",
    "SurgeError": "dsl.errors",
    "Sweep": "studies.sweeps.result",
    "fit": "studies.calibration",
    "load": "plant",
    "size": "studies.sizing",
    "stability": "studies.stability",
    "sweep": "studies.sweeps",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'surgelang' has no attribute {name!r}")
    return getattr(import_module(f"surgelang.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
