"""Smooth noise of one scale that joins: random displacements on a lattice, each spread by a round bump.

A displacement whose bump reaches the border belongs to that edge or corner, and every tile that may touch
it holds it too. The field runs on through the border with all its slopes, and is as lively there as inside.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator

import numpy as np

from ..pixels import Array
from .fractal_sides import Side, facings, opposite, sides
from .ramp import RampOptions

_SHARED = 2
"""Rows of displacements on each bank of an edge that reach across it."""
_REACH = _SHARED + 0.5
_FEWEST = 2 * _SHARED + 2
_BLOCK = 64

POINTS_PER_FEATURE = 4
"""Lattice points from one hill to the next, roughly."""


def smooth_noise(
    options: RampOptions,
    cell: tuple[int, int],
    points: float,
    random: np.random.Generator,
    *,
    vectors: bool = False,
) -> Iterator[Array]:
    """Yields each tile's field (height, width), of variance 1, with `points` along a cell's short side.

    `cell` is the width and height at which to draw a cell: a draft shows the same field in fewer pixels.
    With `vectors` it is (2, height, width): x and y of a vector that turns with its tile.
    """
    width, height = options.cell()
    columns, rows = (
        int(np.clip(round(points * side / min(width, height)), _FEWEST, side)) for side in (width, height)
    )
    across, shift = options.cells_across, round(options.row_offset() * cell[0])
    spread_x, spread_y = _spreader(across * columns, across * cell[0]), _spreader(rows, cell[1])

    def spread(lattice: Array) -> Array:
        wide = np.ascontiguousarray(spread_x(np.ascontiguousarray(lattice.T, np.float32)).T)
        if shift:
            wide[: 2 * _SHARED] = np.roll(wide[: 2 * _SHARED], shift, axis=1)
        return spread_y(wide)

    for lattice in _lattices(options, columns, rows, random, vectors):
        yield np.stack([spread(lattice.real), spread(lattice.imag)]) if vectors else spread(lattice)


def _lattices(
    options: RampOptions, columns: int, rows: int, random: np.random.Generator, vectors: bool
) -> Iterator[Array]:
    """Yields each tile's displacements, with a margin of its neighbours'. A vector is a complex number."""
    symmetry, kinds = options.symmetry, facings(options.symmetry)

    def draw(*shape: int) -> Array:
        values = random.standard_normal((*shape, 1 + vectors), np.float32)
        return (values.view(np.complex64) if vectors else values)[..., 0]

    def turned(values: Array, turn: int) -> Array:
        return np.rot90(values, turn) * (1j**turn if vectors else 1)

    def quadrant() -> Array:
        # Copies that meet at a pivot add up in step, and would raise a pimple there.
        block = draw(_SHARED, _SHARED)
        block[-1, 0] *= kinds / 4
        return block

    def bank(side: Side, length: int) -> Array:
        if side not in banks:
            banks[side] = draw(_SHARED, length)
            if side == opposite(side, symmetry):
                banks[side][-1, (length - 1) // 2 : length // 2 + 1] *= np.sqrt(0.5)
        return banks[side]

    banks: dict[Side, Array] = {}
    quadrants: dict[tuple[int, int], Array] = defaultdict(quadrant)
    band = 2 * _SHARED
    for corners in options.corners():
        lattice = draw(rows + band, options.cells_across * columns + band)
        for turn, cell, side in sides(symmetry, corners):
            step = rows if turn % 2 else columns
            first, second, third, fourth = (
                turned(quadrants[(turn + each) % kinds, side.start], each) for each in range(4)
            )
            inner, outer = bank(side, step - band), turned(bank(opposite(side, symmetry), step - band), 2)
            strip = np.block([[second, first, inner], [third, fourth, outer]])
            place = np.rot90(lattice, -turn)[-band:, cell * step : (cell + 1) * step]
            place[:] = strip * (1j**turn if vectors else 1)
        yield lattice


def _spreader(points: int, pixels: int) -> Callable[[Array], Array]:
    """Takes rows of displacements, margins included, to rows of pixels."""
    places = (np.arange(pixels) + 0.5) * points / pixels + _SHARED - 0.5
    blocks = []
    for start in range(0, pixels, _BLOCK):
        here = places[start : start + _BLOCK, None]
        first, end = int(here[0, 0] - _REACH + 1), min(int(here[-1, 0] + _REACH) + 1, points + 2 * _SHARED)
        weights = np.maximum(0, 1 - ((here - np.arange(first, end)) / _REACH) ** 2) ** 4
        weights /= np.linalg.norm(weights, axis=1, keepdims=True)
        blocks.append((start, slice(first, end), weights.astype(np.float32)))

    def spread(values: Array) -> Array:
        result = np.empty((pixels, values.shape[1]), np.float32)
        for start, reached, weights in blocks:
            np.matmul(weights, values[reached], out=result[start : start + _BLOCK])
        return result

    return spread
