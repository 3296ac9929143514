"""Equations reduced by hand from the sources and solved with SciPy. Nothing here imports surgelang."""
