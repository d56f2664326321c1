"""Finds for each point a source pixel whose neighbourhood is like its own, across the border too."""

from __future__ import annotations

import numpy as np

from ...pixels import Array
from . import tuned
from .lattice import RIM, TileLattice

_MASK = np.mgrid[-1:2, -1:2].reshape(2, -1).T
_WIDE = np.mgrid[-RIM : RIM + 1, -RIM : RIM + 1].reshape(2, -1).T
_PARITIES = ((1, 1), (0, 0), (0, 1), (1, 0))
_BATCH = 1024


def _continued(lattice: TileLattice, points: Array) -> Array:
    """Returns (points, 9): the place with which each neighbour would continue the source at a point."""
    return lattice.sheet.moved(lattice.around(points, _MASK), *(-_MASK.T * lattice.spacing))


def match_levels(lattice: TileLattice, levels: Array, rng: np.random.Generator) -> None:
    """Gives each point the pixel whose 3 x 3 mask has the most levels in common (equations 10, 11).

    The search covers the pixels that its neighbours point to, and some of its own level.
    """
    sheet, flat = lattice.sheet, levels.ravel()
    level_at = flat[sheet.pixel]
    by_level, counts = np.argsort(flat, kind="stable"), np.bincount(flat)
    starts = np.cumsum(counts) - counts
    matched = lattice.places.copy()
    every = np.concatenate([lattice.points(*parity) for parity in _PARITIES])
    for points in np.array_split(every, 1 + len(every) // _BATCH):
        mask = level_at[lattice.around(points, _MASK)]
        own = mask[:, 4:5]
        alike = by_level[starts[own] + rng.integers(0, counts[own], (len(points), tuned.SAME_LEVEL))]
        tried = np.hstack([np.roll(_continued(lattice, points), -4, axis=1), sheet.places[0, alike]])
        common = (level_at[tried[..., None] + _MASK @ (sheet.stride, 1)] == mask[:, None]).sum(axis=2)
        matched.flat[points] = tried[np.arange(len(points)), common.argmax(axis=1)]
    lattice.places = matched
    lattice.join()


class Crowding:
    """What a source pixel costs, by how much its tone and its part of the source are in use already.

    Least error alone favours middling tones and a few plain spots.
    """

    def __init__(self, tones: Array, counts: Array) -> None:
        y, x = np.indices(tones.shape)
        parts = (y * 8 // tones.shape[0] * 8 + x * 8 // tones.shape[1]).ravel()
        octiles = np.minimum(8 * (np.cumsum(counts) - counts / 2) / counts.sum(), 7).astype(np.intp)
        self._kinds = (
            (octiles[tones.ravel()], np.bincount(octiles, counts), tuned.TONE_POWER),
            (parts, np.bincount(parts), tuned.PART_POWER),
        )

    def costs(self, used: Array) -> Array:
        """Returns a factor for each source pixel, given those that the tiles hold."""
        factors = []
        for kind, wanted, power in self._kinds:
            share = np.bincount(kind[used].ravel(), minlength=len(wanted)) / used.size
            slack = 0.25 / len(wanted)
            factors.append((((share + slack) / (wanted / wanted.sum() + slack)) ** power)[kind])
        return np.multiply(*factors, dtype=np.float32)


def refine(lattice: TileLattice, features: Array, crowding: Crowding, rng: np.random.Generator) -> None:
    """Takes one pass of matching at the lattice's spacing, on 5 x 5 masks of `features`.

    Points move a quarter at a time, so that neighbours do not chase each other.
    """
    sheet = lattice.sheet
    feature_at = features.take(sheet.pixel, axis=0)
    steps = _WIDE @ (sheet.stride, 1) * lattice.spacing
    weights = np.repeat(np.exp(-(_WIDE**2).sum(axis=1) / 12), features.shape[1]).astype(np.float32)
    # The centre is what is being decided, and would only vote for itself.
    weights.reshape(len(_WIDE), -1)[len(_WIDE) // 2] = 0

    def masks(places: Array) -> Array:
        values = feature_at.take(places, axis=0).reshape(len(places), len(weights))
        values *= weights
        return values

    nudge = max(1, lattice.spacing // 2)
    pool = sheet.draw(rng, min(tuned.POOL, 64 * lattice.spacing**2))
    pooled = masks(pool[:, None] + steps)
    half_norms = np.einsum("ij,ij->i", pooled, pooled) / 2
    # At the finest spacings a pixel bought for its tone would be a speck.
    dear = crowding.costs(sheet.pixel[lattice.tiles]) if lattice.spacing > 2 else None
    for quarter in (lattice.points(*parity) for parity in _PARITIES):
        for points in np.array_split(quarter, 1 + len(quarter) // _BATCH):
            tried = np.sort(_continued(lattice, points), axis=1)
            torn = tried[:, 0] != tried[:, -1]
            points, tried = points[torn], tried[torn]
            wanted = masks(lattice.around(points, _WIDE))
            nearest = pool[(wanted @ pooled.T - half_norms).argmax(axis=1)]
            nudged = sheet.moved(
                lattice.places.flat[points], *rng.integers(-nudge, nudge + 1, (2, len(points)))
            )
            tried = np.column_stack([tried, nudged, nearest])
            row, column = np.nonzero(np.diff(tried, axis=1, prepend=-1))
            error = masks(tried[row, column, None] + steps) - wanted[row]
            cost = np.full(tried.shape, np.inf, np.float32)
            # A place that several neighbours agree on is worth more than one that only the point holds.
            agreeing = np.diff(row * tried.shape[1] + column, append=tried.size)
            cost[row, column] = np.einsum("ij,ij->i", error, error) / np.sqrt(np.sqrt(agreeing))
            if dear is not None:
                cost *= dear[sheet.pixel[tried]]
            cost[:, -2:] *= tuned.JUMP_COST
            lattice.places.flat[points] = tried[np.arange(len(points)), cost.argmin(axis=1)]
        lattice.join()
