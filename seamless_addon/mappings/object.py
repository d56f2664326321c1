"""The mapping `object`: as `world`, along the object's own axes, so that it moves with the object."""

from __future__ import annotations

import numpy as np

from ...core.mapping.box import projected
from ...core.pixels import Array
from ..mesh.triangles import Triangles
from ..mesh.units import metres_per_unit
from ..nodes.builder import Builder
from ..nodes.tiles.box import BoxProjection
from ..nodes.tiles.projection import FlatProjection
from ..nodes.tiles.record import TileGroup
from .world import WorldMapping


class ObjectMapping(WorldMapping):
    label, summary = (
        "Object",
        "Project along the object's own axes. It moves with the object, and survives any edit",
    )
    fixed_to = "object"

    def projection(self, b: Builder, *, displaced: bool) -> FlatProjection:
        return BoxProjection(b, displaced=displaced, metres=metres_per_unit(), on_object=True)

    def points(self, group: TileGroup, triangles: Triangles, name: str) -> Array:
        matrix = triangles.matrix[:3, :3]
        axes = matrix / np.maximum(np.linalg.norm(matrix, axis=0), 1e-30)
        points = (triangles.points - triangles.matrix[:3, 3]) @ np.linalg.pinv(axes).T
        return projected(points, triangles.facing @ axes) / group.unit_length
