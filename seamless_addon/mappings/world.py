"""The mapping `world`: the tiled plane is projected along the axis that a face looks along."""

from __future__ import annotations

from collections.abc import Mapping as Table
from dataclasses import replace

import numpy as np
from bpy.types import Mesh, Object

from ...core.mapping.box import projected
from ...core.pixels import Array
from ...core.progress import Progress
from ..mesh.arrays import mesh_of, values
from ..mesh.attributes import write_vectors
from ..mesh.triangles import Triangles
from ..mesh.units import metres_per_unit
from ..nodes.builder import Builder
from ..nodes.tiles.box import FACING, BoxProjection
from ..nodes.tiles.options import LayingOptions
from ..nodes.tiles.projection import FlatProjection
from ..nodes.tiles.record import TileGroup
from .base import Cells, Prepared
from .flat import ProjectedMapping


class WorldMapping(ProjectedMapping):
    label, summary = "World", "Project onto floors and walls. Needs no UVs, and runs on from object to object"
    fixed_to = "world"

    def prepare(
        self, faces: Table[Object, Array], cells: Cells, options: LayingOptions, progress: Progress
    ) -> Prepared:
        def write() -> None:
            for obj in faces if options.height == "displacement" else ():
                write_facing(mesh_of(obj))

        return replace(super().prepare(faces, cells, options, progress), write=write)

    def projection(self, b: Builder, *, displaced: bool) -> FlatProjection:
        return BoxProjection(b, displaced=displaced, metres=metres_per_unit(), on_object=False)

    def points(self, group: TileGroup, triangles: Triangles, name: str) -> Array:
        return projected(triangles.points, triangles.facing) / group.unit_length


def write_facing(mesh: Mesh) -> None:
    """Stores the faces' normals, so that `world` mapping keeps its axis on the slopes of displaced bumps."""
    write_vectors(mesh, FACING, "FACE", values(mesh.polygon_normals, "vector", np.float32, 3))
    mesh.update()
