"""Which tile lies in which cell, at which turn. `seamless_addon.nodes` does the same with stock nodes.

Cell (0, 0) is at the bottom left, and rows count upwards, as UV coordinates do. All chance comes from
`white_noise` at (column, row) plus a fraction that tells its uses apart, with the seed as third coordinate.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..numerics.hashing import white_noise
from ..pieces import STEPS
from ..pixels import Array
from ..symmetry import Joining

CELL_KEY, CORNER_KEY, BLOCK_KEY = 0.5, 0.25, 0.75
"""Added to whole coordinates before hashing. None is 0, since 0.0 and -0.0 hash differently."""

SEED_PERIOD = 1 << 23
"""Seeds wrap here, within the whole numbers that a shader's floats hold exactly."""

BELOW_ONE = 1 - 2.0**-20
"""White noise can be exactly 1. Scaled by this, floor(noise x n) stays under n."""

TABLE_WIDTH = 240
"""Entries in a row of `fitting_table`: it has many divisors, so the fitting tiles get even chances."""

Period = tuple[int, int] | None
"""The columns and rows after which the choices repeat, for an image that is to join itself."""


class Choice(NamedTuple):
    """Whole-number arrays, one entry for each cell."""

    tile: Array
    turn: Array
    part: Array
    """0, but for the right half of a domino tile (before it is turned), which is 1."""


def draw(noise: Array, count: int) -> Array:
    """A whole number below `count` from white noise, in the shader's float32 arithmetic."""
    return (noise * np.float32(count * BELOW_ONE)).astype(np.intp)


def fitting_table(joining: Joining) -> Array:
    """Picks that fit a cell, for sets with classes. A pick is tile x number of turns + index of the turn.

    The row is the corners' classes read as one number in base `classes`, the bottom left first.
    """
    turns = joining.turns
    rows = []
    for fits in joining.fitting.values():
        picks = np.array([tile * len(turns) + turns.index(turn) for tile, turn in fits])
        rows.append(picks[np.arange(TABLE_WIDTH) * len(picks) // TABLE_WIDTH])
    return np.array(rows)


def pick(joining: Joining, noise: Array, corner_noise: list[Array]) -> Choice:
    """The choice for cells with the given noise of their own and, for sets with classes, at their corners."""
    turns = np.array(joining.turns)
    if joining.classes == 1:
        picks = draw(noise, len(joining.corners) * len(turns))
    else:
        row = np.zeros(noise.shape, np.intp)
        for corner in corner_noise:
            row = row * joining.classes + draw(corner, joining.classes)
        picks = fitting_table(joining)[row, draw(noise, TABLE_WIDTH)]
    return Choice(picks // len(turns), turns[picks % len(turns)], np.zeros_like(picks))


def choose(joining: Joining, columns: ArrayLike, rows: ArrayLike, seed: int, period: Period = None) -> Choice:
    """The choice for cells of the endless grid.

    Cell (column, row) starts at x = column + row x `joining.offset`, y = row.
    """
    x, y = np.broadcast_arrays(np.asarray(columns, np.intp), np.asarray(rows, np.intp))
    seed %= SEED_PERIOD
    if joining.symmetry == "domino":
        return _choose_dominoes(joining, x, y, seed, period)
    corners = ((0, 0), (1, 0), (1, 1), (0, 1)) if joining.classes > 1 else ()
    corner_noise = [_noise(x + dx, y + dy, CORNER_KEY, seed, period) for dx, dy in corners]
    return pick(joining, _noise(x, y, CELL_KEY, seed, period), corner_noise)


def choose_pieces(tiles: int, cells: Array, anchors: Array, seed: int, period: Period = None) -> Choice:
    """The choice for the pieces that have these `anchors` (..., 2) in these `cells` (..., 2)."""
    x, y = np.moveaxis(cells * STEPS + anchors, -1, 0)
    steps = period and (period[0] * STEPS, period[1] * STEPS)
    tile = draw(_noise(x, y, CELL_KEY, seed % SEED_PERIOD, steps), tiles)
    return Choice(tile, np.zeros_like(tile), np.zeros_like(tile))


def _noise(x: Array, y: Array, key: float, seed: int, period: Period) -> Array:
    if period:
        x, y = x % period[0], y % period[1]
    return white_noise(x + key, y + key, seed)


def _choose_dominoes(joining: Joining, x: Array, y: Array, seed: int, period: Period) -> Choice:
    # `second` marks the right cell of a lying domino and the upper cell of a standing one.
    if joining.arrangement == "herringbone":
        step = (x - y) % 4
        standing, second = step // 2, ((step == 1) | (step == 2)).astype(np.intp)
    else:
        # Blocks of 2 x 2 cells hold two dominoes each. Random courses of blocks also slide by a cell.
        course = y // 2
        if joining.arrangement == "basket":
            along = x
            standing = (along // 2 + course) % 2
        else:
            along = x + draw(white_noise(CORNER_KEY, course + BLOCK_KEY, seed), 2)
            blocks = period and (period[0] // 2, period[1] // 2)
            standing = draw(_noise(along // 2, course, BLOCK_KEY, seed, blocks), 2)
        second = np.where(standing, y, along) % 2
    noise = _noise(x - second * (1 - standing), y - second * standing, CELL_KEY, seed, period)
    picks = draw(noise, 2 * len(joining.corners))
    about = picks % 2
    return Choice(picks // 2, standing + 2 * about, second ^ about)
