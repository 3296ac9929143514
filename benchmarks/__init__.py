"""surgelang beside rumoca and SciPy. `python -m benchmarks` runs it; README.md gives the method."""
