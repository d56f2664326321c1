"""What blocks hold: for each cell, the grain that it lies in."""

from __future__ import annotations

from dataclasses import dataclass

from ...pixels import Array


@dataclass(frozen=True, eq=False)
class Blocks:
    """Cubes of grains. Any two join at any turns, as all have the same grains on their faces.

    A grain is named by its centre. Placed in space, that is a name which no other grain has, so the shader
    can give each a colour of its own however often its shape returns.
    """

    centres: Array
    """Whole numbers (blocks, SIDE, SIDE, SIDE, 3), from the block's middle. They may lie outside it."""
    ranks: Array | None = None
    """Bytes (blocks, SIDE, SIDE, SIDE), evenly spread from 0 in the largest grains to 255 in the smallest."""
    depths: Array | None = None
    """Where grains lie apart: how deep each point (blocks, SIDE + 1, ...) is in one, in cells."""
