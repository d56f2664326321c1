"""`core.mapping.box` in nodes, along the world's axes or the object's."""

from __future__ import annotations

from ....core.mapping.box import BIAS
from ..builder import Builder, Socket
from .projection import FlatProjection, bump_sign, bumped, leaning

FACING = "seamless_facing"
"""A face attribute: the object-space normal before displacement."""

_AXES = ((1, 0, 0), (0, 1, 0), (0, 0, 1))


class BoxProjection(FlatProjection):
    """With `displaced`, `FACING` decides the axis where it exists. `metres` is the length of a scene unit."""

    def __init__(self, b: Builder, *, displaced: bool, metres: float, on_object: bool) -> None:
        geometry = b.node("NewGeometry")
        self._smooth, self._flat, self._metres = geometry["Normal"], geometry["True Normal"], metres
        # Blender turns normals to the viewer. Undone, a face shows one texture on both its sides.
        self._side = bump_sign(b).named("Side")
        facing, place = self._flat * self._side, geometry["Position"]
        if displaced:
            facing = _stored_facing(b, facing)
        if on_object:
            scaled = [_transformed(b, axis, "OBJECT", "WORLD") for axis in _AXES]
            axes = [axis.normalized() for axis in scaled]
            place = b.node("TexCoord")["Object"] * b.vector(*(axis.length() for axis in scaled))
            facing = b.vector(*(facing.dot(axis) for axis in axes))
        x, y, z = (abs(facing) * BIAS).split()
        on_z = (z > b.math("MAXIMUM", x, y)).named("Along Z")
        off_x = (b.math("MAXIMUM", y, z) > x).named("Not along X")
        self._up = b.vector(0, on_z, 1 - on_z).named("Up")
        # Right is up x facing, of which only the part along one axis is kept.
        right = b.math("CROSS_PRODUCT", self._up, facing) * b.vector(off_x, 1 - off_x)
        self._right = right.normalized().named("Right")
        self.place = place * metres
        self.point = b.vector(self.place.dot(self._right), self.place.dot(self._up))
        if on_object:
            self._right = axes[0].times_plus(self._right.dot(_AXES[0]), axes[1] * self._right.dot(_AXES[1]))
            self._up = (axes[1] - axes[2]).times_plus(on_z, axes[2])

    def normal(self, encoded: Socket, strength: Socket) -> Socket:
        x, y, z = encoded.times_plus(2, -1).split()
        lean = self._right.times_plus(x, self._up * y)
        lean -= self._smooth * lean.dot(self._smooth)
        return leaning(lean * (strength * self._side), z, strength, self._smooth)

    def tilted(self, normal: Socket, slope: Socket) -> Socket:
        x, y, _ = (slope * (self._side * self._metres)).split()
        return bumped(normal, self._right.times_plus(x, self._up * y), self._flat)


def _transformed(b: Builder, vector: tuple[float, ...], start: str, end: str) -> Socket:
    return b.node("VectorTransform", {0: vector}, vector_type="VECTOR", convert_from=start, convert_to=end)[0]


def _stored_facing(b: Builder, fallback: Socket) -> Socket:
    stored = b.node("Attribute", attribute_name=FACING)["Vector"]
    # Mesa's software driver has matrices of zero just outside a triangle, where EEVEE looks to find the mip.
    # So the normal is transformed by hand, since the node's Normal mode would give NaN there, and a trace
    # of the stored normal, too faint to outweigh `BIAS`, keeps the axis of unrotated objects.
    axes = (_transformed(b, axis, "WORLD", "OBJECT") for axis in _AXES)
    world = stored.times_plus(1e-3, b.vector(*(stored.dot(axis) for axis in axes)).normalized())
    return (stored.length() < 0.01).named("Not stored").times_plus(fallback, world)
