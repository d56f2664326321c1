"""The rule that chooses each cell's tile and rotation. It runs as numpy, and builds the shader's nodes.

Cell (0, 0) is at the bottom left, and rows count upwards, as UV coordinates do. All randomness is White Noise
at (column, row) plus a fraction that tells its uses apart, with the seed as the third coordinate.

Every sample of a render pays for these formulas, so they are arranged to take few nodes.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Generic, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..numerics.array_maths import ArrayMaths
from ..numerics.maths import Maths, Operand, V, Value
from ..pieces import STEPS, ZERO
from ..pixels import Array
from ..symmetry import Joining

CELL_KEY, CORNER_KEY, BLOCK_KEY = 0.5, 0.25, 0.75
"""These are added to whole coordinates before hashing. None is 0, since 0.0 and -0.0 hash differently."""

SEED_PERIOD = 1 << 23
"""Seeds wrap here, within the whole numbers that a shader's floats hold exactly."""

QUARTER = math.pi / 2

_BELOW_ONE = 1 - 2.0**-20
"""White Noise can be exactly 1. Scaled by this, floor(noise x n) stays under n."""

_BELOW_HALF = 0.5 + 7 * 2.0**-24
"""This is the greatest noise for which floor(noise x 2 x `_BELOW_ONE`) is 0."""

_TABLE_WIDTH = 240
"""A row of the table of fitting tiles has a length with many divisors, so that they are equally likely."""

Period = tuple[int, int] | None
"""The columns and rows after which the choices repeat, for an image that is to be tileable."""

Slots = tuple[int, int]
"""The columns and rows in which an atlas holds the tiles."""


class TilePick(NamedTuple, Generic[V]):
    """A cell's tile as the values of a formula. A field is None if the set has no use for it."""

    slot: V
    """The tile lies at this (column, row, 0) of the atlas."""
    angle: V | None = None
    """The tile is rotated counter-clockwise by this, in radians."""
    part: V | None = None
    """It is 1 in the right half of a domino tile, before that is rotated, and 0 in the left half."""


class Choice(NamedTuple):
    """A `TilePick` as arrays of whole numbers, with one entry for each cell. `turn` counts quarter turns."""

    tile: Array
    turn: Array
    part: Array

    @classmethod
    def of(cls, pick: TilePick[Value], shape: tuple[int, ...]) -> Choice:
        """Converts a pick that was made in numpy, for slots in a single row."""
        values = pick.slot, pick.angle and pick.angle / QUARTER % 4, pick.part
        arrays = (np.rint(each.held[:, 0]).reshape(shape) if each else np.zeros(shape) for each in values)
        return cls(*(each.astype(np.intp) for each in arrays))


def draw(noise: V, count: int) -> V:
    """Returns a whole number below `count`, from noise between 0 and 1."""
    return noise > _BELOW_HALF if count == 2 else (noise * (count * _BELOW_ONE)).floor()


def slot_of(tile: V, slots: Slots) -> V:
    """Returns the (column, row, 0) of a tile in the atlas."""
    columns, rows = slots
    if rows == 1:
        return tile.maths.vector(tile)
    row = tile.times_plus(1 / columns, 0.5 / columns).floor()
    return tile.maths.vector(row.times_plus(-columns, tile), row).named("Slot")


def pick_on_grid(joining: Joining, slots: Slots, cell: V, seed: V, period: Period = None) -> TilePick[V]:
    """Picks the tile of a cell of the endless grid. `cell` is (column, row, 0), in whole numbers."""
    m: Maths[V] = cell.maths
    if joining.rule.is_domino:
        return _pick_domino(joining, slots, cell, seed, period)

    def key(shift: float) -> V:
        # Mixing from n to n + 1 adds n, and exactly so for whole numbers and their quarters.
        return cell.mix(m.vector(shift, shift, seed), (shift + 1, shift + 1, 0))

    with m.frame("Hash the cell"):
        noise, corner_noise = _hashed(key(CELL_KEY), period), []
        if joining.classes > 1:
            low, high = key(CORNER_KEY), key(CORNER_KEY + 1)
            keys = low, m.mix(low, high, (1, 0, 0)), high, m.mix(low, high, (0, 1, 0))
            corner_noise = [_hashed(each, period) for each in keys]
    with m.frame("Pick a tile and a rotation"):
        return pick_fitting(joining, slots, noise, corner_noise)


