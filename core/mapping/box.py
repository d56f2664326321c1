"""The box projection of `world` mapping, for the exporter. The shader does the same with nodes."""

from __future__ import annotations

import numpy as np

from ..pixels import Array

RIGHT = ((0, 1, 0), (-1, 0, 0), (1, 0, 0))
"""The texture's right on faces that look along +X, +Y and +Z. Negated on the far sides, so none mirrors."""

UP = ((0, 0, 1), (0, 0, 1), (0, 1, 0))

BIAS = (1.0, 1.01, 1.02)
"""Weights on the normal's components, so that rounding cannot decide the axis of a face at 45 degrees."""


def box_axes(normals: Array) -> tuple[Array, Array]:
    """The texture's right and up, each (..., 3), for faces with the given world-space normals."""
    axis = np.argmax(np.abs(normals) * BIAS, axis=-1)
    side = np.sign(np.take_along_axis(normals, axis[..., None], axis=-1))
    return np.array(RIGHT)[axis] * side, np.array(UP, float)[axis]


def projected(points: Array, normals: Array) -> Array:
    """Triangles (n, 3, 3) with normals (n, 3) on the plane, as complex numbers (n, 3)."""
    return points @ np.stack(box_axes(normals), axis=-1) @ (1, 1j)
