"""A sweep as text for a person. Nothing here holds more than a few rows at a time."""

from collections.abc import Iterable
from itertools import islice
from typing import Any

from surgelang.dsl.errors import printable
from surgelang.output.figures import axis_label
from surgelang.output.tables import TextTable, data_frame, html_table
from surgelang.output.text import figure, table
from surgelang.results.sweep_data import FAILED, LABEL, SweepData, SweepRow

_MOST_ROWS, _MOST_COLUMNS, _MOST_NOTES = 30, 4, 5
_SAMPLE = 200  # rows, by which columns are judged


def sweep_text(sweep: SweepData) -> str:
    sections = [
        headline(sweep),
        table(*case_table(sweep)) if len(sweep) <= _MOST_ROWS or sweep.layout.is_study else "",
    ]
    if not sweep.layout.is_study and sweep.failed < len(sweep):
        envelope = envelope_table(sweep)
        sections.append(f"{envelope.text()}\n{envelope.note}".rstrip())
    return "\n\n".join(filter(None, [*sections, notes(sweep)]))


def sweep_html(sweep: SweepData) -> str:
    return html_table(*case_table(sweep), headline(sweep))


def sweep_frame(sweep: SweepData) -> Any:
    return data_frame(list(sweep), sweep.columns).astype(dict.fromkeys(sweep.layout.results, float))


def headline(sweep: SweepData) -> str:
    counts = [f"{len(sweep):,} case{'s' * (len(sweep) != 1)}"]
    counts += [f"{sweep.failed:,} FAILED"] * bool(sweep.failed)
    counts += [f"{sweep.resumed:,} taken from the file"] * bool(sweep.resumed)
    return f"{sweep.name}: {', '.join(counts)}"


def telling_columns(sweep: SweepData) -> list[str]:
    """The objective and free parameters, or else the extremes, levels first; but for those that repeat another."""
    layout = sweep.layout
    if layout.is_study:
        return [name for name in layout.results if not name.startswith("margin of ")] or layout.results
    rows = list(islice((row for row in sweep if row["status"] != FAILED), 0, None, 1 + len(sweep) // _SAMPLE))
    extremes = [name for name in layout.results if name.endswith((".max", ".min"))]
    extremes.sort(key=lambda name: (layout.units[name] != "m", ".level." not in name))
    distinct: dict[tuple[str, ...], str] = {}
    for name in extremes:
        distinct.setdefault(tuple(figure(row[name] and round(row[name], 6)) for row in rows), name)
    return [name for cells, name in distinct.items() if len(set(cells)) > 1] or list(distinct.values())


def case_table(sweep: SweepData, most: int = _MOST_ROWS) -> tuple[list[str], list[list[str]], str]:
    results = telling_columns(sweep)[:_MOST_COLUMNS]
    given = sweep.columns[: sweep.columns.index("status")]
    rows = [
        [*(value_text(row[name]) for name in given), *(figure(row[name]) for name in results), row["status"]]
        for row in islice(sweep, most)
    ]
    header = [axis_label(name, sweep.units.get(name, "")) for name in (*given, *results, "status")]
    if len(sweep) > most:
        rows.append([""] * (len(header) - 1) + [f"... and {len(sweep) - most:,} more"])
    return header, rows, "".join("<" if name == LABEL else ">" for name in (*given, *results)) + "<"


def value_text(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.6g}" if isinstance(value, float) else "" if value is None else printable(str(value))


def envelope_table(sweep: SweepData) -> TextTable:
    """The highest and the lowest of each variable over all cases that ran."""
    names = [name.removesuffix(".max") for name in sweep.layout.results if name.endswith(".max")]
    watched = [(f"{name}.{side}", sign) for name in names[:_MOST_ROWS] for side, sign in (("max", 1), ("min", -1))]
    records: dict[str, tuple[float, int]] = {}
    for row in sweep:
        for column, sign in watched:
            value = row[column]
            if value is not None and (column not in records or sign * (value - records[column][0]) > 1e-6):
                records[column] = value, row["case"]
    rows = []
    for name in (name for name in names if f"{name}.max" in records):
        (high, high_case), (low, low_case) = records[f"{name}.max"], records[f"{name}.min"]
        rows.append([name, sweep.units[f"{name}.max"], figure(high), str(high_case), figure(low), str(low_case)])
    remarks = [f"... and {len(names) - _MOST_ROWS} more"] * (len(names) > _MOST_ROWS)
    remarks += ["The failed cases are not counted here, and may be worse."] * bool(sweep.failed)
    return TextTable(
        ["variable", "unit", "highest", "in case", "lowest", "in case"], rows, "<<>>>>", "\n".join(remarks)
    )


def notes(sweep: SweepData) -> str:
    failures = _first_notes(sweep, (row for row in sweep if row["status"] == FAILED), "failed")
    remarks = _first_notes(sweep, (row for row in sweep if row["message"] and row["status"] != FAILED), "with a note")
    return "\n".join([*failures, *remarks])


def _first_notes(sweep: SweepData, rows: Iterable[SweepRow], kind: str) -> list[str]:
    lines, rest = [], iter(rows)
    for row in islice(rest, _MOST_NOTES):
        values = ", ".join(f"{name} = {value_text(row[name])}" for name in sweep.layout.swept if row[name] is not None)
        lines.append(f"case {row['case']} ({values}){' failed' * (row['status'] == FAILED)}: {row['message']}")
    more = sum(1 for _ in rest)
    return lines + [f"... and {more:,} more {kind}"] * bool(more)
