"""Resolved classes to the flat SymPy DAE."""
