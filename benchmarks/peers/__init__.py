"""What a user of another tool, SciPy or numba would write. Nothing here imports surgelang."""
