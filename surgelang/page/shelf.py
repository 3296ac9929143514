"""The models that the page may open."""

import re
import shutil
from collections.abc import Iterable, Mapping
from itertools import count
from pathlib import Path
from urllib.parse import quote

from surgelang.dsl.lookup.library import BUILT_IN
from surgelang.files import disk_faults
from surgelang.subject import Subject

EXAMPLES, STARTER = BUILT_IN.parent / "examples", Path(__file__).parents[1] / "templates"
_FIRST = ("plants", "design", "machines", "hydraulics")  # folders of examples
_RUNNABLE = re.compile(r'^(?:model|optimization) \w+[^"]*"([^"]*)"', re.MULTILINE)


class Shelf:
    """The file that the command was given, under the key "". Without one, the starter and the examples."""

    def __init__(self, given: Subject | None) -> None:
        self.subjects = {"": given} if given else {}
        self.descriptions: dict[str, str] = {}
        for file in () if given else (*sorted(STARTER.glob("*.mo*")), *sorted(EXAMPLES.glob("*/*.mo*"), key=_rank)):
            found = _RUNNABLE.search(text := file.read_text(encoding="utf-8"))
            if found and ("Surge." in text or "extends" in text or file.suffix == ".mop"):  # a plant, or a study of one
                key = f"{'starter' if file.parent == STARTER else file.parent.name}/{file.name}"
                self.subjects[key], self.descriptions[key] = Subject(file), found[1]

    def copy(self, subject: Subject, texts: Mapping[Path, bytes], others: Iterable[Path]) -> str:
        """Write a model's texts and its other files into a new folder, and return the key of the copy."""
        home, files = subject.file.parent, dict(texts)
        for path in others:
            if path.is_relative_to(home) and ".." not in path.parts and path.is_file():
                with disk_faults(path):
                    files.setdefault(path, path.read_bytes())
        for number in count(1):
            folder = Path.cwd() / (subject.file.stem + f"-{number}" * (number > 1))
            if not folder.exists():
                break
        with disk_faults(folder):
            folder.mkdir()
            try:
                for path, data in files.items():
                    (target := folder / path.relative_to(home)).parent.mkdir(parents=True, exist_ok=True)
                    target.write_bytes(data)
            except OSError:
                shutil.rmtree(folder, ignore_errors=True)
                raise
        key = f"copies/{folder.name}"
        self.subjects[key] = subject._replace(file=folder / subject.file.name)
        return key


def _rank(file: Path) -> tuple[int, Path]:
    return (*_FIRST, file.parent.name).index(file.parent.name), file


def address(key: str) -> str:
    return f"/?file={quote(key)}"


def is_installed(path: Path) -> bool:
    return any(path.resolve().is_relative_to(each.resolve()) for each in (EXAMPLES, STARTER, BUILT_IN))
