"""The 24 turns of a cube, on the points of a block. Points run from 0 to `SIDE`, and cells lie between."""

from __future__ import annotations

import itertools

import numpy as np

from ...pixels import Array

SIDE = 80
"""Cells along a block's side."""
COUNT = 3
"""Blocks of one stone."""

_SIGNED = (
    np.eye(3, dtype=np.int64)[list(order)] * signs
    for order in itertools.permutations(range(3))
    for signs in itertools.product((1, -1), repeat=3)
)
TURNS = np.array([turn for turn in _SIGNED if np.linalg.det(turn) > 0])
"""Matrices (24, 3, 3). The first turns nothing."""

_NEIGHBOURS = np.array(list(itertools.product((0, -SIDE, SIDE), repeat=3)))


def copies(point: Array, reach: float) -> tuple[Array, Array]:
    """Returns where a point lies when its block and the 26 around take every turn, and the turns.

    Only those are given that come within `reach` of the block.
    """
    places = (TURNS @ (point - SIDE // 2))[:, None] + _NEIGHBOURS
    near = (np.abs(places) <= SIDE // 2 + reach).all(axis=2)
    return places[near] + SIDE // 2, TURNS[np.nonzero(near)[0]]


def from_faces(points: Array) -> Array:
    """Returns how far points (..., 3) of a block are from its nearest face."""
    return SIDE // 2 - np.abs(points - SIDE // 2).max(axis=-1)


def random_turn(rng: np.random.Generator) -> Array:
    """Draws a uniformly random rotation (3, 3), or its mirror image."""
    first, second = rng.normal(size=(2, 3))
    first /= np.linalg.norm(first)
    second -= first * (first @ second)
    second /= np.linalg.norm(second)
    return np.array(
        [first, second, first[[1, 2, 0]] * second[[2, 0, 1]] - first[[2, 0, 1]] * second[[1, 2, 0]]]
    )
