"""Blocks of broken stone: convex chips that lie apart, packed from the largest to the smallest.

First a block that all turns leave unchanged is packed, in endless repetition. The chips that its faces cut
are kept for every block, and each block is then filled with chips of its own.
"""

from __future__ import annotations

import itertools
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...pixels import Array
from .grains import Blocks
from .turns import COUNT, SIDE, TURNS, copies, from_faces, random_turn

_SIEVES = ((11.0, 0.26), (8.0, 0.36), (5.8, 0.5), (4.2, 0.5), (3.0, 0.3))
"""A chip's radius in cells, and the most chips to the volume of its ball."""
_SMALLEST = 0.48
"""Of its radius: the room that a chip needs around its centre. Its neighbours then break off the rest."""
_FACES = 5
"""The number of random faces that are broken off a box to make a chip."""
_BAND = 1.6
"""How far outside a chip its depth is kept."""
_APART = 0.9
"""Half the gap between two copies of a chip: just more than half a cell's diagonal."""
_TRIES = 60  # Random centres for each chip that is wanted.
_BORDERS = 4
"""Packings to choose the border from: the faces have less room for chips than the inside."""
_STRIDES = np.array([SIDE**2, SIDE, 1])
_AROUND = np.array(list(itertools.product((0, -1, 1), repeat=3)))


class _Chip(NamedTuple):
    centre: Array
    steps: Array
    """From the centre to the points (n, 3) in and near it."""
    depths: Array
    radius: float
    """The radius of its class in `_SIEVES`."""


