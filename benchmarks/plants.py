"""Where the model files are, and edited copies of them."""

from itertools import count
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = ROOT / "examples" / "basics"
PLANTS = ROOT / "examples" / "plants"
TENDER = ROOT / "examples" / "tender"
MODELS = ROOT / "benchmarks" / "models"
PEERS = ROOT / "benchmarks" / "peers"
_edits = count()


def edited(file: Path, folder: Path, old: str = "", new: str = "") -> Path:
    """A copy with `old` replaced by `new`, whose text no cache has seen."""
    text = file.read_text(encoding="utf-8")
    if old not in text:
        raise ValueError(f"{file.name} no longer holds {old!r}")
    copy = folder / file.parent.name / file.name
    copy.parent.mkdir(exist_ok=True)
    copy.write_text(f"{text.replace(old, new)}// edit {next(_edits)}\n", encoding="utf-8")
    return copy
