"""Midpoint displacement by squares and diamonds (Yamada 2.3.4 and 2.3.6; Hashimoto and Shimohara 6).

A lattice is (tiles, rows + 1, columns + 1): its outermost points lie on the border.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..pixels import Array
from ..progress import Progress
from ..symmetry import MAX_CLASSES, PLAIN, SYMMETRY, Corners
from .fractal_sides import Side, opposite, sides
from .ramp import RampOptions


class _Edge(NamedTuple):
    """All the banks of one kind of edge. A bank is a view of two rows: the one inside, and the edge."""

    near: list[Array]
    far: list[Array]
    own_half_turn: bool

    def share(self, points: slice, values: Array) -> None:
        if self.own_half_turn:
            half = len(values) // 2
            values[len(values) - half :] = values[:half][::-1]
        for bank in self.near + self.far:
            bank[1, points] = values


def halvings(options: RampOptions, squares: int) -> int:
    """Returns how often `squares` squares along a cell's short side are halved until none is over a pixel."""
    return max(1, (-(-min(options.cell()) // squares) - 1).bit_length())


def midpoint_fields(
    options: RampOptions,
    squares: int,
    damping: Sequence[float],
    random: np.random.Generator,
    progress: Progress,
) -> Array:
    """Returns fields (tiles, height, width). `damping` has two values a halving: squares, diamonds."""
    width, height = options.cell()
    columns, rows = (round(squares * side / min(width, height)) for side in (width, height))
    levels = list(zip(damping[::2], damping[1::2], strict=True))
    symmetry, corners = options.symmetry, options.corners()
    lattice = _first_lattice(symmetry, corners, (rows, options.cells_across * columns), damping[0], random)
    joint = None
    if options.row_offset():
        # A row's corners fall between the lattice points of the next, so their joint is made beforehand.
        torus = lattice[:1]
        for level in levels:
            torus = subdivide(torus, symmetry, [PLAIN], level, random)
        joint = torus[0, 0, :-1]
        _lay_joint(lattice, joint, options.row_offset())
    for done, level in enumerate(levels):
        progress(4.0 ** (done - len(levels)), "Displacing midpoints")
        lattice = subdivide(lattice, symmetry, corners, level, random)
        if joint is not None:
            _lay_joint(lattice, joint, options.row_offset())
    return _at_pixels(_at_pixels(lattice, height, 1), options.cells_across * width, 2)


def subdivide(
    lattice: Array,
    symmetry: str,
    corners: Sequence[Corners],
    damping: tuple[float, float],
    random: np.random.Generator,
) -> Array:
    """Halves the lattice's step, by the centres of its squares and then of the diamonds between."""
    tiles, rows, columns = lattice.shape
    fine = np.empty((tiles, 2 * rows - 1, 2 * columns - 1), np.float32)
    for old, new in zip(lattice, fine, strict=True):
        new[::2, ::2] = old
        centres = new[1::2, 1::2] = _midpoints(
            old[:-1, :-1] + old[1:, 1:], old[:-1, 1:] + old[1:, :-1], damping[0], random
        )
        new[2:-1:2, 1::2] = _midpoints(
            old[1:-1, :-1] + old[1:-1, 1:], centres[:-1] + centres[1:], damping[1], random
        )
        new[1::2, 2:-1:2] = _midpoints(
            old[:-1, 1:-1] + old[1:, 1:-1], centres[:, :-1] + centres[:, 1:], damping[1], random
        )
    picks = 3 if SYMMETRY[symmetry].is_domino else 2
    for edge in _edges(fine, symmetry, corners):
        across = _mean_of_some(edge.near, picks, random) + _mean_of_some(edge.far, picks, random)
        line = edge.near[0][1]
        edge.share(slice(1, None, 2), _midpoints(line[:-1:2] + line[2::2], across, damping[1], random))
    return fine


def _noise(shape: tuple[int, ...], size: float, random: np.random.Generator) -> Array:
    return (random.random(shape, np.float32) - np.float32(0.5)) * np.float32(2 * size)


def _midpoints(one: Array, other: Array, damping: float, random: np.random.Generator) -> Array:
    """Displaces midpoints by equations 2.11 to 2.14, given the sum of each diagonal's ends."""
    chosen = np.where(random.integers(2, size=one.shape, dtype=bool), one, other)
    return chosen / 2 + _noise(one.shape, damping, random)


def _mean_of_some(banks: list[Array], picks: int, random: np.random.Generator) -> Array:
    """Returns one bank's half of the four- or six-point mean. A mean of all would smooth the border."""
    centres = np.array([bank[0, 1::2] for bank in banks])
    return np.asarray(random.permuted(centres, axis=0)[:picks].mean(axis=0))


def _edges(lattice: Array, symmetry: str, corners: Sequence[Corners]) -> list[_Edge]:
    banks: dict[Side, list[Array]] = defaultdict(list)
    for tile, classes in zip(lattice, corners, strict=True):
        for turn, cell, side in sides(symmetry, classes):
            rows = np.rot90(tile, -turn)[-2:]
            step = len(tile) - 1 if SYMMETRY[symmetry].is_domino else rows.shape[1] - 1
            banks[side].append(rows[:, cell * step : (cell + 1) * step + 1])
    return [
        _Edge(near, [bank[:, ::-1] for bank in banks[other]], side == other)
        for side, near in banks.items()
        if side <= (other := opposite(side, symmetry))
    ]


def _first_lattice(
    symmetry: str,
    corners: Sequence[Corners],
    squares: tuple[int, int],
    damping: float,
    random: np.random.Generator,
) -> Array:
    lattice = _noise((len(corners), squares[0] + 1, squares[1] + 1), damping, random)
    at_corners = _noise((MAX_CLASSES,), damping, random)
    for tile, classes in zip(lattice, corners, strict=True):
        for turn, cell, side in sides(symmetry, classes):
            np.rot90(tile, -turn)[-1, cell * squares[0]] = at_corners[side.start]
    for edge in _edges(lattice, symmetry, corners):
        edge.share(slice(1, -1), edge.near[0][1, 1:-1].copy())
    return lattice


def _lay_joint(lattice: Array, joint: Array, offset: float) -> None:
    places, known = np.linspace(0, 1, lattice.shape[2]), np.arange(len(joint)) / len(joint)
    lattice[:, -1] = np.interp(places, known, joint, period=1)
    lattice[:, 0] = np.interp(places - offset, known, joint, period=1)


def _at_pixels(lattice: Array, pixels: int, axis: int) -> Array:
    """Reads the lattice at pixel centres, the first of which lies half a pixel inside the border."""
    places = (np.arange(pixels) + 0.5) * (lattice.shape[axis] - 1) / pixels
    before = places.astype(np.intp)
    share = (places - before).astype(np.float32).reshape(-1, *[1] * (2 - axis))
    return np.asarray(lattice.take(before, axis) * (1 - share) + lattice.take(before + 1, axis) * share)
