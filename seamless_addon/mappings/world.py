"""The mapping `world`: the tiled plane is projected along the axis that a face looks along."""

from __future__ import annotations

from collections.abc import Mapping as Table
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ...core.mapping.box import BIAS, box_axes
from ...core.pixels import Array
from ...core.tileset import TileSet
from ..mesh.triangles import Triangles
from ..nodes.builder import Builder, Socket
from ..nodes.tiles.projection import FlatProjection
from .base import Prepared
from .flat import FlatMapping

if TYPE_CHECKING:
    from .options import MaterialOptions

FACING = "seamless_facing"
"""A face attribute: the object-space normal before displacement."""


class WorldMapping(FlatMapping):
    label, summary = "World", "Project onto floors and walls. Needs no UVs, and runs on from object to object"

    def prepare(self, faces: Table[Any, Array], tileset: TileSet, options: MaterialOptions) -> Prepared:
        def write() -> None:
            for obj in faces if options.height == "displacement" else ():
                write_facing(obj.data)

        return replace(super().prepare(faces, tileset, options), write=write)

    def projection(self, b: Builder, *, displaced: bool) -> FlatProjection:
        return BoxProjection(b, displaced=displaced)

    def points(self, triangles: Triangles, name: str) -> Array:
        return triangles.points @ np.stack(box_axes(triangles.facing), axis=-1)


class BoxProjection(FlatProjection):
    """`core.mapping.box` in nodes. With `displaced`, `FACING` decides the axis where it exists."""

    def __init__(self, b: Builder, *, displaced: bool) -> None:
        geometry = b.node("NewGeometry")
        self._smooth, self._flat = geometry["Normal"], geometry["True Normal"]
        # Blender turns normals to the viewer. Undone, a face shows one texture on both its sides.
        self._side = geometry["Backfacing"].times_plus(-2, 1).named("Side")
        facing = self._flat * self._side
        if displaced:
            facing = _stored_facing(b, facing)
        x, y, z = (abs(facing) * BIAS).split()
        on_z = (z > b.math("MAXIMUM", x, y)).named("Along Z")
        off_x = (b.math("MAXIMUM", y, z) > x).named("Not along X")
        self._up = b.vector(0, on_z, 1 - on_z).named("Up")
        # Right is up x facing, of which only the part along one axis is kept.
        right = b.math("CROSS_PRODUCT", self._up, facing) * b.vector(off_x, 1 - off_x)
        self._right = right.normalized().named("Right")
        self.place = geometry["Position"]
        self.point = b.vector(self.place.dot(self._right), self.place.dot(self._up))

    def normal(self, encoded: Socket, strength: Socket) -> Socket:
        x, y, z = encoded.times_plus(2, -1).split()
        lean = self._right.times_plus(x, self._up * y)
        lean -= self._smooth * lean.dot(self._smooth)
        # As in the Normal Map node, a strength of 0 gives the surface's own normal.
        share = encoded.builder.math("MINIMUM", strength, 1)
        out = z.times_plus(share, 1 - share)
        return lean.times_plus(strength * self._side, self._smooth * out).normalized()

    def tilted(self, normal: Socket, slope: Socket) -> Socket:
        # Mikkelsen 2010: the gradient, slid along the face's normal until it is at right angles to `normal`.
        x, y, _ = (slope * self._side).split()
        gradient = self._right.times_plus(x, self._up * y)
        slide = gradient.dot(normal) / self._flat.dot(normal)
        return self._flat.times_plus(slide, normal - gradient).normalized()


def _stored_facing(b: Builder, fallback: Socket) -> Socket:
    stored = b.node("Attribute", attribute_name=FACING)["Vector"]
    # Mesa's software driver has matrices of zero just outside a triangle, where EEVEE looks to find the mip.
    # So the normal is transformed by hand, since the node's Normal mode would give NaN there, and a trace
    # of the stored normal, too faint to outweigh `BIAS`, keeps the axis of unrotated objects.
    axes = (
        b.node("VectorTransform", {0: axis}, vector_type="VECTOR", convert_from="WORLD", convert_to="OBJECT")
        for axis in ((1, 0, 0), (0, 1, 0), (0, 0, 1))
    )
    world = stored.times_plus(1e-3, b.vector(*(stored.dot(axis[0]) for axis in axes)).normalized())
    return (stored.length() < 0.01).named("Not stored").times_plus(fallback, world)


def write_facing(mesh: Any) -> None:
    """Stores the faces' normals, so that `world` mapping keeps its axis on the slopes of displaced bumps."""
    normals = np.empty(3 * len(mesh.polygons), np.float32)
    mesh.polygon_normals.foreach_get("vector", normals)
    if FACING in mesh.attributes:
        mesh.attributes.remove(mesh.attributes[FACING])
    mesh.attributes.new(FACING, "FLOAT_VECTOR", "FACE").data.foreach_set("vector", normals)
    mesh.update()
