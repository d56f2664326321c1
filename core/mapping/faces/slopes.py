"""The directions in which a face's coordinates grow, for standing normal maps on it.

A shader can find the gradient of an attribute, but that of the face coordinates jumps at the diagonal of a
quad that is no parallelogram. So a quad also stores *flat* coordinates, which keep its shape and therefore
have one gradient on both its triangles, and the smooth gradients of its face coordinates within those.
"""

from __future__ import annotations

import numpy as np

from ...pixels import Array
from .plan import Mesh


def corner_slopes(mesh: Mesh, order: Array, points: Array) -> Array:
    """Returns (corners, 6): the flat coordinates, then the directions of the gradients of x and y.

    On faces other than convex quads, the flat coordinates are the face coordinates, `points`.
    """
    slopes = np.zeros((len(order), 6), np.float32)
    slopes[:, :2], slopes[:, 2], slopes[:, 5] = points, 1, 1
    corners = mesh.face_starts[mesh.face_sizes == 4, None] + np.arange(4, dtype=np.int32)
    np.put_along_axis(corners, order[corners], corners.copy(), axis=1)
    offsets = mesh.points[mesh.corner_vertices[corners]]
    offsets -= offsets[:, :1].copy()
    offsets /= np.linalg.norm(offsets[:, 2], axis=1)[:, None, None] + np.float32(1e-20)
    along, other = offsets[:, 2], offsets[:, 3] - offsets[:, 1]
    across = other - along * np.einsum("ij,ij->i", other, along)[:, None]
    across /= np.linalg.norm(across, axis=1, keepdims=True) + np.float32(1e-20)
    flat = np.stack([np.einsum("ikj,ij->ik", offsets, axis) for axis in (along, across)], axis=-1)
    right = flat[:, [1, 1, 2, 2]] - flat[:, [0, 0, 3, 3]]
    up = flat[:, [3, 2, 2, 3]] - flat[:, [0, 1, 1, 0]]
    convex = (right[..., 0] * up[..., 1] > right[..., 1] * up[..., 0]).all(axis=1)
    for column, value in enumerate(
        (*np.moveaxis(flat, -1, 0), up[..., 1], -up[..., 0], -right[..., 1], right[..., 0])
    ):
        slopes[corners[convex], column] = value[convex]
    return slopes
