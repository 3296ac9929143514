"""Shortens the first command on a machine: another process builds the parser's tables while this one imports SymPy."""

import os
import sys
from contextlib import suppress
from importlib import import_module

from surgelang.compiler.interpreter import core_count
from surgelang.dsl.cache import any_cached
from surgelang.dsl.syntax import TABLES_PREFIX

_BUILD = "import gc; gc.disable(); from surgelang.dsl.syntax.parser import load_parser; load_parser()"


def prepare_compiler() -> None:
    """The tables arrive through the cache. If they do not, the parser builds its own."""
    if any_cached(TABLES_PREFIX) or core_count() == 1:
        return
    from subprocess import DEVNULL, Popen

    environment = os.environ | {"PYTHONPATH": os.pathsep.join(str(each) or os.curdir for each in sys.path)}
    with (
        suppress(OSError),
        Popen([sys.executable, "-P", "-c", _BUILD], stdout=DEVNULL, stderr=DEVNULL, env=environment),
    ):
        import_module("surgelang.compiler.pipeline")
