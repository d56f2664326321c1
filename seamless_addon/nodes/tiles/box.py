"""Gives box projection its normal and its position, along the world's axes or the object's."""

from __future__ import annotations

from ....core.mapping.box import BoxSide
from ..builder import Builder, Socket
from .projection import FlatProjection, bump_sign, bumped, decoded, upright

FACING = "seamless_facing"
"""A face attribute: the object-space normal before displacement."""

_AXES = ((1, 0, 0), (0, 1, 0), (0, 0, 1))


class BoxProjection(FlatProjection):
    """With `displaced`, `FACING` decides the axis where it exists. `metres` is the length of a scene unit."""

    def __init__(self, b: Builder, *, displaced: bool, metres: float, on_object: bool) -> None:
        geometry = b.node("NewGeometry")
        self._smooth, self._flat, self._metres = geometry["Normal"], geometry["True Normal"], metres
        # Blender turns normals to the viewer. Undone, a face shows one texture on both its sides.
        side = bump_sign(b).named("Side")
        seen, place = self._flat, geometry["Position"]
        if displaced:
            seen = _stored_facing(b, seen * side) * side
        self._axes = []
        if on_object:
            scaled = [_transformed(b, axis, "OBJECT", "WORLD") for axis in _AXES]
            self._axes = [axis.normalized() for axis in scaled]
            place = b.node("TexCoord")["Object"] * b.vector(*(axis.length() for axis in scaled))
            seen = b.vector(*(seen.dot(axis) for axis in self._axes))
        self._box, self.place = BoxSide(seen, side), place * metres
        self.point = self._box.projected(self.place)

    def normal(self, encoded: Socket, strength: Socket) -> Socket:
        x, y, z = decoded(encoded).split()
        lean = self._in_world(x * strength, y * strength)
        return self._smooth.times_plus(upright(z, strength) - lean.dot(self._smooth), lean).normalized()

    def tilted(self, normal: Socket, slope: Socket) -> Socket:
        x, y, _ = (slope * self._metres).split()
        return bumped(normal, self._in_world(x, y), self._flat)

    def _in_world(self, right: Socket, up: Socket) -> Socket:
        x, y, z = self._box.in_space(right, up)
        if not self._axes:
            return x.builder.vector(x, y, z)
        return self._axes[0].times_plus(x, self._axes[1].times_plus(y, self._axes[2] * z))


def _transformed(b: Builder, vector: tuple[float, ...], start: str, end: str) -> Socket:
    return b.node("VectorTransform", {0: vector}, vector_type="VECTOR", convert_from=start, convert_to=end)[0]


def _stored_facing(b: Builder, fallback: Socket) -> Socket:
    stored = b.node("Attribute", attribute_name=FACING)["Vector"]
    # Mesa's software driver has matrices of zero just outside a triangle, where EEVEE looks to find the mip.
    # So the normal is transformed by hand, since the node's Normal mode would give NaN there, and a trace
    # of the stored normal, too faint to outweigh the axes' bias, keeps the axis of unrotated objects.
    axes = (_transformed(b, axis, "WORLD", "OBJECT") for axis in _AXES)
    world = stored.times_plus(1e-3, b.vector(*(stored.dot(axis) for axis in axes)).normalized())
    return (stored.length() < 0.01).named("Not stored").times_plus(fallback, world)
