"""Schematics, elevations and curves. Importing any of these modules imports matplotlib."""
