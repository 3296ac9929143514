"""Compiles a CasADi function to machine code, and keeps the result in the cache.

The C source is CasADi's own: it holds numbers and numbered variables, and none of a model's text.
"""

import os
import platform
import shutil
import subprocess
import tempfile
from functools import cache
from hashlib import sha256
from pathlib import Path

import casadi as ca

from surgelang.dsl.cache import read_cached, write_cached
from surgelang.dsl.errors import Failed

_FLAGS = ("-O2", "-shared", "-fPIC", "-fno-math-errno", "-ffp-contract=off")
_HINT = "install gcc or clang, or name one in the CC variable; or use the idas solver, which needs none"


class NoNativeCode(Failed):
    """This machine cannot build or load compiled code."""


def c_compiler() -> str | None:
    """The program that CC names, or else the first of the usual compilers."""
    return _find_compiler(os.environ.get("CC"), os.environ.get("PATH"))


@cache
def _find_compiler(chosen: str | None, path: str | None) -> str | None:
    names = [chosen] if chosen else ["cc", "gcc", "clang"]
    return next(filter(None, (shutil.which(name, path=path) for name in names)), None)


def require_c_compiler() -> str:
    if compiler := c_compiler():
        return compiler
    raise NoNativeCode("the native solver needs a C compiler, and none was found", hint=_HINT)


def compiled(function: ca.Function) -> ca.Function:
    compiler = require_c_compiler()
    generator = ca.CodeGenerator("model")
    generator.add(function)
    source = generator.dump()
    entry = "native-" + sha256(repr((source, compiler, _FLAGS, platform.platform())).encode()).hexdigest()
    # Loading a private copy means that nobody can change the file between its checksum and its use.
    with tempfile.TemporaryDirectory(prefix="surgelang-", ignore_cleanup_errors=True) as folder:
        library = Path(folder, entry + (".dll" if os.name == "nt" else ".so"))
        if code := read_cached(entry):
            library.write_bytes(code)
        else:
            _build(compiler, source, library)
            write_cached(entry, library.read_bytes())
        try:
            return ca.external(function.name(), str(library))
        except RuntimeError:
            hint = "set TMPDIR to a folder where programs may run, or use the idas solver"
            raise NoNativeCode(f"compiled code cannot be loaded from {folder}", hint=hint) from None


def _build(compiler: str, source: str, library: Path) -> None:
    file = library.with_suffix(".c")
    file.write_text(source, encoding="ascii")
    try:
        command = [compiler, *_FLAGS, str(file), "-o", str(library), "-lm"]
        result = subprocess.run(command, capture_output=True, text=True, errors="replace", cwd=library.parent)
        complaint = result.stderr.strip()[-300:]
    except OSError as error:
        complaint = str(error)
    if not library.exists():
        raise NoNativeCode(f"the C compiler {compiler} failed: {complaint or 'it wrote nothing'}", hint=_HINT)
