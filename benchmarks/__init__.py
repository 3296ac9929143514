"""surgelang beside rumoca and SciPy. `python -m benchmarks` runs it; docs/performance.md gives the method."""
