"""Arrays of vectors, which lie along the last axis."""

import numpy as np

from ..pixels import Array

UP = np.array([0.0, 0.0, 1.0])


def dot(first: Array, second: Array) -> Array:
    return np.einsum("...i,...i->...", first, second)


def length(vectors: Array) -> Array:
    return np.sqrt(dot(vectors, vectors))


def unit(vectors: Array, fallback: Array | float = UP, shortest: float = 1e-20) -> Array:
    """Normalizes vectors. One that is no longer than `shortest` has no direction, and becomes `fallback`."""
    size = length(vectors)[..., None]
    return np.where(size > shortest, vectors / np.maximum(size, shortest), fallback)
