"""Resolved classes to the flat SymPy DAE."""

from surgelang.compiler.flatten.driver import flatten_file

__all__ = ["flatten_file"]
