"""Blocks filled with interlocking crystals, which grow as boxes from random centres until they meet.

A crystal that starts near a face grows in every block, and at each of the places to which the turns take it.
The others are each block's own, and stop one cell short of the faces.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...pixels import Array
from .grains import Blocks
from .turns import COUNT, SIDE, TURNS, copies, from_faces, random_turn


class _Habit(NamedTuple):
    """How one kind of crystal grows. A crystal has its full size one unit of time after its start."""

    crowding: float
    """Crystals to the volume of one."""
    half_sides: tuple[float, float, float]
    """In cells."""
    start: float
    end: float
    """When it stops, after its start."""


_HABITS = (
    _Habit(0.42, (6.5, 4.6, 3.4), -0.55, 1.2),
    _Habit(1.25, (3.6, 3.0, 2.4), 0.0, 1.9),
    _Habit(0.13, (2.3, 1.7, 0.9), -0.9, 1.15),
)
"""Tablets of feldspar, the grains that fill the room between them, and flakes of mica."""

_LARGE = 60
"""The size, as the product of its half sides, from which a crystal catches the eye."""
_LAYERS = (3, 5, 8, 12)  # Cells from the faces at which the layers of `_ranks` begin.
_SPREAD = 0.22
"""The standard deviation of the logarithm of a crystal's sides."""


class _Crystal(NamedTuple):
    centre: Array
    times: Array
    """When it reaches each cell of a box around its centre."""
    size: float


@lru_cache(maxsize=2)
def crystal_blocks(seed: int) -> Blocks:
    rng = np.random.default_rng([seed, 1])
    shared = _Growth()
    for crystal in _crystals(rng, shared=True):
        places, turns = copies(crystal.centre, max(crystal.times.shape) / 2)
        apart = np.sort(np.linalg.norm(places - crystal.centre, axis=1))[1]
        if crystal.size > _LARGE and apart < 1.5 * np.cbrt(crystal.size):
            continue  # With its copies it would make a rosette.
        for place, turn in zip(places, turns, strict=True):
            shared.grow(crystal._replace(centre=place, times=_turned(crystal.times, turn)), 0)
    shared.even_out_faces()
    filled, times, first = [], shared.times, shared.owners
    for _ in range(COUNT):
        shared.times, shared.owners = times.copy(), first.copy()
        for crystal in _crystals(rng, shared=False):
            shared.grow(crystal, 1)
        filled.append(shared.owners)
    owners, centres = np.stack(filled), np.array(shared.centres)
    ranks = _ranks(centres, np.array(shared.sizes), np.bincount(owners.ravel(), minlength=len(centres)))
    return Blocks((centres - SIDE // 2).astype(np.int16)[owners], ranks=ranks[owners])


def _ranks(centres: Array, sizes: Array, cells: Array) -> Array:
    """Ranks crystals by size among those as far from the faces, or every face would get a tone."""
    ranks, layers = np.zeros(len(sizes), np.uint8), np.digitize(from_faces(centres % SIDE), _LAYERS)
    for layer in np.unique(layers):
        kinds = np.unique(-sizes[layers == layer], return_inverse=True)[1]
        shares = np.bincount(kinds, cells[layers == layer]) / cells[layers == layer].sum()
        ranks[layers == layer] = np.rint(255 * (np.cumsum(shares) - shares / 2))[kinds]
    return ranks


def _crystals(rng: np.random.Generator, *, shared: bool) -> Iterator[_Crystal]:
    """Yields a block's own crystals, or one in 24 of those that all blocks share."""
    for habit in _HABITS:
        count = round(habit.crowding * SIDE**3 / (8 * np.prod(habit.half_sides)) / (24 if shared else 1))
        centres = rng.integers(0, SIDE, (count, 3))
        spreads = np.exp(_SPREAD * (rng.normal(size=(count, 3)) + rng.normal(size=(count, 1))).clip(-3, 2.5))
        near = from_faces(centres) < 1.15 * max(habit.half_sides)
        for centre, sides in zip(
            centres[near == shared], spreads[near == shared] * habit.half_sides, strict=True
        ):
            axes = random_turn(rng)
            reach = np.ceil(np.abs(axes.T) @ sides * habit.end * 0.8).astype(np.int64)
            x, y, z = (np.arange(0.5 - each, each, dtype=np.float32) for each in reach)
            rates = (axes / sides[:, None]).astype(np.float32)[..., None, None, None]
            times = np.abs(rates[:, 0] * x[:, None, None] + rates[:, 1] * y[:, None] + rates[:, 2] * z).max(
                axis=0
            )
            times[times > habit.end] = np.inf
            yield _Crystal(centre, times + np.float32(habit.start), float(sides.prod()))


def _turned(box: Array, turn: Array) -> Array:
    x, y, z = turn.sum(axis=1)
    return box.transpose(np.abs(turn).argmax(axis=1))[::x, ::y, ::z]


class _Growth:
    """For each cell, the first crystal to reach it. Until one does, it belongs to a small cube."""

    def __init__(self) -> None:
        count = SIDE // 4
        self.centres = list(np.indices((count,) * 3).reshape(3, -1).T * 4 + 2)
        self.sizes = [1.0] * count**3
        self.owners = np.arange(count**3, dtype=np.int32).reshape(count, count, count)
        for axis in range(3):
            self.owners = self.owners.repeat(4, axis)
        self.times = np.full((SIDE,) * 3, np.inf, np.float32)

    def grow(self, crystal: _Crystal, margin: int) -> None:
        here, there = [], []
        for middle, side in zip(crystal.centre.tolist(), crystal.times.shape, strict=True):
            start = middle - side // 2
            low, high = max(start, margin), min(start + side, SIDE - margin)
            if low >= high:
                return
            here.append(slice(low, high))
            there.append(slice(low - start, high - start))
        times, known = crystal.times[tuple(there)], self.times[tuple(here)]
        self.owners[tuple(here)][times < known] = len(self.sizes)
        np.minimum(known, times, out=known)
        self.centres.append(crystal.centre)
        self.sizes.append(crystal.size)

    def even_out_faces(self) -> None:
        """Makes all turns agree on the faces, where two copies of a crystal reach a cell at once.

        So each cell on a face takes after the first of its copies, and a corner's cell, which a turn leaves
        in place, goes to a crystal that lies on that corner.
        """
        cells = np.argwhere(from_faces(np.moveaxis(np.indices((SIDE,) * 3), 0, -1) + 0.5) < 1)
        turned = (np.einsum("tij,nj->nti", TURNS, 2 * cells - SIDE + 1) + SIDE - 1) // 2
        first = (turned @ (SIDE**2, SIDE, 1)).argmin(axis=1)
        owners = self.owners[tuple(turned[np.arange(len(cells)), first].T)]
        centres = (
            np.einsum("nji,nj->ni", TURNS[first], np.array(self.centres)[owners] - SIDE // 2) + SIDE // 2
        )
        sizes = np.array(self.sizes)[owners]
        corner = (cells % (SIDE - 1) == 0).all(axis=1)
        centres[corner] = np.sign(cells[corner]) * SIDE
        self.owners[tuple(cells.T)] = len(self.sizes) + np.arange(len(cells))
        self.centres += list(centres)
        self.sizes += sizes.tolist()
