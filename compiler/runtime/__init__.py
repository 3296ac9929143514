"""Runs a compiled program. Nothing here imports SymPy or lark, so a cached model starts quickly.

`runner.py` is the way in. It calls `idas/` or `native/`, which share the modules of this folder and `delays/`.
"""
