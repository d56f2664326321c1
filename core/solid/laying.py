"""Blocks in space, as a formula: a point -> its cell -> a block and a turn -> the grain there."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..numerics.maths import Value
from .blocks.grains import Blocks
from .blocks.turns import COUNT, SIDE
from .maths import SolidMaths
from .volume import Volume

SLANT = (0.57, 0.41, 1.19)
"""Euler angles. A block's face is a kaleidoscope, so none may lie in a flat side of an object."""

_WAVES = (1.9, 2.3, 2.9)
"""Radians to a block, along the object's axes. They bend the faces, so that no plane at all holds one."""
_BEND = 0.06
"""The amplitude of those waves, in blocks."""
_INSET = 0.9995
"""Keeps a read within its block, whatever the rounding."""
_MIDDLE = 128
"""The byte that stands for the middle of a block, and for the surface of a chip."""
_DEPTH_STEPS = 48
"""Bytes to a cell's width of depth."""


class Grain(NamedTuple):
    centre: Value
    """In cells, from the origin of space: whole numbers."""
    rank: Value
    """From 0 for the largest to 1 for the smallest, if the blocks have ranks."""
    place: Value
    """Where the point lies in the blocks' volumes."""


def in_blocks(m: SolidMaths, point: Value, side: Value) -> Value:
    """Converts a point in metres to units of slanted and bent blocks of that `side`."""
    bend = m.sin(point.times_plus(_WAVES / side, (0.4, 1.5, 2.7)))
    return bend.times_plus(_BEND, point.mapped(1 / side, SLANT, (0.37, 0.21, 0.63)))


def choice(m: SolidMaths, cell: Value) -> tuple[Value, Value]:
    """Returns a cell's block, and its turn as Euler angles. All 24 turns are equally likely.

    With a quarter turn about y, the other two angles give 4 turns, and without one 16. So y takes the first
    digit of the hash in base 6, and x, z and the block take the next.
    """
    digits = m.fract(cell.hashed() * (6, 1, 24))
    angles = m.snap(
        digits.times_plus((math.tau, 0.75 * math.pi, math.tau), (0, -math.pi / 8, 0)), math.pi / 2
    )
    return m.floor(m.fract(digits.dot((0, 0, 4))) * (COUNT - 1e-4)), angles


def grain_at(m: SolidMaths, blocks: Blocks, point: Value) -> Grain:
    """Returns the grain that a point, in units of blocks, lies in."""
    with m.frame("Choose a block and a turn"):
        middle = m.floor(point) + 0.5
        block, angles = choice(m, middle)
        origin = block.times_plus((0, 0, SIDE + 1), SIDE / 2)
        place = (point - middle).mapped(SIDE * _INSET, angles, origin)
    with m.frame("Find the grain, and its centre in space"):
        stored, rank = m.of_cell(_volumes(blocks)["Grains"], place)
        centre = m.floor(middle.times_plus(SIDE, stored.unmapped(1 / 255, angles, _MIDDLE / 255)) + 0.5)
    return Grain(centre.named("Centre"), rank, place)


def depth_at(m: SolidMaths, blocks: Blocks, grain: Grain) -> Value:
    """Returns how deep the point lies in that grain, in cells. Outside all grains it is below 0."""
    return m.between(_volumes(blocks)["Depths"], grain.place).times_plus(
        255 / _DEPTH_STEPS, -_MIDDLE / _DEPTH_STEPS
    )


@lru_cache(maxsize=2)
def _volumes(blocks: Blocks) -> dict[str, Volume]:
    """Returns the blocks as bytes, stacked along z, each `SIDE` + 1 high."""
    grains = (blocks.centres + _MIDDLE).astype(np.uint8)
    if blocks.ranks is not None:
        grains = np.concatenate([grains, blocks.ranks[..., None]], axis=-1)
    stored = {"Grains": np.pad(grains, [(0, 0), (0, 1), (0, 1), (0, 1), (0, 0)], "edge")}
    if blocks.depths is not None:
        steps = np.rint(blocks.depths * _DEPTH_STEPS + _MIDDLE)
        stored["Depths"] = steps.clip(0, 255).astype(np.uint8)[..., None]
    return {name: Volume(name, np.concatenate(list(each), axis=2)) for name, each in stored.items()}
