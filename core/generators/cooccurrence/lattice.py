"""The points of all tiles at one spacing, and which of them are one and the same point.

Endo's tile is a torus (section 2.1). Here every tile has the same band along its border, which wraps as
the symmetry lays the tiles and is unchanged by its turns. So any two tiles meet as the first meets itself.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...pixels import Array
from ...symmetry import SYMMETRY, TURNS
from .sheet import Sheet

RIM = 2
"""Lattice points kept beyond each side of a tile."""


@dataclass(frozen=True)
class Domain:
    symmetry: str
    width: int
    height: int
    tiles: int
    shift: int
    """Pixels by which a row of tiles lies to the right of the row below."""

    def _depth(self, from_corner: Array) -> Array:
        """Returns the shared band's depth. It waves, since a straight inner edge would show."""
        unit = max(2, min(self.width, self.height) / 48)
        return unit * (1.8 + 0.5 * np.sin(from_corner / unit * 0.9) + 0.4 * np.sin(from_corner / unit * 0.37))

    def owners(self, y: Array, x: Array, least: int = 0) -> tuple[Array, Array, Array, Array]:
        """Returns whether all tiles share these points, and the y, x and turn of what they copy.

        The band is at least `least` pixels deep.
        """
        outside = (y < 0) | (y >= self.height) | (x < 0) | (x >= self.width)
        y, x = y % self.height, (x + y // self.height * self.shift) % self.width
        cell = self.height if SYMMETRY[self.symmetry].is_domino else self.width
        bottom, right = self.height - 1, cell - 1
        down, along = np.minimum(y, bottom - y), np.minimum(x % cell, right - x % cell)
        across = np.minimum(x, self.width - 1 - x)
        band = (down < np.maximum(least, self._depth(along))) | (
            across < np.maximum(least, self._depth(down))
        )
        x = np.where(band, x % cell, x)
        images = {0: (y, x), 1: (x, right - y), 2: (bottom - y, right - x), 3: (bottom - x, y)}
        turns = TURNS[self.symmetry]
        ys, xs = np.array([images[turn] for turn in turns]).swapaxes(0, 1)
        first = np.argmin(ys * self.width + xs, axis=0) * band
        return outside | band, np.choose(first, ys), np.choose(first, xs), np.array(turns)[first]


class TileLattice:
    """The tiles' points. `places` (tiles, rows, columns), rim included, holds their source pixels."""

    def __init__(self, domain: Domain, sheet: Sheet, spacing: int) -> None:
        self.sheet, self.spacing = sheet, spacing
        rows, columns = -(-domain.height // spacing), -(-domain.width // spacing)
        self.row, self.column = np.mgrid[-RIM : rows + RIM, -RIM : columns + RIM].astype(np.int32)
        self.places = np.zeros((domain.tiles, *self.row.shape), np.int32)
        # A border that meets its own turn must be seen from both sides at every spacing.
        least = spacing * (len(sheet.turns) > 1)
        shared, y, x, turn = domain.owners(self.row * spacing, self.column * spacing, least)
        self._free = np.repeat(~shared[None], domain.tiles, axis=0)
        self._free[0] |= (y == self.row * spacing) & (x == self.column * spacing)
        self._shared = np.flatnonzero(shared)
        # An owner that lies between points, as at odd sizes, is read off the nearest one.
        y, x, self._turn = y[shared], x[shared], turn[shared]
        row = np.minimum((y + spacing // 2) // spacing, rows - 1)
        column = np.minimum((x + spacing // 2) // spacing, columns - 1)
        self._owner = (row + RIM, column + RIM)
        self._rest = (y - row * spacing, x - column * spacing)

    def inherit(self, coarse: TileLattice) -> None:
        """Takes over the points of twice the spacing, and continues the source from them to those between."""
        parents = coarse.places[:, self.row // 2 + RIM, self.column // 2 + RIM]
        self.places[:] = self.sheet.moved(
            parents, self.row % 2 * self.spacing, self.column % 2 * self.spacing
        )
        self.join()

    def join(self) -> None:
        """Makes each shared point a copy of its owner in the first tile."""
        owners = self.sheet.moved(self.places[0][self._owner], *self._rest)
        self.places.reshape(len(self.places), -1)[:, self._shared] = self.sheet.turned(owners, self._turn)

    def points(self, row: int, column: int) -> Array:
        """Returns the flat indices of the points that copy no other, at this parity of row and column."""
        return np.flatnonzero(self._free & (self.row % 2 == row) & (self.column % 2 == column))

    def around(self, points: Array, steps: Array) -> Array:
        """Returns the places (points, steps) that are held at (down, right) `steps` from each point."""
        return self.places.ravel()[points[:, None] + steps @ (self.places.shape[2], 1)]

    @property
    def tiles(self) -> Array:
        return self.places[:, RIM:-RIM, RIM:-RIM]
