"""Everything that a model took from the file system, so that a cache can tell whether it still holds."""

import os
from dataclasses import dataclass, field
from hashlib import sha256
from pathlib import Path

from surgelang.dsl.errors import Invalid, Span


@dataclass
class Sources:
    hashes: dict[str, str] = field(default_factory=dict)  # of every file read, by absolute path
    probes: dict[tuple[str, str], bool] = field(default_factory=dict)  # whether a folder held a name
    texts: dict[str, str] = field(default_factory=dict)  # of the user's model files, by the path that spans show

    def read(self, path: Path, limit: int, span: Span | None = None) -> bytes:
        """The content of a file of at most `limit` bytes."""
        try:
            if not path.is_file():
                raise Invalid(f"{path} is not a file" if path.exists() else f"there is no file {path}", span)
            if path.stat().st_size > limit:
                raise Invalid(f"{path} is larger than the limit of {limit:,} bytes", span or Span(str(path), 1))
            data = path.read_bytes()
        except (OSError, ValueError) as error:
            raise Invalid(f"cannot read {path}: {getattr(error, 'strerror', error)}", span) from None
        self.hashes[str(path.absolute())] = sha256(data).hexdigest()
        return data

    def holds(self, folder: Path, name: str) -> bool:
        """Whether the folder has an entry of exactly this name, on a file system that ignores case too."""
        key = (str(folder.absolute()), name)
        if key not in self.probes:
            self.probes[key] = _holds(*key)
        return self.probes[key]

    def unchanged(self) -> bool:
        try:
            same_files = all(sha256(Path(path).read_bytes()).hexdigest() == old for path, old in self.hashes.items())
        except OSError:
            return False
        return same_files and all(_holds(*key) == present for key, present in self.probes.items())


def _holds(folder: str, name: str) -> bool:
    return os.path.lexists(f"{folder}{os.sep}{name}") and name in entries(Path(folder))


def entries(folder: Path) -> list[str]:
    """The names in a folder; none if it cannot be listed."""
    try:
        return sorted(entry.name for entry in folder.iterdir())
    except OSError:
        return []
