"""Keeps a tile from being a copy. Once levels are split, votes that agree tend to rebuild the source."""

from __future__ import annotations

import numpy as np

from ...pixels import Array
from . import tuned
from .lattice import TileLattice
from .sheet import Sheet


def largest_patch(sheet: Sheet, places: Array, spacing: int = 1) -> Array:
    """Marks the most points of one tile that are the source at one turn and shift, wrapped or not."""
    y, x = np.indices(places.shape) * spacing
    turn, row, column = sheet.locate(places)
    height, width = np.where(turn % 2, *np.reshape((sheet.shape[::-1], sheet.shape), (2, 2, 1, 1)))
    shifts = ((row - y) % height * sheet.stride + (column - x) % width) * 4 + turn
    return shifts == np.bincount(shifts.ravel()).argmax()


def break_up(lattice: TileLattice, rng: np.random.Generator) -> None:
    """Gives one side of a patch that is too large another part of the source."""
    sheet = lattice.sheet
    for places in lattice.tiles:
        patch = largest_patch(sheet, places, lattice.spacing)
        if patch.mean() > tuned.KEPT:
            points = np.argwhere(patch)
            kept = min(len(points) // 2, int(tuned.KEPT * patch.size))
            side = tuple(points[np.argsort(points @ rng.normal(size=2))[kept:]].T)
            places[side] = sheet.rolled(places[side], *rng.uniform(0.2, 0.8, 2))
    lattice.join()
