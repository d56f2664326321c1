"""Where the artist has put the tiled plane: its scale, rotation and offset. The shader does the same."""

from __future__ import annotations

import cmath
from dataclasses import dataclass

import numpy as np

from ..numerics.hashing import white_noise
from ..pixels import Array

COPY_KINDS, COPY_SHIFTS = 4096, 64
"""How many seeds copies draw from, and at how many places along a cell's width they start."""


@dataclass(frozen=True)
class Placement:
    """Points are complex numbers, in the mapping's unit."""

    scale: float
    """Cells across one unit."""
    rotation: float = 0.0
    """Of the picture, in radians counter-clockwise about the origin."""
    offset: complex = 0
    """By which the picture is then moved."""
    aspect: float = 1.0
    """A cell's width over its height."""
    shift: float = 0.0
    """Along the rows, in cells."""

    def in_cells(self, points: Array) -> Array:
        """As (..., 2)."""
        places = (points - self.offset) * cmath.rect(self.scale, -self.rotation)
        return np.stack([places.real + self.shift, places.imag * self.aspect], axis=-1)


def copy_number(name: str) -> int:
    """What an object of this name draws from its Object Info node's Random, which is a hash of the name."""
    key = 0
    for byte in name.encode():
        key = (key * 37 + byte) % 2**32
    # The hash of two words starts 4 below that of three, which White Noise has.
    words = (np.array([key, 0, 0], np.uint32) - np.uint32(4)).view(np.float32)
    return int(white_noise(words[:1], words[1:2], words[2:])[0] * np.float32(COPY_KINDS))
