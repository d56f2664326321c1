"""`core.mapping.box` in nodes, along the world's axes or the object's.

Every sample pays for this, so it chooses and multiplies by Mix nodes: `a.mix(zero, b)` is a x b.
That zero is a link, since Cycles would load a constant anew for each input.
"""

from __future__ import annotations

from ....core.mapping.box import BIAS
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
        self._side = bump_sign(b).named("Side")
        zero = self._zero = self._side - self._side
        seen, place = self._flat, geometry["Position"]
        if displaced:
            seen = _stored_facing(b, seen * self._side) * self._side
        self._axes = []
        if on_object:
            scaled = [_transformed(b, axis, "OBJECT", "WORLD") for axis in _AXES]
            self._axes = [axis.normalized() for axis in scaled]
            place = b.node("TexCoord")["Object"] * b.vector(*(axis.length() for axis in scaled))
            seen = b.vector(*(seen.dot(axis) for axis in self._axes))
        # Y is negated, so that the picture's right is along +X or +Y wherever the greatest is above 0.
        x, y, z = seen.mix(0, (BIAS[0], -BIAS[1], BIAS[2])).channels()
        x_over_y = b.math("COMPARE", y, zero, abs(x))
        level = x_over_y.mix(y, x)
        self._wall = b.math("COMPARE", z, zero, abs(level)).named("Not along Z")
        self._on_x = self._wall.mix(zero, x_over_y).named("Along X")
        self._sign = b.math("SIGN", self._wall.mix(z, level)).named("Right, as seen")
        self.place = place * metres
        x, y, z = self.place.channels()
        right = self._sign.mix(zero, self._side).mix(zero, self._on_x.mix(x, y))
        self.point = b.vector(right, self._wall.mix(y, z), zero)

    def normal(self, encoded: Socket, strength: Socket) -> Socket:
        x, y, z = decoded(encoded).channels()
        lean = self._in_world(x * strength, y * strength)
        return self._smooth.times_plus(upright(z, strength) - lean.dot(self._smooth), lean).normalized()

    def tilted(self, normal: Socket, slope: Socket) -> Socket:
        x, y, _ = (slope * self._metres).channels()
        return bumped(normal, self._in_world(x, y), self._flat)

    def _in_world(self, right: Socket, up: Socket) -> Socket:
        """A step on the picture. It is negated on a face that is seen from behind."""
        zero = self._zero
        right, up = self._sign.mix(zero, right), self._side.mix(zero, up)
        x, sideways = self._on_x.mix(right, zero), self._on_x.mix(zero, right)
        y, z = self._wall.mix(up, sideways), self._wall.mix(zero, up)
        if not self._axes:
            return x.builder.vector(x, y, z)
        return self._axes[0].times_plus(x, self._axes[1].times_plus(y, self._axes[2] * z))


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
