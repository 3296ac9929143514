"""What both solvers do about delays: the grid of times, and the past on it."""
