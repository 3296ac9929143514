"""Sorted equations to CasADi functions."""
