"""The mapping `uv`: the tiled plane is read at the mesh's UV map."""

from __future__ import annotations

from bpy.types import Object

from ...core.errors import SeamlessError
from ...core.pixels import Array
from ..mesh.targets import metres_per_uv
from ..mesh.triangles import Triangles
from ..nodes.builder import Builder, Socket
from ..nodes.tiles.projection import FlatProjection
from ..nodes.tiles.record import TileGroup
from .flat import ProjectedMapping


class UVMapping(ProjectedMapping):
    label, summary = "UV Map", "Follow the object's UV map"
    unit, default_scale, is_metric = "UV unit", 4.0, False

    def unit_metres(self, obj: Object) -> float:
        return metres_per_uv(obj)

    def projection(self, b: Builder, *, displaced: bool) -> FlatProjection:
        return UVProjection(b)

    def points(self, group: TileGroup, triangles: Triangles, name: str) -> Array:
        layer = next((layer for layer in triangles.mesh.uv_layers if layer.active_render), None)
        if layer is None:
            raise SeamlessError(f"{name} has lost the UV map that its material follows: unwrap it")
        return triangles.uvs(layer) @ (1, 1j)


class UVProjection(FlatProjection):
    def __init__(self, b: Builder) -> None:
        self.point = self.place = b.node("TexCoord")["UV"]

    def normal(self, encoded: Socket, strength: Socket) -> Socket:
        return encoded.builder.node("NormalMap", {"Color": encoded, "Strength": strength}, space="TANGENT")[0]

    def tilted(self, normal: Socket, slope: Socket) -> Socket:
        # Only a Bump node knows how UVs stretch. The first normalises, so the second's rise shrinks alike.
        b, (along_u, along_v, _) = normal.builder, slope.split()
        u, v = self.point.dot((1, 0, 0)), self.point.dot((0, 1, 0))
        half = b.node("Bump", {"Height": u, "Distance": along_u, "Normal": normal})[0]
        return b.node("Bump", {"Height": v, "Distance": along_v * half.dot(normal), "Normal": half})[0]
