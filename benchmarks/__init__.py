"""surgelang beside other tools and plain scripts. `python -m benchmarks` runs it; README.md gives the method."""
