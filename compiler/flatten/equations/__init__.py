"""Equation sections, algorithm sections and connections to scalar equations."""
