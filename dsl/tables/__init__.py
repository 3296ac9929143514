"""Tables of data in CSV and xlsx files, as people save them. docs/data-files.md says what is understood."""

from surgelang.dsl.tables.column import Column
from surgelang.dsl.tables.layout import read_table
from surgelang.dsl.tables.survey import survey
from surgelang.dsl.tables.table import Table
from surgelang.dsl.tables.time_choice import read_seconds, time_columns

__all__ = ["Column", "Table", "read_seconds", "read_table", "survey", "time_columns"]
