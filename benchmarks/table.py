"""The rows of the table, and its Markdown."""

import os
import platform
import re
from collections.abc import Iterable
from math import isnan
from pathlib import Path
from typing import NamedTuple

from benchmarks.contest import Figures, error_text, installed_version
from surgelang.compiler.interpreter import core_count

BEGIN, END = "<!-- benchmarks: begin -->", "<!-- benchmarks: end -->"
_PACKAGES = ("surgelang", "casadi", "numba", "rumoca", "rthym-moc", "scipy", "numpy")


class Row(NamedTuple):
    """The target is either to be `faster` by a factor, or to cost `at_most` a multiple of the other; or none."""

    job: str
    ours: Figures
    other: Figures
    faster: float | None = None
    at_most: float | None = None
    memory: bool = False  # compare that, and not time


def markdown(rows: list[Row], command: str, targets: bool) -> str:
    contenders = {(each.name, each.setting): each for row in rows for each in (row.ours, row.other)}
    headings = ["Job", "surgelang", "Against", "Its figure", "Ratio", *["Target", "Met"] * targets]
    results = _table(headings, (_result(row)[: len(headings)] for row in rows))
    details = _table(["Contender", "Setting", "Time", "CPU time", "Error"], map(_detail, contenders.values()))
    return f"`{command}` on {_machine()}\n\n{results}\n\n{details}"


def write_between_markers(page: Path, text: str) -> None:
    before, rest = page.read_text(encoding="utf-8").split(BEGIN)
    _, after = rest.split(END)
    draft = page.with_suffix(".tmp")
    draft.write_text(f"{before}{BEGIN}\n{text}\n{END}{after}", encoding="utf-8")
    draft.replace(page)


def _result(row: Row) -> list[str]:
    both = row.ours, row.other
    ours, other = (each.fault or (f"{each.megabytes:.0f} MB" if row.memory else _time(each.seconds)) for each in both)
    target = f"{row.faster:g}× faster" if row.faster else f"at most {row.at_most:g}×" if row.at_most else "none"
    cost = row.ours.megabytes / row.other.megabytes if row.memory else row.ours.seconds / row.other.seconds
    if isnan(cost):
        ratio, met = "", "no" if row.ours.fault else "no comparison"
    else:
        speed = f"{_factor(1 / cost)} faster" if cost <= 1 else f"{_factor(cost)} slower"
        ratio = _factor(cost) if row.memory else speed
        most = 1 / row.faster if row.faster else row.at_most
        met = "" if most is None else "yes" if cost <= most else "no"
    return [row.job, ours, row.other.name, other, ratio, target, met]


def _detail(figures: Figures) -> list[str]:
    if figures.fault:
        return [figures.name, figures.setting, figures.fault, "", ""]
    error = error_text(figures.error, figures.relative)
    return [figures.name, figures.setting, _time(figures.seconds), _time(figures.cpu), error]


def _factor(factor: float) -> str:
    return f"{factor:.3g}×" if factor < 999.5 else f"{factor:,.0f}×"


def _time(seconds: float) -> str:
    return f"{seconds * 1e3:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def _table(headings: list[str], rows: Iterable[list[str]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join("| " + " | ".join(re.sub(r"[\s|]+", " ", cell) for cell in line) + " |" for line in lines)


def _machine() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", cpuinfo.read_text()) if cpuinfo.exists() else None
    gigabytes = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 1e9
    packages = ", ".join(f"{name} {version}" for name in _PACKAGES if (version := installed_version(name)))
    return (
        f"{named[1] if named else platform.machine()}, {core_count()} cores, {gigabytes:.0f} GB, {platform.system()}.\n"
        f"Python {platform.python_version()}, {packages}."
    )
