"""Where a surface point lies on the flat texture, and how the texture's normals stand on the surface."""

from __future__ import annotations

from abc import ABC, abstractmethod

from ..builder import Builder, Socket


class Projection(ABC):
    point: Socket
    """(x, y, anything), in UV units, metres or cells."""

    @abstractmethod
    def normal(self, encoded: Socket, strength: Socket) -> Socket:
        """Returns a normal map's colour as a world-space normal."""

    def bump_distance(self, metres: Socket) -> Socket:
        """Returns the Bump node's Distance for a depth."""
        return metres


class FlatProjection(Projection):
    """One whose `point` is on the endless tiled plane."""

    place: Socket
    """In the units of `point`, and with no jump from one face to the next."""

    @abstractmethod
    def tilted(self, normal: Socket, slope: Socket) -> Socket:
        """Returns what a Bump node makes of `normal`, where the height rises `slope` in a unit of `point`."""


class GradientProjection(FlatProjection):
    """For any coordinates. Bump nodes find which way they grow, however the mesh is bent or mirrored."""

    def __init__(self, point: Socket, place: Socket, local: Socket) -> None:
        """`local` differs from `point` by a constant in each face."""
        b = point.builder
        self.point, self.place, self._smooth = point, place, b.node("NewGeometry")["Normal"]
        self._across, self._up = (gradient(local.dot(axis), self._smooth) for axis in ((1, 0, 0), (0, 1, 0)))

    def normal(self, encoded: Socket, strength: Socket) -> Socket:
        x, y, z = decoded(encoded).split()
        lean = self._across.normalized().times_plus(x, self._up.normalized() * y)
        return leaning(lean * strength, z, strength, self._smooth)

    def tilted(self, normal: Socket, slope: Socket) -> Socket:
        rise = self._across.times_plus(slope.dot((1, 0, 0)), self._up * slope.dot((0, 1, 0)))
        return bumped(normal, rise, self._smooth)

    def bump_distance(self, metres: Socket) -> Socket:
        return metres * bump_sign(metres.builder)


class EitherProjection(FlatProjection):
    """`own` where `flag` is 1, and `other` where it is 0. Cycles drops the one that a constant rules out."""

    def __init__(self, flag: Socket, own: FlatProjection, other: FlatProjection) -> None:
        self._flag, self._own, self._other = flag, own, other
        self.point, self.place = flag.either(own.point, other.point), flag.either(own.place, other.place)

    def normal(self, encoded: Socket, strength: Socket) -> Socket:
        return self._flag.either(self._own.normal(encoded, strength), self._other.normal(encoded, strength))

    def tilted(self, normal: Socket, slope: Socket) -> Socket:
        return self._flag.either(self._own.tilted(normal, slope), self._other.tilted(normal, slope))


def bump_sign(b: Builder) -> Socket:
    """Returns the Bump node's Distance that makes heights rise towards the viewer, on a flipped face too."""
    return b.node("NewGeometry")["Backfacing"].mix(1, -1)


def gradient(value: Socket, smooth: Socket) -> Socket:
    """Returns the gradient of a value along the surface, against which the Bump node tilts the normal
    `smooth`.
    """
    tilted = value.builder.node("Bump", {"Height": value, "Distance": bump_sign(value.builder)})[0]
    return smooth - tilted / smooth.dot(tilted)


def decoded(encoded: Socket) -> Socket:
    """Returns a normal map's colour as a vector."""
    return encoded.mix(-1, 1)


def upright(z: Socket, strength: Socket) -> Socket:
    """Returns a normal's z at a strength.

    As in the Normal Map node, a strength of 0 gives the surface's own normal.
    """
    share = z.builder.min(strength, 1)
    return z * share + (1 - share)


def leaning(lean: Socket, z: Socket, strength: Socket, smooth: Socket) -> Socket:
    """Tilts the normal `smooth` by `lean`, which is at right angles to it."""
    return smooth.times_plus(upright(z, strength), lean).normalized()


def bumped(normal: Socket, rise: Socket, flat: Socket) -> Socket:
    """Bumps as Mikkelsen (2010) does: the gradient is slid along the face's normal until it is at right
    angles to `normal`.
    """
    return flat.times_plus(rise.dot(normal) / flat.dot(normal), normal - rise).normalized()
