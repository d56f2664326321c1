"""An object as it is rendered: the triangles of its evaluated mesh, with all that their corners carry."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ...core.export.winding import flipped
from ...core.pixels import Array
from .arrays import values

_THINNEST = 1e-6
"""Height over length, below which a triangle has no area that single precision could hold."""


@dataclass(frozen=True, eq=False)
class Triangles:
    """Those that have an area. Arrays of their corners' values are (triangles, 3, channels)."""

    mesh: Any
    matrix: Array
    """From the object's space to the world's, 4 x 4."""
    corners: Array
    """(triangles, 3): the mesh's face corners, counter-clockwise in the world even if the object mirrors."""
    faces: Array
    turned: Array | None = None
    """Which triangles face the other way than in the mesh."""

    @classmethod
    def of(cls, evaluated: Any) -> Triangles:
        mesh, matrix = evaluated.data, np.array(evaluated.matrix_world)
        corners = values(mesh.loop_triangles, "loops", np.int32, 3)
        faces = values(mesh.loop_triangles, "polygon_index", np.int32)
        every = cls(mesh, matrix, corners[:, ::-1] if np.linalg.det(matrix) < 0 else corners, faces)
        with np.errstate(invalid="ignore"):
            longest = np.square(every.points - np.roll(every.points, 1, axis=1)).sum(axis=2).max(axis=1)
            kept = 2 * every.areas > _THINNEST * longest
        return every if kept.all() else cls(mesh, matrix, every.corners[kept], faces[kept])

    def rewound(self, among: Array) -> Triangles:
        """With those of `among` turned over that are flipped against the others."""
        turned = among.copy()
        turned[among] = flipped(self.vertices[among])
        if not turned.any():
            return self
        return replace(
            self, corners=np.where(turned[:, None], self.corners[:, ::-1], self.corners), turned=turned
        )

    @cached_property
    def vertices(self) -> Array:
        return values(self.mesh.loops, "vertex_index", np.int32)[self.corners]

    @cached_property
    def points(self) -> Array:
        """In the world."""
        local = values(self.mesh.vertices, "co", np.float32, 3)
        return (local @ self.matrix[:3, :3].T + self.matrix[:3, 3])[self.vertices]

    @cached_property
    def facing(self) -> Array:
        """(triangles, 3): normals in the world, twice as long as the area."""
        return np.cross(self.points[:, 1] - self.points[:, 0], self.points[:, 2] - self.points[:, 0])

    @property
    def areas(self) -> Array:
        return np.linalg.norm(self.facing, axis=1) / 2

    @property
    def normals(self) -> Array:
        """The shading normals in the world, of length 1."""
        local = values(self.mesh.corner_normals, "vector", np.float32, 3)[self.corners]
        if self.turned is not None:
            local[self.turned] *= -1
        return unit(local @ np.linalg.pinv(self.matrix[:3, :3]), self.facing[:, None])

    @cached_property
    def slots(self) -> Array:
        return values(self.mesh.polygons, "material_index", np.int32)[self.faces]

    def uvs(self, layer: Any) -> Array:
        return np.nan_to_num(values(layer.uv, "vector", np.float32, 2)[self.corners], posinf=0, neginf=0)

    def colors(self, layer: Any) -> Array:
        stored = values(layer.data, "color", np.float32, 4)
        return stored[self.vertices if layer.domain == "POINT" else self.corners]


def unit(vectors: Array, fallback: Array) -> Array:
    """At length 1. Where a vector that should have been about that long has vanished, `fallback` serves."""
    lengths = np.linalg.norm(vectors, axis=-1, keepdims=True)
    vectors = np.where(lengths > 1e-12, vectors, fallback)
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)
