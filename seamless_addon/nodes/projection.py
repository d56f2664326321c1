"""Where a surface point lies on the flat texture, and how the texture's normals stand on the surface."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from ...core.box import BIAS, RIGHT, UP
from .builder import Builder, Socket

FACING = "seamless_facing"
"""A face attribute: the object-space normal before displacement."""


class Projection(ABC):
    point: Socket
    """(x, y, anything), in UV units, metres or cells."""

    @abstractmethod
    def normal(self, encoded: Socket, strength: Socket) -> Socket:
        """A normal map's colour as a world-space normal."""

    def bump_distance(self, metres: Socket) -> Socket:
        """The Bump node's Distance for a depth."""
        return metres


class UVProjection(Projection):
    def __init__(self, b: Builder) -> None:
        self.point = b.node("TexCoord")["UV"]

    def normal(self, encoded: Socket, strength: Socket) -> Socket:
        return encoded.builder.node("NormalMap", {"Color": encoded, "Strength": strength}, space="TANGENT")[0]


class BoxProjection(Projection):
    """`core.box` in nodes. With `displaced`, the `FACING` attribute decides the axis where it exists."""

    def __init__(self, b: Builder, *, displaced: bool) -> None:
        geometry = b.node("NewGeometry")
        self._smooth = geometry["Normal"]
        # Blender turns normals to the viewer. Undone, a face shows one texture on both its sides.
        self._side = geometry["Backfacing"].times_plus(-2, 1).named("Side")
        facing = geometry["True Normal"] * self._side
        if displaced:
            facing = _stored_facing(b, facing)
        x, y, z = (abs(facing) * BIAS).split()
        on_z = (z > b.math("MAXIMUM", x, y)).named("Along Z")
        on_wall = 1 - on_z
        on_y = ((y > x) * on_wall).named("Along Y")
        on_x = (on_wall - on_y).named("Along X")

        def row(table: tuple[tuple[int, int, int], ...]) -> Socket:
            return on_x.times_plus(table[0], on_y.times_plus(table[1], on_z * table[2]))

        self._right = (row(RIGHT) * b.math("SIGN", facing.dot(b.vector(on_x, on_y, on_z)))).named("Right")
        self._up = row(UP).named("Up")
        self.point = b.vector(geometry["Position"].dot(self._right), geometry["Position"].dot(self._up))

    def normal(self, encoded: Socket, strength: Socket) -> Socket:
        x, y, z = encoded.times_plus(2, -1).split()
        lean = self._right.times_plus(x, self._up * y)
        lean -= self._smooth * lean.dot(self._smooth)
        # As in the Normal Map node, a strength of 0 gives the surface's own normal.
        out = (z - 1).times_plus(encoded.builder.math("MINIMUM", strength, 1), 1)
        return lean.times_plus(strength * self._side, self._smooth * out).normalized()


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
