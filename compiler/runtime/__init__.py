"""Runs a compiled program. Nothing here imports SymPy or lark, so a cached model starts quickly."""
