"""Bytes kept between runs. A cache that is damaged, read-only or written by two at once only costs time."""

import os
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

_CHECKSUM_BYTES = 32


def cache_folder() -> Path:
    if chosen := os.environ.get("SURGELANG_CACHE"):
        return Path(chosen)
    from platformdirs import user_cache_path

    return user_cache_path("surgelang", appauthor=False)


def read_cached(name: str) -> bytes | None:
    """What `write_cached` stored under this name, or None if it is missing or damaged."""
    try:
        stored = (cache_folder() / name).read_bytes()
    except OSError:
        return None
    data = stored[_CHECKSUM_BYTES:]
    return data if stored[:_CHECKSUM_BYTES] == _checksum(name, data) else None


def write_cached(name: str, data: bytes) -> None:
    """Store the bytes whole, or not at all."""
    target = cache_folder() / name
    draft = target.with_name(f"{target.name}.{os.urandom(8).hex()}.tmp")
    try:
        target.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        draft.write_bytes(_checksum(name, data) + data)
        draft.replace(target)
    except OSError:
        with suppress(OSError):
            draft.unlink()


def _checksum(name: str, data: bytes) -> bytes:
    # The name counts too, so that one entry copied over another is seen as damage.
    return sha256(name.encode() + b"\0" + data).digest()
