"""Writes the library reference, docs/library.md and docs/library/, from the descriptions in the models.
Also writes the package.order files, by which graphical editors list the classes.

Usage: python tests/write_library.py
"""

import re
from pathlib import Path

from surgelang.catalogue import describe, list_libraries
from surgelang.dsl.lookup.library import Library
from surgelang.output.catalogue_text import member_tables

DOCS = Path(__file__).parent.parent / "docs"
MODELS = DOCS.parent / "models"
GENERATED = "<!-- Written by `python tests/write_library.py` from the descriptions in models/Surge. Edit those. -->"
INTRODUCTION = """# The library

Units are SI, and levels and heads are elevations. A level whose default is `none` or `-none` is optional.
A conduit gives its friction law the `length`, `area` and `hydraulicRadius`.
Inherited parameters are listed with each class. `surgelang library CLASS` also prints a class's equations.
A number in brackets, such as (846), is that of a formula in [the sources](sources.md).
[tanks.md](tanks.md) has a sketch of each kind of tank, [physics.md](physics.md) gives the assumptions,
and [own-library.md](own-library.md) shows how to add to the library."""


def sheets():
    library, warnings = Library(), []
    found = [describe(library.find(entry.name), warnings) for entry in list_libraries(library, warnings)]
    assert not warnings, warnings
    return found


def pages():
    """The text of each page, by its path: one for the top of Surge, and one for each package in it."""
    top, *others = sheets()
    packages = [each.entry for each in others if each.entry.kind == "package" and each.entry.name.count(".") == 1]
    links = [f"| [{name}](library/{name.split('.')[1]}.md) | {escape(text)} |" for name, _, text in packages]
    index = "\n".join(["| package | holds |", "|---|---|", *links])
    blocks = {"library.md": [GENERATED, INTRODUCTION, index, *section(top)]}
    for sheet in others:
        package = sheet.entry.name.split(".")[1]
        if sheet.entry in packages:
            blocks[f"library/{package}.md"] = [GENERATED, *section(sheet, "#")]
        else:
            blocks.get(f"library/{package}.md", blocks["library.md"]).extend(section(sheet))
    return {DOCS / name: "\n\n".join(parts) + "\n" for name, parts in blocks.items()}


def orders():
    """The text of each package.order in Surge, by its path."""
    library, found = Library(), {}
    for file in (MODELS / "Surge").rglob("package.mo"):
        scope = library.find(".".join(file.parent.relative_to(MODELS).parts)).scope
        names = sorted(scope.all_names(), key=lambda name: (name == "Internal", (file.parent / name).is_dir()))
        found[file.with_name("package.order")] = "".join(f"{name}\n" for name in names)
    return found


def section(sheet, heading="##"):
    name, kind, description = sheet.entry
    sentences = [f"{escape(description)}."] * bool(description)
    sentences += [f"A {kind}."] * (kind not in ("model", "package", "type"))
    sentences += [f"Extends {', '.join(f'`{base}`' for base in sheet.bases)}."] * bool(sheet.bases)
    return [
        f"{heading} {name}",
        " ".join(sentences),
        *map(escape, sheet.documentation.splitlines()),
        *map(table, member_tables(sheet)),
    ]


def table(rows):
    cells = [[*map(code, row[:-1]), escape(row[-1])] for row in rows[1:]]
    return "\n".join(f"| {' | '.join(row)} |" for row in (rows[0], ["---"] * len(rows[0]), *cells))


def code(text):
    return text if text in ("", "(required)") else "`{}`".format(text.replace("|", "\\|"))


def escape(text):
    return re.sub(r"([*_|<\[\\])", r"\\\1", text)


if __name__ == "__main__":
    written = pages() | orders()
    (DOCS / "library").mkdir(exist_ok=True)
    for stale in set(DOCS.glob("library/*.md")) - set(written):
        stale.unlink()
    for path, text in written.items():
        path.write_text(text, encoding="utf-8", newline="\n")
