"""Runs the code in the README, CONTRIBUTING.md and every page under docs/.

Each page starts in a new folder that holds a copy of examples/, like the root of a checkout. Its fenced blocks are
taken in order, according to the words after the opening fence:

    modelica        A whole class is saved as Name.mo, or Name.mop if it is a study; a later block of the same name
                    replaces it. Anything less must parse as declarations, equations or both.
    LANGUAGE PATH   Saved at PATH, as in `csv flood.csv` or `modelica Mine/package.mo`. If PATH is under examples/,
                    the block is not saved: it must be a part of that file, word for word.
    sh              Lines that start with `surgelang` or `cd` are run, and must succeed unless they end in a comment
                    such as `# exit 3`. Other lines (pip, pytest, benchmarks) are left out. There is no shell: quotes
                    and a closing backslash work, pipes do not.
    python          Run; the blocks of a page share their variables.
    text            Straight after an sh or python block, with no words between: all that the block prints, warnings
                    too. A number may differ by 1 in its last digit. `...` stands for any lines that are no warning,
                    or for the start or the rest of a line. Elsewhere it is left alone: use it for synopses.
    ... skip        Left alone, as in `sh skip`; so is a block in any other language.
"""

import re
import shlex
import shutil
from pathlib import Path
from textwrap import dedent

import pytest
import write_gallery
from click.testing import CliRunner
from markdown_it import MarkdownIt

from surgelang.cli import surgelang
from surgelang.dsl.errors import Invalid
from surgelang.dsl.syntax.parser import parse
from surgelang.dsl.syntax.places import SourceText

ROOT = Path(__file__).parent.parent
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), ROOT / "benchmarks/README.md"])
WHOLE_CLASS = re.compile(r"(?s).*^end (\w+);\s*", re.MULTILINE)
NUMBER = re.compile(r"(-?\d+(?:\.\d+)?(?:e[+-]?\d+)?)")


def blocks(page):
    """Each fenced block's place, words and text, and whether it comes straight after another."""
    tokens = MarkdownIt().parse(page.read_text(encoding="utf-8"))
    for before, token in zip([None, *tokens], tokens, strict=False):
        if token.type == "fence":
            follows = before is not None and before.type == "fence"
            yield f"{page.name}:{token.map[0] + 1}", token.info.split() or [""], token.content, follows


def save(path, text, place):
    if path.parts[0] == "examples":
        original = (ROOT / path).read_text(encoding="utf-8")
        assert " ".join(text.split()) in " ".join(original.split()), f"{place} differs from {path}"
    else:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")


def take_modelica(text, place):
    if whole := WHOLE_CLASS.fullmatch(text):
        file = whole[1] + (".mop" if re.search("^optimization ", text, re.MULTILINE) else ".mo")
        parse(SourceText(file, text))
        return save(Path(file), text, place)
    for opening in ("", "equation\n"):
        try:
            return parse(SourceText("Part.mop", f"optimization Part\n{opening}{text}end Part;"))
        except Invalid as error:
            fault = error
    return pytest.fail(f"{place} does not parse: {fault}")


def run_commands(text, place, monkeypatch):
    printed = ""
    for line in dedent(text).replace("\\\n", " ").splitlines():
        if line.startswith("cd "):
            monkeypatch.chdir(shlex.split(line)[1])
        elif line.startswith("surgelang "):
            result = CliRunner().invoke(surgelang, shlex.split(line, comments=True)[1:], catch_exceptions=False)
            status = re.search(r"# exit (\d+)", line)
            assert result.exit_code == (int(status[1]) if status else 0), f"{place}: {line}\n{result.output}"
            printed += result.output
    return printed


