"""Where a surface point lies on the flat texture, and how the texture's normals stand on the surface."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from ...core.box import BIAS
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


class FlatProjection(Projection):
    """One whose `point`, times the group's Scale, is in widths of a cell."""

    @abstractmethod
    def tilted(self, normal: Socket, slope: Socket) -> Socket:
        """What a Bump node makes of `normal`, where the height rises `slope` metres in a unit of `point`."""


class UVProjection(FlatProjection):
    def __init__(self, b: Builder) -> None:
        self.point = b.node("TexCoord")["UV"]

    def normal(self, encoded: Socket, strength: Socket) -> Socket:
        return encoded.builder.node("NormalMap", {"Color": encoded, "Strength": strength}, space="TANGENT")[0]

    def tilted(self, normal: Socket, slope: Socket) -> Socket:
        # Only a Bump node knows how UVs stretch. The first normalises, so the second's rise shrinks alike.
        b, (along_u, along_v, _) = normal.builder, slope.split()
        u, v = self.point.dot((1, 0, 0)), self.point.dot((0, 1, 0))
        half = b.node("Bump", {"Height": u, "Distance": along_u, "Normal": normal})[0]
        return b.node("Bump", {"Height": v, "Distance": along_v * half.dot(normal), "Normal": half})[0]


class BoxProjection(FlatProjection):
    """`core.box` in nodes. With `displaced`, the `FACING` attribute decides the axis where it exists."""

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
        self.point = b.vector(geometry["Position"].dot(self._right), geometry["Position"].dot(self._up))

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
