"""Write docs/validation.md from the rows in tests/validation/cases."""

from pathlib import Path

from validation.cases import sections
from validation.page import page

if __name__ == "__main__":
    text = page(sections())
    (Path(__file__).parents[1] / "docs" / "validation.md").write_text(text, encoding="utf-8")
