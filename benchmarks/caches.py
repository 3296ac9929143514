"""Caches that hold the native driver and the parser's tables, but nothing of any plant."""

import shutil
import tempfile
from pathlib import Path

from benchmarks.processes import surgelang_command

_MODEL = """model Lag
  Real x(start = 1, fixed = true);
equation
  der(x) = -delay(x, 1);
end Lag;
"""


def keep_bare_cache(cache: Path, folder: Path) -> None:
    """Call this while `cache` holds only the driver. A model that is like no plant adds what all models need."""
    model = folder / "Lag.mo"
    model.write_text(_MODEL, encoding="utf-8")
    surgelang_command("simulate", model, "--stop", 2, "--solver", "native", SURGELANG_CACHE=str(cache))
    shutil.copytree(cache, folder / "bare-cache")


def bare_cache(folder: Path) -> str:
    """A new copy of the cache that was kept."""
    return shutil.copytree(folder / "bare-cache", tempfile.mkdtemp(dir=folder), dirs_exist_ok=True)
