"""What was read from data files."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from surgelang.dsl.sources import Reading
from surgelang.output.tables import TextTable


def readings_table(readings: Sequence[Reading]) -> TextTable:
    rows = []
    for each in readings:
        ends = [_value(text, value, each.unit) for text, value in zip(each.texts, each.values, strict=True)]
        stated = each.stated or ("none" if each.unit in ("", "1") else f"none: {each.unit} assumed")
        rows.append([Path(each.span.file).name, each.column, stated, str(each.rows), *ends])
    return TextTable(["file", "column", "unit in the file", "rows", "first", "last"], rows, "<<<><<")


def _value(text: str, value: float | None, unit: str) -> str:
    """As it is written, and what it became."""
    if value is None:
        return text
    read = f"{value:.10g} {unit if unit != '1' else ''}".strip()
    return read if text == f"{value:.15g}" else f"{text} = {read}"


def readings_json(readings: Sequence[Reading]) -> list[dict[str, Any]]:
    return [
        {"file": span.file, "column": column, "stated_unit": stated or None, "unit": unit, "rows": rows}
        | {"first": first, "last": last}
        for span, column, stated, unit, rows, _, (first, last) in readings
    ]
