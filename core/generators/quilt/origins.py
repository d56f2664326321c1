"""The stuff that plans are made of: for each pixel, where in the source it comes from.

An origin is 4 x (the source pixel's index, row by row) + the turn at which it lies, or `EMPTY`.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...pixels import Array

EMPTY = -1


class Patch(NamedTuple):
    """A rectangle of the source, by its top left pixel there, and the turn at which it is laid."""

    y: int
    x: int
    turn: int


def blank(height: int, width: int) -> Array:
    return np.full((height, width), EMPTY, np.int32)


def lying(shape: Sequence[int], turn: int) -> tuple[int, int]:
    """The shape in the source of what has `shape` once turned."""
    return (shape[1], shape[0]) if turn % 2 else (shape[0], shape[1])


def rotated(array: Array, turn: int) -> Array:
    """As `np.rot90`, whose checks take longer than the work on a small patch."""
    if turn % 2:
        array = array.swapaxes(0, 1)
    return array[:: (1, -1, -1, 1)[turn % 4], :: (1, 1, -1, -1)[turn % 4]]


def origins_of(patch: Patch, shape: tuple[int, ...], source: tuple[int, int]) -> Array:
    """The origins of a patch of a source of this (height, width). One that crosses its border wraps round."""
    height, width = lying(shape, patch.turn)
    rows = np.arange(patch.y, patch.y + height, dtype=np.int32)[:, None] % source[0] * np.int32(4 * source[1])
    columns = np.arange(patch.x, patch.x + width, dtype=np.int32)[None] % source[1] * 4 + np.int32(patch.turn)
    return rotated(rows, patch.turn) + rotated(columns, patch.turn)


def turned(origins: Array, turn: int) -> Array:
    """Origins with no empty pixel, after `turn` quarter turns."""
    origins = rotated(origins, turn)
    return (origins & ~3) | ((origins + turn) & 3)


def gather(image: Array, origins: Array) -> Array:
    """The source's pixels at `origins`, not turned. Empty pixels get arbitrary values."""
    return np.take(image.reshape(-1, image.shape[2]), origins >> 2, axis=0, mode="clip")
