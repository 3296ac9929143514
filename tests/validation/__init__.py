"""The validation table: each row is both a test and a line of docs/validation.md.

To add cases, add a module to `validation/cases`. The first line of its docstring heads its section of the page, the
rest introduces it, and its list `ROWS` holds the rows:

    ROWS = [
        Row(
            "Example 26, rejection", "highest level, m",
            source=7.21,
            ours=lambda: simulate("basics/SimpleTank.mo").extremes("tank.level").max,
            reference=lambda: exact_upsurge(area=30),
            tolerance=1e-3,
        ),
    ]
"""

from validation.examples import EXAMPLES, load, simulate
from validation.row import Row

__all__ = ["EXAMPLES", "Row", "load", "simulate"]
