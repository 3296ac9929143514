"""Hydropower waterways as connected components, and the smallest surge tank that meets their limits."""

__version__ = "0.1.0"
