"""Gives the placement its live inputs. Cycles folds away those that are at their defaults."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ....core.layout.choice import SEED_PERIOD
from ....core.limits import MAX_SCALE, MIN_SCALE
from ....core.mapping.placement import COPY_KINDS, Placement, placed
from ..builder import Builder, Socket
from .atlas import SLOPE

LATER_INPUTS = ("Size", "Rotation", "Offset", "Vary Copies", "Vector")
"""They stand last, so that scripts which count sockets find the others in their places."""

_MIDDLE = (0.5, 0.5, 0.0)


def seed_inputs(b: Builder, seed: int, *, vary_copies: bool) -> tuple[Socket, Socket]:
    """Returns the seed of an object or instance, and its number among copies, which is 0 unless they vary."""
    chosen = b.input(
        "Seed",
        "Int",
        default_value=seed % SEED_PERIOD,
        min_value=0,
        max_value=SEED_PERIOD - 1,
        description="Another seed lays the tiles another way",
    )
    varies = b.input(
        "Vary Copies",
        "Bool",
        default_value=vary_copies,
        description="Each object and instance gets its own layout",
    )
    with b.frame("Tell copies apart"):
        number = (b.node("ObjectInfo")["Random"] * COPY_KINDS).floor() * varies
        return chosen + number, number


class PlacementNodes:
    """`size` is a cell's width in scene units, and `unit` names the mapping's own."""

    def __init__(self, b: Builder, start: Placement, size: float, unit: str) -> None:
        self._b, self._aspect, length = b, start.aspect, size * start.scale
        limits: dict[str, Any] = {"min_value": MIN_SCALE, "max_value": MAX_SCALE}
        scale = b.input("Scale", default_value=start.scale, description=f"Cells across one {unit}", **limits)
        width = b.input(
            "Size", subtype="DISTANCE", default_value=size, min_value=1e-6, description="A cell's width"
        )
        rotation = b.input(
            "Rotation",
            subtype="ANGLE",
            default_value=start.rotation,
            description="Turns the picture anticlockwise",
        )
        moved = start.offset * length
        offset = b.input(
            "Offset",
            "Vector",
            subtype="TRANSLATION",
            default_value=(moved.real, moved.imag, 0),
            description="Moves the picture to the right and up",
        )
        self.vector = b.input(
            "Vector",
            "Vector",
            hide_value=True,
            description=f"Your own coordinates, in {unit}s, for the mapping's",
        )
        with b.frame("Size, rotation and offset"):
            self.scale = (scale * (size / width)).named("Cells across a unit")
            self._offset, self._rotation = offset * (1 / length), b.vector(0, 0, rotation)
            self.unlinked = (self.vector.length() < 1e-20).named("Vector is not linked")
            self.linked = 1 - self.unlinked

    def or_vector(self, own: Socket) -> Socket:
        """Returns the Vector input where it is linked."""
        return own * self.unlinked + self.vector

    def in_cells(self, point: Socket, copy: Socket) -> Socket:
        return placed(point, self.scale, self._rotation, self._offset, self._aspect, copy)

    def to_plane(self, vector: Socket) -> Socket:
        """Rotates a direction from the mapping's axes to the picture's."""
        return vector.unmapped(angles=self._rotation)

    def turned(self, maps: Mapping[str, Socket]) -> dict[str, Socket]:
        """Returns the maps with normals in the mapping's axes, and the slope in those too, over one of its
        units.
        """
        turned = dict(maps)
        if "normal" in maps:
            middle = self._b.apply("MAPPING", _MIDDLE, 1, self._rotation, 0)
            turned["normal"] = maps["normal"].mapped(1, self._rotation, _MIDDLE - middle)
        if SLOPE in maps:
            turned[SLOPE] = maps[SLOPE].mapped(angles=self._rotation) * self.scale
        return turned
