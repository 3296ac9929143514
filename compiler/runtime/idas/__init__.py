"""Runs through IDAS: windows of time, their checks, and exact derivatives."""