@lru_cache(maxsize=2)
def chip_blocks(seed: int) -> Blocks:
    rng = np.random.default_rng([seed, 2])
    cut = max((_cut_by_faces(rng) for _ in range(_BORDERS)), key=lambda chips: sum(map(_on_faces, chips)))
    border = [
        chip._replace(centre=place, steps=chip.steps @ turn.T)
        for chip in cut
        for place, turn in zip(*copies(chip.centre, np.abs(chip.steps).max()), strict=True)
    ]
    taken = (from_faces(np.indices((SIDE,) * 3).reshape(3, -1).T) == 0).ravel()
    for chip in border:
        taken[_flat(_surroundings(chip))] = True
    chips, owners, depths = list(border), [], []
    shared = np.full((SIDE + 1,) * 3, -_BAND, np.float32), np.zeros((SIDE + 1,) * 3, np.int32)
    _draw(*shared, border, 0, 0)
    for _ in range(COUNT):
        own, depth, owner = _packed(rng, taken.copy(), cut), shared[0].copy(), shared[1].copy()
        _draw(depth, owner, own, len(chips), 1)
        chips += own
        owners.append(_of_cells(depth, owner))
        depths.append(depth)
    centres = np.array([chip.centre - SIDE // 2 for chip in chips], np.int16)
    return Blocks(centres[np.stack(owners)], depths=np.stack(depths))


def _cut_by_faces(rng: np.random.Generator) -> list[_Chip]:
    return list(filter(_on_faces, _packed(rng, np.zeros(SIDE**3, bool), None)))


def _on_faces(chip: _Chip) -> float:
    """Counts the points of the block's faces that a chip covers. One on an axis counts for less."""
    count = ((chip.centre + chip.steps[chip.depths > 0]) % SIDE == 0).sum()
    return float(count * len(np.unique(_flat(chip.centre @ TURNS))) / len(TURNS))


def _flat(points: Array) -> Array:
    return points % SIDE @ _STRIDES


def _surroundings(chip: _Chip) -> Array:
    """Returns the points in a chip, and those that share a cell with one. No other chip may have them."""
    skin = chip.steps[(chip.depths > 0) & (chip.depths < 1.75)]
    return (
        np.concatenate([(skin[:, None] + _AROUND).reshape(-1, 3), chip.steps[chip.depths > 0]]) + chip.centre
    )


def _packed(rng: np.random.Generator, taken: Array, border: list[_Chip] | None) -> list[_Chip]:
    """Packs chips where room is not `taken`. With no `border` yet, each takes the room of 24 copies."""
    chips, shared = [], border is None
    for radius, crowding in _SIEVES:
        reach = int(1.45 * radius + _BAND)
        ball = np.indices((2 * reach + 1,) * 3).reshape(3, -1).T - reach
        lengths = np.linalg.norm(ball, axis=1)
        ball = ball[np.argsort(lengths, kind="stable")[: (lengths <= reach + 0.5).sum()]]
        core = ball[: (lengths <= _SMALLEST * radius).sum()]
        count = crowding * SIDE**3 / (4.19 * radius**3)
        laid = sum(chip.radius == radius for chip in border or ())
        wanted = round(count / 24 + 0.5 if shared else max(count - 24 * laid, count / 2))
        centres = rng.integers(0, SIDE, (_TRIES * wanted, 3))
        for probe in core[:: -max(1, len(core) // 24)]:
            centres = centres[~taken[_flat(centres + probe)]]
        for centre in centres:
            if shared:
                # Near an axis of the turns, a chip and its copies become one, which lies on the axis.
                places = copies(centre, radius)[0]
                near = np.linalg.norm(places - centre, axis=1) < radius
                centre = np.floor(places[near].mean(axis=0)).astype(np.int64)
                gaps = np.linalg.norm(places - centre, axis=1)
                if ((gaps < 1.7 * radius) & ~near).any():
                    continue  # Its copies would cut it into a slab along the block's axes.
            if taken[_flat(centre + core)].any():
                continue
            chip = _broken(rng, centre, radius, ball, taken, shared=shared)
            if (chip.depths > 0).sum() < len(core):
                continue
            around = _surroundings(chip)
            taken[_flat(around @ TURNS if shared else around)] = True
            chips.append(chip)
            if not (wanted := wanted - 1):
                break
    return chips


def _broken(
    rng: np.random.Generator, centre: Array, radius: float, ball: Array, taken: Array, *, shared: bool
) -> _Chip:
    """Makes a convex chip within `ball`, whose points are sorted from its middle outwards."""
    axes, slants = random_turn(rng), rng.normal(size=(_FACES, 3))
    normals = np.concatenate([axes, -axes]) + 0.3 * rng.normal(size=(6, 3))
    normals = np.concatenate([normals, slants])
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    heights = np.concatenate([(1.1, 0.8, 0.55) * 2, [0.85] * _FACES]) * rng.uniform(0.8, 1.15, len(normals))
    heights *= radius
    if shared:
        places, turns = copies(centre, 3 * radius)
        gaps = np.linalg.norm(places - centre, axis=1)
        normals = np.concatenate([normals, (places - centre)[gaps > 0] / gaps[gaps > 0, None]])
        heights = np.concatenate([heights, gaps[gaps > 0] / 2 - _APART])
    points = ball.T.astype(np.float32)
    depths = (heights[:, None].astype(np.float32) - normals.astype(np.float32) @ points).min(axis=0)
    near = depths > -_BAND
    steps, depths = ball[near], depths[near]
    # Its points end with the ball, so a longer spike is broken off as if something lay there.
    blocked = taken[_flat(centre + steps)] | (np.flatnonzero(near) > 0.8 * len(ball))
    while (hit := blocked & (depths > 0)).any():
        step = steps[hit.argmax()]
        length = float(np.sqrt(step @ step))
        depths = np.minimum(depths, length - 0.1 - steps @ (step / length))
    if shared:
        side = 2 * int(ball.max()) + 1
        box = np.full((side,) * 3, -_BAND)
        box[tuple((steps + side // 2).T)] = depths
        for turn in turns[gaps == 0]:
            depths = np.minimum(depths, box[tuple((steps @ turn + side // 2).T)])
    near = depths > -_BAND
    return _Chip(centre, steps[near], depths[near].astype(np.float32), radius)


def _draw(depth: Array, owner: Array, chips: list[_Chip], first: int, margin: int) -> None:
    for number, chip in enumerate(chips, first):
        points = chip.centre + chip.steps
        within = from_faces(points) >= margin
        at, depths = points[within] @ ((SIDE + 1) ** 2, SIDE + 1, 1), chip.depths[within]
        deeper = depths > depth.ravel()[at]
        depth.ravel()[at[deeper]], owner.ravel()[at[deeper]] = depths[deeper], number


def _of_cells(depth: Array, owner: Array) -> Array:
    """Gives each cell the owner of its deepest corner. No cell has corners inside two chips."""
    for _ in range(3):
        later = depth[1:] > depth[:-1]
        depth, owner = (np.moveaxis(np.where(later, each[1:], each[:-1]), 0, -1) for each in (depth, owner))
    return owner
