"""Writes output files whole or not at all."""

import csv
import io
import os
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from surgelang.dsl.errors import Invalid

CsvCell = str | float | int | bool | None


def write_whole(path: Path, data: bytes) -> None:
    """A failure leaves what was at the path as it was."""
    draft = None
    try:
        if path.exists() and not path.is_file():  # a pipe or a device cannot be swapped
            path.write_bytes(data)
            return
        target = path.resolve()
        draft = target.with_name(f".{os.urandom(8).hex()}.tmp")
        draft.write_bytes(data)
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    except OSError as error:
        hint = "check that the folder exists, and that no other program has the file open"
        raise Invalid(f"cannot write {path}: {error.strerror}", hint=hint) from None
    finally:
        if draft:
            with suppress(OSError):
                draft.unlink(missing_ok=True)


def csv_lines(rows: Iterable[Sequence[CsvCell]]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows([_cell(value) for value in row] for row in rows)
    return text.getvalue()


def write_csv(path: Path, rows: Iterable[Sequence[CsvCell]]) -> None:
    text = csv_lines(rows)
    write_whole(path, text.encode("ascii" if text.isascii() else "utf-8-sig"))  # spreadsheets need the mark


def _cell(value: CsvCell) -> str:
    if isinstance(value, str):
        return (
            f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) or value.startswith(("\t", "\r")) else value
        )
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else f"{value:.12g}"
