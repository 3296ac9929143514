"""The library describes itself, and the manual's reference says the same."""

import write_library


def test_the_reference_is_up_to_date():
    docs = write_library.DOCS
    stored = {path: path.read_text(encoding="utf-8") for path in (docs / "library.md", *docs.glob("library/*.md"))}
    assert stored == write_library.pages(), "run: python tests/write_library.py"


def test_every_class_and_parameter_has_a_description():
    sheets = write_library.sheets()
    # A type such as Area is described by its name and unit.
    bare = [sheet.entry.name for sheet in sheets if not sheet.entry.description and sheet.entry.kind != "type"]
    parameters = [(sheet.entry.name, each) for sheet in sheets for each in sheet.members["parameters"]]
    bare += [f"{name}.{each.name}" for name, each in parameters if not each.description]
    assert parameters
    assert bare == []
