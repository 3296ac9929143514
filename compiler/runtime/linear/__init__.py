"""A model that is linearised at its start."""
