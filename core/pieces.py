"""Which piece each point of a cell lies in, for sets whose tile is chosen piece by piece.

All tiles of such a set have the same joints, and agree in the middle of them. A piece is known by its anchor:
where its centre lies on the endless plane. One that crosses a border has the same anchor in both cells.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .errors import SeamlessError
from .pixels import Array

STEPS = 64
"""Anchors are whole numbers, so many to a cell."""

ZERO = 96
"""What is stored for an anchor at the cell's left or bottom border."""


@dataclass(frozen=True, eq=False)
class Pieces:
    anchors: Array
    """uint8 (height, width, 2), top row first, over one cell at any resolution: x, and y upwards."""

    def __post_init__(self) -> None:
        image = self.anchors
        if (
            not isinstance(image, np.ndarray)
            or image.dtype != np.uint8
            or image.shape[2:] != (2,)
            or not image.size
        ):
            raise SeamlessError("the picture of the pieces must be in colour, with 8 bits a channel")

    @classmethod
    def of(cls, labels: Array, centres: Array) -> Pieces:
        """Encodes tileable `labels`. Their `centres` (pieces, 2) run from 0 to 1, right and down."""
        height, width = labels.shape
        own = np.stack([centres[:, 0], 1 - centres[:, 1]], axis=1) % 1
        points = (np.arange(width) + 0.5) / width, 1 - (np.arange(height)[:, None] + 0.5) / height
        channels = [
            np.floor(centre * STEPS)[labels] + np.rint(at - centre[labels]) * STEPS + ZERO
            for at, centre in zip(points, own.T, strict=True)
        ]
        return cls(np.stack(channels, axis=-1).astype(np.uint8))

    @classmethod
    def from_picture(cls, picture: Array) -> Pieces:
        """Reads the anchors from the red and green of a picture."""
        return cls(np.ascontiguousarray(picture[..., : 2 if picture.shape[2] > 2 else 0]))

    def picture(self) -> Array:
        return np.pad(self.anchors, ((0, 0), (0, 0), (0, 1)))

    def at(self, positions: Array) -> Array:
        """Returns the anchors (..., 2), from the cell's corner, at `positions` (..., 2) in 0..1."""
        height, width = self.anchors.shape[:2]
        column = np.clip((positions[..., 0] * width).astype(np.intp), 0, width - 1)
        row = np.clip((positions[..., 1] * height).astype(np.intp), 0, height - 1)
        return self.anchors[height - 1 - row, column].astype(np.intp) - ZERO

    def parts(self, size: tuple[int, int] | None = None) -> tuple[Array, Array]:
        """Returns a label for each pixel of a cell of this (width, height), and each label's anchor."""
        codes = self.anchors[..., 0].astype(np.intp) * 256 + self.anchors[..., 1]
        used = np.bincount(codes.reshape(-1)) > 0
        numbers = (np.cumsum(used) - 1).astype(np.int32)[codes]
        for axis, new in zip((1, 0), size or (), strict=False):
            numbers = numbers.take(((np.arange(new) + 0.5) * numbers.shape[axis] / new).astype(np.intp), axis)
        return numbers, np.stack(np.divmod(np.flatnonzero(used), 256), axis=1) - ZERO

    def crossing(self, size: tuple[int, int]) -> Array:
        """Marks the pixels (height, width) of the pieces that touch the cell's border."""
        numbers, anchors = self.parts(size)
        touching = np.zeros(len(anchors), bool)
        touching[numbers[[0, -1]]] = touching[numbers[:, [0, -1]]] = True
        return touching[numbers]
