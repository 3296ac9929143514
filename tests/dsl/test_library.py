import pickle
from pathlib import Path

import pytest

from surgelang.dsl.errors import Invalid
from surgelang.dsl.lookup.library import Library
from surgelang.dsl.lookup.restrictions import runnable_class


@pytest.fixture
def write(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write_file(name, text):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text, encoding="utf-8")
        return Path(name)

    return write_file


def class_of(library, path, component):
    return library.open(path).scope.member(component).cls


def test_folders_are_searched_in_order(write):
    main = write("plänt 1/Main.mo", "model Main Part part; end Main;")
    for folder in ("second", "first", "plänt 1"):
        write(f"{folder}/Part.mo", f'model Part "{folder}" end Part;')
        library = Library([Path("first"), Path("second")])
        assert class_of(library, main, "part").definition.description == folder


def test_a_library_may_be_named_by_its_own_folder(write):
    write("libs/Mine/package.mo", "package Mine model Part end Part; end Mine;")
    main = write("a/Main.mo", "model Main Mine.Part part; end Main;")
    assert class_of(Library([Path("libs/Mine")]), main, "part").name == "Mine.Part"


def test_a_file_sees_its_enclosing_package_from_inside_it(write, monkeypatch):
    write("P/package.mo", "package P model Part end Part; end P;")
    write("P/Q/package.mo", "within P; package Q end Q;")
    write("P/Q/Main.mo", "within P.Q; model Main Part part; end Main;")
    monkeypatch.chdir("P/Q")
    assert class_of(Library(), Path("Main.mo"), "part").name == "P.Part"


def test_only_the_files_that_names_lead_to_are_read(write):
    write("Broken.mo", "not Modelica")
    write("tank.mo", "not Modelica")
    library = Library()
    class_of(library, write("Main.mo", "model Main Surge.Tank tank; end Main;"), "tank")
    read = {Path(path).name for path in library.sources.hashes}
    assert "Tank.mo" in read and "Tunnel.mo" not in read
    assert list(library.sources.texts) == ["Main.mo"]


@pytest.mark.parametrize("changed", ["Main.mo", "lib/Part.mo", "Part.mo", "Part/package.mo"])
def test_an_edit_or_a_shadowing_file_is_noticed(write, changed):
    write("lib/Part.mo", "model Part end Part;")
    library = Library([Path("lib")])
    class_of(library, write("Main.mo", "model Main Part part; end Main;"), "part")
    sources = pickle.loads(pickle.dumps(library.sources))
    write("Unrelated.mo", "")
    assert sources.unchanged()
    write(changed, "model Part Real x; end Part;")
    assert not sources.unchanged()


def test_the_main_class(write):
    text = "model A end A; model B end B; partial model C end C; function f end f;"
    assert [Library().open(write(name, text)).name for name in ("A.mo", "Other.mo")] == ["A", "B"]
    assert Library().open(Path("A.mo"), "B").name == "B"


@pytest.mark.parametrize(
    ("text", "name", "words"),
    [
        ("", None, "holds no class"),
        ("model Plant end Plant;", "Plan", "did you mean Plant?"),
        ("package P model A end A; end P;", "P.Q.A", "there is no class P.Q.A: P has no element Q"),
        ("package P model A end A; model B end B; end P;", None, "P.A, P.B"),
        ("within Gone; model A end A;", None, "Gone"),
    ],
)
def test_a_class_that_cannot_be_run_is_explained(write, text, name, words):
    with pytest.raises(Invalid) as caught:
        runnable_class(Library().open(write("File.mo", text), name))
    assert words in str(caught.value)


def test_a_missing_file_is_named(write):
    with pytest.raises(Invalid, match="no file Gone.mo"):
        Library().open(Path("Gone.mo"))
