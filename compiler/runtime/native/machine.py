"""Turns LLVM IR into machine code for this processor, keeps it in the cache, and loads it."""

import re
import threading
from collections.abc import Callable, Collection
from functools import cache
from hashlib import sha256

import llvmlite
import llvmlite.binding as llvm

from surgelang.compiler.runtime.native import CACHE_PREFIX, Unsuited
from surgelang.dsl.cache import read_cached, write_cached

LLVM = threading.RLock()  # held while compiling or loading
_EFFORT = 2  # LLVM's level of optimisation


@cache
def _processor() -> tuple[str, str, str]:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    try:
        features = llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # some systems cannot tell
        features = ""
    return llvm.get_process_triple(), llvm.get_host_cpu_name(), features


def _target() -> llvm.TargetMachine:
    triple, name, features = _processor()
    relocation = "static" if triple.startswith("x86") else "default"
    return llvm.Target.from_triple(triple).create_target_machine(
        name, features, _EFFORT, relocation, "jitdefault", jit=True
    )


def cache_entry(*inputs: object) -> str:
    """The name of the code that is made from these inputs."""
    return CACHE_PREFIX + sha256(ascii((inputs, _processor(), llvmlite.__version__)).encode()).hexdigest()


def object_code(texts: Collection[str], exported: Collection[str]) -> bytes:
    target = _target()
    module, *others = map(llvm.parse_assembly, texts)
    for other in others:
        module.link_in(other)
    module.triple, module.data_layout = target.triple, str(target.target_data)
    for value in (*module.functions, *module.global_variables):
        if not value.is_declaration and value.name not in exported and not value.name.startswith("llvm."):
            value.linkage = "internal"
    tuning = llvm.create_pipeline_tuning_options(speed_level=_EFFORT)
    tuning.loop_unrolling = tuning.loop_interleaving = False  # the loops are short
    passes = llvm.create_pass_builder(target, tuning)
    passes.getModulePassManager().run(module, passes)
    needed = [each.name for each in module.functions if each.is_declaration and not each.name.startswith("llvm.")]
    if missing := [name for name in needed if re.match("Py|numba|NRT", name)]:  # these would crash a later process
        raise Unsuited(f"the compiled code needs {', '.join(missing)}")
    return bytes(target.emit_object(module))


class Library:
    """Loaded code. It is unloaded when this object goes."""

    def __init__(self, entry: str, build: Callable[[], bytes]) -> None:
        self.entry = entry
        with LLVM:
            if (code := read_cached(entry)) is None:
                write_cached(entry, code := build())
            try:
                llvm.check_jit_execution()
            except OSError as error:
                raise Unsuited(f"this system does not let programs make machine code: {error.strerror}") from None
            self._engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), _target())
            self._engine.add_object_file(llvm.ObjectFileRef.from_data(code))
            self._engine.finalize_object()

    def address(self, name: str) -> int:
        with LLVM:
            return int(self._engine.get_function_address(name))
