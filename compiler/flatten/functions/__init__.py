"""Users' functions, evaluated or unrolled into straight-line code."""
