"""What a user of rumoca or SciPy would write. Nothing here imports surgelang."""
