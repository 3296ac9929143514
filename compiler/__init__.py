"""Resolved classes to a running model: flatten, structure, backend, runtime."""
