"""Places the tiled plane by the artist's scale, rotation and offset, in numpy and in nodes."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..numerics.array_maths import DoubleMaths
from ..numerics.hashing import white_noise
from ..numerics.maths import Operand, V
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
    copy: int = 0
    """This is the object's number among copies, or 0 unless they vary."""

    def in_cells(self, points: Array) -> Array:
        """Runs `placed` in numpy, and returns an array (..., 2)."""
        m, offset = DoubleMaths(), (self.offset.real, self.offset.imag, 0)
        point, scale = m.vector(m.numbers(points.real), m.numbers(points.imag)), m.numbers(self.scale)
        cells = placed(point, scale, (0, 0, self.rotation), offset, self.aspect, m.numbers(self.copy))
        return cells.held[:, :2].reshape(*points.shape, 2)


def placed(point: V, scale: V, angles: Operand, offset: Operand, aspect: float, copy: V) -> V:
    """Returns a point of the mapping in cells. Each `copy` starts at its own place along the rows."""
    cells = point.unmapped(1, angles, offset).mix(0, scale * (1, aspect, 0))
    return (cells + point.maths.vector(copy % COPY_SHIFTS * (1 / COPY_SHIFTS))).named("In cells")


def copy_number(name: str) -> int:
    """Returns what an object of this name draws from its Object Info node's Random, which is a hash of the
    name.
    """
    key = 0
    for byte in name.encode():
        key = (key * 37 + byte) % 2**32
    # The hash of two words starts 4 below that of three, which White Noise has.
    words = (np.array([key, 0, 0], np.uint32) - np.uint32(4)).view(np.float32)
    return int(white_noise(words[:1], words[1:2], words[2:])[0] * np.float32(COPY_KINDS))
