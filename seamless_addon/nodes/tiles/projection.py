"""Where a surface point lies on the flat texture, and how the texture's normals stand on the surface."""

from __future__ import annotations

from abc import ABC, abstractmethod

from ..builder import Socket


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

    place: Socket
    """In the units of `point`, and with no jump from one face to the next."""

    @abstractmethod
    def tilted(self, normal: Socket, slope: Socket) -> Socket:
        """What a Bump node makes of `normal`, where the height rises `slope` metres in a unit of `point`."""
