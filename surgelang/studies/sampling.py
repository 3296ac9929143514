"""Points that are spread evenly over the unit cube."""

import numpy as np


def latin_hypercube(count: int, dimensions: int, random: np.random.Generator, centred: bool = False) -> np.ndarray:
    """[point, axis]. Each axis has `count` equal cells with one point in each: in its middle if `centred`."""
    axes = [random.permutation(count) + (0.5 if centred else random.random(count)) for _ in range(dimensions)]
    return np.array(axes).T / count
