"""Expressions to scalar terms, checked for type and unit, and terms to SymPy."""
