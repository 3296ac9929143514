"""The driver of native runs. numba compiles it once, for every model; after that it runs without numba.

It allocates nothing, and raises nothing. `w` is the workspace, and the model's functions are called by their addresses.
"""