def pick_fitting(joining: Joining, slots: Slots, noise: V, corner_noise: Sequence[V]) -> TilePick[V]:
    """Picks by a cell's own `noise` among the tiles that fit the classes drawn at its corners, if any."""
    m: Maths[V] = noise.maths
    turns, classes = len(joining.turns), joining.classes
    if classes == 1:
        drawn = draw(noise, len(joining.corners) * turns)
        if turns == 1:
            return TilePick(slot_of(drawn, slots))
        return TilePick(slot_of(drawn // turns, slots), drawn % turns * (4 // turns * QUARTER))
    row: Operand = 0.5
    for corner in reversed(corner_noise):  # Each puts its class in front, as a digit of a fraction.
        row = m.mix(row, draw(corner, classes) * (1 / (classes - 1)), 1 - 1 / classes)
    column: Operand = 0.5
    if any(len(fits) > 1 for fits in joining.fitting.values()):
        # This is `draw` and the step to the middle of that entry, in one node.
        steps = float(np.float32(_TABLE_WIDTH * _BELOW_ONE)) - 1
        column = m.stepped(noise, steps, 0.5 / _TABLE_WIDTH, (steps + 0.5) / _TABLE_WIDTH)
    slot, angle = m.look_up(_fitting_table(joining, slots), m.vector(column, row))
    return TilePick(slot.named("Tiles that fit"), angle if turns > 1 else None)


def _fitting_table(joining: Joining, slots: Slots) -> Array:
    """Returns the slots and angles that fit, in a row for each way to class a cell's corners.

    The row's number has those classes as its digits, the bottom left first.
    """
    entries = np.arange(_TABLE_WIDTH)
    rows = [np.array(fits)[entries * len(fits) // _TABLE_WIDTH] for fits in joining.fitting.values()]
    tile, turn = np.moveaxis(np.array(rows), -1, 0)
    return np.dstack([tile % slots[0], tile // slots[0], 0 * tile, QUARTER * turn])


def _pick_domino(joining: Joining, slots: Slots, cell: V, seed: V, period: Period) -> TilePick[V]:
    m: Maths[V] = cell.maths
    with m.frame("Find the domino"):
        # `second` marks the right cell of a lying domino and the upper cell of a standing one.
        x, y, _ = cell.split()
        if joining.arrangement == "herringbone":
            step = (x - y) % 4
            standing, second = step // 2, abs(step - 1.5) < 1
        else:
            # Blocks of 2 x 2 cells hold two dominoes each. Random courses of blocks also slide by a cell.
            course = y // 2
            if joining.arrangement == "basket":
                along = x
                standing = (along // 2 + course) % 2
            else:
                along = x + draw(m.vector(CORNER_KEY, course + BLOCK_KEY, seed).hashed(), 2)
                block = m.vector(along // 2 + BLOCK_KEY, course + BLOCK_KEY, seed)
                standing = draw(_hashed(block, period and (period[0] // 2, period[1] // 2)), 2)
            second = standing.mix(along, y) % 2
        first = cell - m.vector(1 - standing.named("Standing"), standing) * second.named("Second cell")
    with m.frame("Pick a tile and a rotation"):
        drawn = draw(_hashed(first + m.vector(CELL_KEY, CELL_KEY, seed), period), 2 * len(joining.corners))
        about = drawn % 2
        part = m.apply("ABSOLUTE", second - about)
        return TilePick(slot_of(drawn // 2, slots), about.times_plus(2, standing) * QUARTER, part)


def piece_key(cell: V, seed: V) -> V:
    """Returns the part of the hash's key that all pieces of a cell share."""
    return cell.times_plus(STEPS, cell.maths.vector(CELL_KEY - ZERO, CELL_KEY - ZERO, seed))


def pick_piece(tiles: int, slots: Slots, key: V, anchor: V, period: Period = None) -> TilePick[V]:
    """Picks the tile of a piece, from its cell's `piece_key` and its anchor as `Pieces` stores it."""
    noise = _hashed(anchor.times_plus((1, 1, 0), key), period and (period[0] * STEPS, period[1] * STEPS))
    return TilePick(slot_of(draw(noise, tiles).named("Tile"), slots))


def _hashed(key: V, period: Period) -> V:
    return (key.maths.wrap(key, (*period, SEED_PERIOD)) if period else key).hashed()


def choose(joining: Joining, columns: ArrayLike, rows: ArrayLike, seed: int, period: Period = None) -> Choice:
    """Runs `pick_on_grid` in numpy. A cell starts at x = column + row x `joining.offset`, y = row."""
    m, cells = ArrayMaths(), np.stack(np.broadcast_arrays(columns, rows), axis=-1)
    pick = pick_on_grid(
        joining, (len(joining.corners), 1), m.vectors(cells), m.numbers(seed % SEED_PERIOD), period
    )
    return Choice.of(pick, cells.shape[:-1])


def choose_pieces(tiles: int, cells: Array, anchors: Array, seed: int, period: Period = None) -> Choice:
    """Runs `pick_piece` in numpy, for `anchors` (..., 2) that count from the corners of their `cells`."""
    m = ArrayMaths()
    key = piece_key(m.vectors(cells), m.numbers(seed % SEED_PERIOD))
    return Choice.of(
        pick_piece(tiles, (tiles, 1), key, m.vectors(anchors + ZERO), period), anchors.shape[:-1]
    )
