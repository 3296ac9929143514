"""Bytes kept between runs. A cache that is damaged, read-only or written by two at once only costs time."""

import os
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

MOST_BYTES = 512_000_000
_BLOCK = 100_000  # an entry counts as at least this, which bounds their number too
_CHECKSUM_BYTES = 32
_SUFFIX = ".surgelang-cache"  # nothing else in the folder is ever deleted


def cache_folder() -> Path:
    if chosen := os.environ.get("SURGELANG_CACHE"):
        return Path(chosen)
    from platformdirs import user_cache_path

    return user_cache_path("surgelang", appauthor=False)


def read_cached(name: str) -> bytes | None:
    """What `write_cached` stored under this name, or None if it is missing or damaged."""
    path = cache_folder() / f"{name}{_SUFFIX}"
    try:
        stored = path.read_bytes()
    except OSError:
        return None
    with suppress(OSError):
        os.utime(path)
    data = stored[_CHECKSUM_BYTES:]
    return data if stored[:_CHECKSUM_BYTES] == _checksum(name, data) else None


def any_cached(prefix: str) -> bool:
    """Whether the name of some entry starts like this."""
    with suppress(OSError):
        return any(cache_folder().glob(f"{prefix}*{_SUFFIX}"))
    return False


def write_cached(name: str, data: bytes) -> None:
    """Store the bytes whole, or not at all."""
    target = cache_folder() / f"{name}{_SUFFIX}"
    draft = target.with_name(f"draft-{os.urandom(8).hex()}{_SUFFIX}")
    try:
        target.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with draft.open("wb") as file:
            file.writelines((_checksum(name, data), data))
        draft.replace(target)
        _trim(target.parent)
    except OSError:
        with suppress(OSError):
            draft.unlink()


def _trim(folder: Path) -> None:
    """Delete the entries that have gone unused the longest."""
    entries = sorted(((path.stat(), path) for path in folder.glob(f"*{_SUFFIX}")), key=lambda each: -each[0].st_mtime)
    total = 0
    for status, path in entries:
        total += max(status.st_size, _BLOCK)
        if total > MOST_BYTES:
            path.unlink(missing_ok=True)


def _checksum(name: str, data: bytes) -> bytes:
    # The name counts too, so that one entry copied over another is seen as damage.
    checksum = sha256(name.encode() + b"\0")
    checksum.update(data)  # joining the two would copy a large entry
    return checksum.digest()
