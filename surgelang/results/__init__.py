"""What a run or a study returns."""
