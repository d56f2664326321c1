"""TFMCM and E-TFMCM (Endo, sections 2.3 to 2.6): the corners of a square vote on the level of its centre."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...pixels import Array

SQUARE = np.array([(1, -1), (1, 1), (-1, 1), (-1, -1)])
DIAMOND = np.array([(1, 0), (0, 1), (-1, 0), (0, -1)])
"""P1 to P4, as (down, right) from the centre."""

_BATCH = 4096


class Ballots(NamedTuple):
    """Levels proposed for some centres, with their weights and a source pixel that has each."""

    centre: Array
    level: Array
    weight: Array
    pixel: Array


class Matrix:
    """How often each level occurs with given levels at given steps from it. Sparse, as most never do.

    One step makes equation 1, and two make the vectors E of equation 2. Nothing is counted round the
    source's edges: that would bring its seam along.
    """

    def __init__(self, levels: Array, steps: Array) -> None:
        self._base = int(levels.max()) + 1
        first = np.maximum(-steps.min(axis=0), 0)
        last = np.maximum(levels.shape - np.maximum(steps.max(axis=0), 0), first)
        y, x = np.ogrid[first[0] : last[0], first[1] : last[1]]
        pixels = (y * levels.shape[1] + x).ravel()
        flat = levels.ravel()
        keys = self._key([*(flat[pixels + step] for step in steps @ (levels.shape[1], 1)), flat[pixels]])
        order, starts = _groups(keys)
        self._keys, self._pixels = keys[order[starts]], np.minimum.reduceat(pixels[order], starts)
        self._counts = np.diff(starts, append=len(keys))

    def _key(self, levels: list[Array]) -> Array:
        key = np.zeros(len(levels[0]), np.int64)
        for level in levels:
            key = key * self._base + level
        return key

    def ballots(self, *corners: Array) -> Ballots:
        """Returns the levels that occur with each entry of `corners`, weighted by how often."""
        key = self._key(list(corners)) * self._base
        start, end = np.searchsorted(self._keys, (key, key + self._base))
        centre = np.repeat(np.arange(len(key)), end - start)
        at = np.arange(len(centre)) + (end - np.cumsum(end - start))[centre]
        return Ballots(centre, self._keys[at] - key[centre], self._counts[at], self._pixels[at])


class Vote:
    """Decides the centres of squares whose corners lie at `steps` from them."""

    def __init__(self, levels: Array, tones: Array, steps: Array, *, extended: bool) -> None:
        self._levels, self._tones, self._steps, self._extended = levels, tones.ravel(), steps, extended
        self._sides = [Matrix(levels, steps[[side, (side + 1) % 4]]) for side in range(4)]

    @cached_property
    def _pairs(self) -> list[Matrix]:
        return [Matrix(self._levels, step[None]) for step in self._steps]

    def decide(self, corners: Array, rng: np.random.Generator) -> tuple[Array, Array]:
        """Returns a source pixel for each centre from its corners' (centres, 4), and whether J3 decided."""
        batches = [self._decide(batch, rng) for batch in np.array_split(corners, 1 + len(corners) // _BATCH)]
        pixels, by_sides = zip(*batches, strict=True)
        return np.concatenate(pixels), np.concatenate(by_sides)

    def _decide(self, corners: Array, rng: np.random.Generator) -> tuple[Array, Array]:
        levels = self._levels.ravel()[corners].T
        # Where the source has nothing to say, any of its pixels will do.
        pixels = rng.integers(0, self._levels.size, len(corners))

        # Equation 6: a side has one vote for each level that it occurs with, however often.
        cast = [
            matrix.ballots(levels[side], levels[(side + 1) % 4]) for side, matrix in enumerate(self._sides)
        ]
        votes = _tally([each._replace(weight=np.ones_like(each.weight)) for each in cast])
        # Equation 7: among single votes, the nearest to the corners' mean.
        off = np.abs(self._tones[votes.pixel] - self._tones[corners].mean(axis=1)[votes.centre])
        won = _winners(votes, 4 * off * (votes.weight == 1), rng)
        won = won[votes.weight[won] > (0 if self._extended else 1)]
        pixels[votes.centre[won]] = votes.pixel[won]
        by_sides = np.zeros(len(corners), bool)
        by_sides[votes.centre[won]] = True

        # Equations 4 and 5: the level that occurs most often with the corners, taken one by one.
        rest = np.flatnonzero(~by_sides)
        if len(rest):
            votes = _tally(
                [matrix.ballots(own[rest]) for matrix, own in zip(self._pairs, levels, strict=True)]
            )
            won = _winners(votes, 0, rng)
            pixels[rest[votes.centre[won]]] = votes.pixel[won]
        return pixels, by_sides


def _groups(keys: Array) -> tuple[Array, Array]:
    """Returns the order that sorts `keys`, not stably, and where in it each distinct key starts."""
    order = np.argsort(keys)
    return order, np.flatnonzero(np.diff(keys[order], prepend=-1))


def _tally(cast: list[Ballots]) -> Ballots:
    """Returns one ballot for each centre and level, sorted by centre."""
    centre, level, weight, pixel = map(np.concatenate, zip(*cast, strict=True))
    order, starts = _groups(centre.astype(np.int64) << 32 | level)
    first = order[starts]
    return Ballots(
        centre[first],
        level[first],
        np.add.reduceat(weight[order], starts),
        np.minimum.reduceat(pixel[order], starts),
    )


def _winners(votes: Ballots, handicap: Array | int, rng: np.random.Generator) -> Array:
    """Picks each centre's ballot of most weight, then least `handicap` (under 1024), then at random."""
    score = votes.weight * 2048.0 - handicap + rng.random(len(votes.weight))
    starts = np.flatnonzero(np.diff(votes.centre, prepend=-1))
    best = np.maximum.reduceat(score, starts)
    return np.flatnonzero(score == np.repeat(best, np.diff(starts, append=len(score))))