def same_line(shown, printed):
    if shown.startswith("... "):  # the end of a line
        return printed.endswith(shown[4:])
    expected, actual = (NUMBER.split(" ".join(line.split())) for line in (shown.removesuffix("..."), printed))
    if shown.endswith("...") and len(actual) >= len(expected):
        actual = [*actual[: len(expected) - 1], actual[len(expected) - 1][: len(expected[-1])]]
    return expected[::2] == actual[::2] and all(map(same_number, expected[1::2], actual[1::2]))


def same_number(shown, printed):
    digits, _, exponent = shown.partition("e")
    last_digit = 10.0 ** (int(exponent or 0) - len(digits.partition(".")[2])) if "." in digits else 0
    return abs(float(shown) - float(printed)) <= 1.01 * last_digit


def same_lines(shown, printed):
    if not shown:
        return not printed
    if shown[0] == "...":
        skippable = next((k for k, line in enumerate(printed) if "warning: " in line), len(printed))
        return any(same_lines(shown[1:], printed[k:]) for k in range(skippable + 1))
    return bool(printed) and same_line(shown[0], printed[0]) and same_lines(shown[1:], printed[1:])


def same_text(shown, printed):
    lines = (
        [line.strip() for line in text.replace("\\", "/").splitlines() if line.strip()] for text in (shown, printed)
    )
    return same_lines(*lines)


@pytest.mark.parametrize("page", [page for page in PAGES if any(blocks(page))], ids=lambda page: page.name)
def test_the_code_on_a_page_runs(page, tmp_path, monkeypatch, capsys, request):
    if page.name == "other-libraries.md":
        request.getfixturevalue("other_libraries")
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    variables, printed = {"__name__": "page"}, None
    for place, (language, *words), text, follows in blocks(page):
        before, printed = printed, None
        assert "warning: " not in (before or "") or (language == "text" and follows), f"before {place}:\n{before}"
        if "skip" in words:
            continue
        if words:
            save(Path(words[0]), text, place)
        elif language == "modelica":
            take_modelica(text, place)
        elif language == "sh":
            printed = re.sub(r"(?m)^after \d+ s, .*\n", "", run_commands(text, place, monkeypatch))  # progress
        elif language == "python":
            exec(compile(text, place, "exec"), variables)
            printed = capsys.readouterr().out
        elif language == "text" and follows and before is not None:
            assert same_text(text, before), f"{place} shows\n{text}\nbut we print\n{before}"
    assert "warning: " not in (printed or ""), f"the last block prints\n{printed}"


def test_the_gallery_lists_every_example():
    assert {folder.name for folder in (ROOT / "examples").iterdir()} == set(write_gallery.FAMILIES)
    assert (ROOT / "docs/gallery.md").read_text(encoding="utf-8") == write_gallery.page()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    inlines = [
        child for token in MarkdownIt().parse(page.read_text(encoding="utf-8")) for child in token.children or ()
    ]
    targets = [str(token.attrs.get("href") or token.attrs.get("src") or "").partition("#")[0] for token in inlines]
    assert [target for target in targets if ":" not in target and not (page.parent / target).exists()] == []


@pytest.mark.parametrize(
    ("shown", "printed", "same"),
    [
        ("tank.level  m  114.02", "tank.level m 114.03", True),
        ("tank.level  m  114.02", "tank.level m 115.02", False),
        ("tank.level  m  114.84", "tank.level m 115.06", False),
        ("margin  1.23e-05", "margin 1.26e-05", False),
        ("one\ntwo", "one\nbetween\ntwo", False),
        ("one\n...\ntwo", "one\nbetween\ntwo", True),
        ("one", "one\nPlant.mo:3: warning: suction", False),
        ("one\n...", "one\nPlant.mo:3: warning: suction", False),
        ("tank.level  m  114.02", "tank.level m 114.02 88.1", False),
        ("tank.level  m  114.02 ...", "tank.level m 114.02 88.1", True),
        ("tank.level  m", "tank.volume m", False),
    ],
)
def test_shown_output_is_compared_with_what_is_printed(shown, printed, same):
    assert same_text(shown, printed) == same
