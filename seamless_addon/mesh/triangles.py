"""An object as it is rendered: the triangles of its evaluated mesh, with all that their corners carry."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from bpy.types import Mesh, MeshUVLoopLayer

from ...core.export.polygons import Polygons
from ...core.export.winding import flipped
from ...core.numerics.vectors import unit
from ...core.pixels import Array
from .arrays import values

_THINNEST = 1e-6
"""Height over length, below which a triangle has no area that single precision could hold."""

VANISHED = 1e-12
"""A normal that is no longer than this has cancelled out, and its face's own stands in for it."""


@dataclass(frozen=True, eq=False)
class Triangles:
    """Those that have an area. Arrays of their corners' values are (triangles, 3, channels)."""

    mesh: Mesh
    matrix: Array
    """From the object's space to the world's, 4 x 4."""
    corners: Array
    """(triangles, 3): the mesh's face corners, counter-clockwise in the world even if the object mirrors."""
    faces: Array
    turned: Array | None = None
    """Which triangles face the other way than in the mesh."""
    parts: Polygons | None = None
    """Where each triangle is only a part of that between its `corners`: its weights and its vertices."""
    copy: int = 0
    """What the Vary Copies input draws for this object or instance."""

    @classmethod
    def of(cls, mesh: Mesh, matrix: Array) -> Triangles:
        corners = values(mesh.loop_triangles, "loops", np.int32, 3)
        faces = values(mesh.loop_triangles, "polygon_index", np.int32)
        every = cls(mesh, matrix, corners[:, ::-1] if np.linalg.det(matrix) < 0 else corners, faces)
        with np.errstate(invalid="ignore"):
            longest = np.square(every.points - np.roll(every.points, 1, axis=1)).sum(axis=2).max(axis=1)
            kept = 2 * every.areas > _THINNEST * longest
        return every if kept.all() else cls(mesh, matrix, every.corners[kept], faces[kept])

    def rewound(self, among: Array) -> Triangles:
        """Returns the triangles, with those of `among` turned over that are flipped against the others."""
        turned = among.copy()
        turned[among] = flipped(self.vertices[among])
        if not turned.any():
            return self
        return replace(
            self, corners=np.where(turned[:, None], self.corners[:, ::-1], self.corners), turned=turned
        )

    def split(self, parts: Polygons) -> Triangles:
        """Returns the `parts`, which are triangles cut from these."""
        at = parts.triangles
        if self.parts is not None:
            parts = replace(parts, weights=parts.interpolate(self.parts.weights.reshape(-1, 3, 3)))
        turned = None if self.turned is None else self.turned[at]
        return replace(self, corners=self.corners[at], faces=self.faces[at], turned=turned, parts=parts)

    def carried(self, on_corners: Array) -> Array:
        """Carries values from the mesh's corners, (corners, channels), to the triangles'."""
        found = on_corners[self.corners]
        return found if self.parts is None else self.parts.weights.reshape(-1, 3, 3) @ found

    @cached_property
    def _corner_vertices(self) -> Array:
        return values(self.mesh.loops, "vertex_index", np.int32)

    @cached_property
    def vertices(self) -> Array:
        return (
            self._corner_vertices[self.corners] if self.parts is None else self.parts.vertices.reshape(-1, 3)
        )

    @cached_property
    def points(self) -> Array:
        """Returns the corners' positions in the world."""
        local = values(self.mesh.vertices, "co", np.float32, 3)
        return self.carried((local @ self.matrix[:3, :3].T + self.matrix[:3, 3])[self._corner_vertices])

    @cached_property
    def facing(self) -> Array:
        """Returns (triangles, 3) normals in the world, twice as long as the area."""
        return np.cross(self.points[:, 1] - self.points[:, 0], self.points[:, 2] - self.points[:, 0])

    @property
    def areas(self) -> Array:
        return np.linalg.norm(self.facing, axis=1) / 2

    @property
    def normals(self) -> Array:
        """Returns the shading normals in the world, of length 1."""
        local = self.carried(values(self.mesh.corner_normals, "vector", np.float32, 3))
        if self.turned is not None:
            local[self.turned] *= -1
        return unit(local @ np.linalg.pinv(self.matrix[:3, :3]), unit(self.facing)[:, None], VANISHED)

    @cached_property
    def slots(self) -> Array:
        return values(self.mesh.polygons, "material_index", np.int32)[self.faces]

    def uvs(self, layer: MeshUVLoopLayer) -> Array:
        return np.nan_to_num(self.carried(values(layer.uv, "vector", np.float32, 2)), posinf=0, neginf=0)

    def colors(self, layer: Any) -> Array:
        stored = values(layer.data, "color", np.float32, 4)
        return self.carried(stored[self._corner_vertices] if layer.domain == "POINT" else stored)
