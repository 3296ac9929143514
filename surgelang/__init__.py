"""Hydropower waterways as connected components, and the smallest surge tank that meets their limits."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from surgelang.dsl.errors import SurgeError
    from surgelang.plant import Plant, load
    from surgelang.run import Run
    from surgelang.studies.sizing import size
    from surgelang.studies.sizing.design import Design

__version__ = "0.1.0"
__all__ = ["Design", "Plant", "Run", "SurgeError", "__version__", "load", "size"]

# Each name is imported at its first use, so that a command pays only for what it needs.
_HOMES = {
    "Design": "studies.sizing.design",
    "Plant": "plant",
    "Run": "run",
    "SurgeError": "dsl.errors",
    "load": "plant",
    "size": "studies.sizing",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'surgelang' has no attribute {name!r}")
    return getattr(import_module(f"surgelang.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
