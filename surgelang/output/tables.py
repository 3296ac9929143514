"""Tables for notebooks and reports: as HTML, and as pandas frames."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import Any, NamedTuple

from surgelang.dsl.errors import MissingPackage, Notice
from surgelang.output.text import table


class TextTable(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    align: str
    note: str = ""  # says what was left out

    def without(self, *headings: str) -> "TextTable":
        """These columns go, and so do those with nothing in them."""
        kept = [k for k, name in enumerate(self.header) if name not in headings and any(row[k] for row in self.rows)]
        rows = [[row[k] for k in kept] for row in self.rows]
        return TextTable([self.header[k] for k in kept], rows, "".join(self.align[k] for k in kept), self.note)

    def text(self) -> str:
        return table(self.header, self.rows, self.align)

    def html(self, caption: str = "") -> str:
        return html_table(self.header, self.rows, self.align, caption) if self.rows else ""


def html_table(header: Sequence[str], rows: Sequence[Sequence[str]], align: str, caption: str = "") -> str:
    """Takes what `text.table` takes: `align` has a `<` or `>` for each column. All text is escaped."""

    def line(tag: str, cells: Sequence[str]) -> str:
        sides = ("left" if side == "<" else "right" for side in align)
        parts = (
            f'<{tag} style="text-align:{side}">{escape(cell)}</{tag}>' for cell, side in zip(cells, sides, strict=True)
        )
        return f"<tr>{''.join(parts)}</tr>"

    title = f'<caption style="caption-side:top;text-align:left">{escape(caption)}</caption>' if caption else ""
    body = "\n".join(line("td", row) for row in rows)
    # The classes keep Jupyter from reading text between dollar signs as mathematics.
    opening = '<table class="tex2jax_ignore mathjax_ignore">'
    return f"{opening}{title}\n<thead>{line('th', header)}</thead>\n<tbody>\n{body}\n</tbody></table>"


def html_warnings(warnings: Iterable[Notice]) -> str:
    return "".join(f"<pre>{escape(str(warning))}</pre>" for warning in warnings)


def data_frame(data: Any, columns: Sequence[str] | None = None) -> Any:
    """A pandas DataFrame of whatever pandas takes: rows, records or a dict of columns."""
    try:
        import pandas
    except ImportError:
        raise MissingPackage("to_pandas() needs pandas, which is not installed", hint="pip install pandas") from None
    return pandas.DataFrame(data, columns=columns)
