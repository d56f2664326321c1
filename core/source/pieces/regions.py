"""From a picture of how much each pixel looks like a joint, to the regions that it encloses best.

Watershed basins are merged by the mean strength of the border between them, as for an ultrametric contour
map (Arbelaez 2006). Of that tree, the regions are kept that are convex, and far better enclosed than divided.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...numerics.filters import neighbours, renumbered
from ...numerics.graph import roots_of
from ...pixels import Array
from . import tuned

_FACTORS = np.array([(0, 0, 1), (0, 1, 1)])
"""Those of xx, xy and yy."""


@dataclass(frozen=True, eq=False)
class Moments:
    """The moments of each region. Points are (x, y) in pixels, with y down, at the pixels' indices."""

    area: Array
    centre: Array
    spread: Array
    """(regions, 3): the means of xx, xy and yy about the centre."""

    @classmethod
    def of(cls, labels: Array, wraps: bool) -> Moments:
        flat, size = labels.reshape(-1).astype(np.intp), np.array(labels.shape[::-1])
        area = np.maximum(np.bincount(flat), 1).astype(np.float64)
        last = np.zeros(len(area), np.intp)
        last[flat] = np.arange(len(flat))

        def sums(values: Array) -> Array:
            return np.bincount(flat, np.broadcast_to(values, labels.shape).astype(float, "C").reshape(-1))

        centres, offsets, places = [], [], np.indices(labels.shape, np.float32, sparse=True)[::-1]
        for side, at, end in zip(size, places, np.divmod(last, size[0])[::-1], strict=True):
            start = end.astype(np.float32)
            # The end of a long piece may be more than half the way round from its other end.
            if wraps and len(area) < labels.size // 400:
                turn = at * np.float32(2 * np.pi / side)
                angle = np.arctan2(sums(np.sin(turn)), sums(np.cos(turn)))
                start = (angle * side / (2 * np.pi)).astype(np.float32)
            offset = at - start.take(flat).reshape(labels.shape)
            offset = nearest(offset, side) if wraps else offset
            mean = sums(offset) / area
            centres.append((start + mean) % side)
            offsets.append(offset - mean.astype(np.float32).take(flat).reshape(labels.shape))
        x, y = offsets
        spread = np.stack([sums(each) / area for each in (x * x, x * y, y * y)], axis=1)
        return cls(area, np.stack(centres, axis=1), spread + np.array([1 / 12, 0, 1 / 12]))

    def joined(self, first: Array, second: Array, period: Array | None) -> Moments:
        """Returns the moments of each pair's union, in a picture that wraps after `period` (x, y)."""
        added, centre = self.area[second], self.centre.take(first, 0)
        area = self.area[first] + added
        share = (added / area)[:, None]
        rest, step = 1 - share, self.centre.take(second, 0) - centre
        step = step if period is None else nearest(step, period)
        between = step.take(_FACTORS[0], 1) * step.take(_FACTORS[1], 1) * share * rest
        spread = self.spread.take(first, 0) * rest + self.spread.take(second, 0) * share + between
        return Moments(area, centre + step * share, spread)

    @property
    def sides(self) -> tuple[Array, Array]:
        """Returns the length and the width of the rectangle that has these moments."""
        xx, xy, yy = self.spread.T
        mean, half = (xx + yy) / 2, np.hypot((xx - yy) / 2, xy)
        return np.sqrt(12 * (mean + half)), np.sqrt(12 * np.maximum(mean - half, 1e-3))

    @property
    def fullness(self) -> Array:
        """Returns area over that rectangle's: 1.05 for an ellipse, 0.87 for a triangle, less if notched."""
        length, width = self.sides
        return self.area / (length * width)


@dataclass(frozen=True, eq=False)
class Regions:
    labels: Array
    merit: Array
    """For each region, from 0 to 1, how much it is like a piece."""
    score: float
    """The mean merit of a pixel."""
    wraps: bool

    @cached_property
    def shapes(self) -> Moments:
        return Moments.of(self.labels, self.wraps)


def nearest(offset: Array, period: Array | float) -> Array:
    """Wraps an offset to the shortest way round a period."""
    period = np.asarray(period, offset.dtype)
    return offset - period * np.rint(offset / period)


def borders(labels: Array, strength: Array, wraps: bool) -> tuple[Array, Array, Array, Array]:
    """Returns each pair of regions that touch, their border's length, and the sum of `strength` on it."""
    firsts, seconds, sums = [], [], []
    for other, beside in list(
        zip(*(neighbours(each, wraps, diagonal=False) for each in (labels, strength)), strict=True)
    )[1::2]:
        apart = np.flatnonzero(other != labels)
        firsts.append(labels.take(apart))
        seconds.append(other.take(apart))
        sums.append(np.maximum(strength, beside).take(apart))
    first, second, total = map(np.concatenate, (firsts, seconds, sums))
    return _gathered(first, second, np.ones(len(first)), total)


def _gathered(first: Array, second: Array, length: Array, total: Array) -> tuple[Array, Array, Array, Array]:
    """Sums the borders of each pair. They come nearly in order, which a stable sort profits from."""
    keys = (np.minimum(first, second, dtype=np.int64) << 32) + np.maximum(first, second)
    order = keys.argsort(kind="stable")
    order = order[(first != second)[order]]
    keys, new = keys[order], np.ones(len(order), bool)
    new[1:] = keys[1:] != keys[:-1]
    keys, index = keys[new], new.cumsum() - 1
    return keys >> 32, keys & 0x7FFFFFFF, np.bincount(index, length[order]), np.bincount(index, total[order])


def _basins(strength: Array, wraps: bool) -> Array:
    """Labels the watershed basins. A faint pattern of hollows breaks up what is flat."""
    y, x = (np.abs(np.arange(side, dtype=np.float32) % 7 - 3) for side in strength.shape)
    ground = strength + 1e-4 * (y[:, None] + x)
    index = np.arange(ground.size, dtype=np.int32).reshape(ground.shape)
    lowest, parent = ground.copy(), index.copy()
    for level, other in zip(neighbours(ground, wraps), neighbours(index, wraps), strict=True):
        parent += (other - parent) * (level < lowest)
        np.minimum(lowest, level, out=lowest)
    return renumbered(roots_of(parent.reshape(-1)).reshape(ground.shape))


def _weakest(count: int, first: Array, second: Array, means: Array) -> tuple[Array, Array]:
    """Returns each region's neighbour across its weakest border, and that border's strength."""
    other, level = np.arange(count), np.full(count, np.inf)
    for own in (first, second):
        np.minimum.at(level, own, means)
    # Where an index comes twice, the last value stays: of equal borders, that with the highest neighbour.
    for own, beyond in ((second, first), (first, second)):
        weakest = (means == level[own]).nonzero()[0]
        other[own[weakest]] = beyond[weakest]
    return other, level


def _small_regions(strength: Array, wraps: bool) -> tuple[Array, tuple[Array, Array, Array, Array]]:
    """Returns the basins, with those too small for a piece merged into a neighbour, and `borders`."""
    basins = _basins(strength, wraps)
    first, second, length, total = borders(basins, strength, wraps)
    area = np.bincount(basins.reshape(-1))
    owner = np.arange(len(area))
    while len(first) and area.min() < tuned.LEAST_AREA:
        own = np.arange(len(area))
        other = np.where(area < tuned.LEAST_AREA, _weakest(len(area), first, second, total / length)[0], own)
        other = renumbered(roots_of(np.where((other[other] == own) & (own < other), own, other)))
        owner, area = other[owner], np.bincount(other, area)
        first, second, length, total = _gathered(other[first], other[second], length, total)
    return owner.astype(np.int32).take(basins), (first, second, length, total)


class _Tree(NamedTuple):
    """Each region as it was when it merged, round after round. A union has the number of its lower part."""

    rounds: list[tuple[Array, Array, Array]]
    """The regions that merge, and the same as pairs: the lower ones and the higher."""
    shapes: Moments
    enclosing: Array
    """The strength of a region's weakest border."""
    inside: Array
    """That of the border that divides it, or of its pixels if that is more."""


def _tree(strength: Array, wraps: bool) -> tuple[Array, _Tree]:
    """Returns the leaves' labels and their tree. Regions merge across each one's weakest border."""
    labels, (first, second, length, total) = _small_regions(strength, wraps)
    now, period = Moments.of(labels, wraps), np.array(labels.shape[::-1], float) if wraps else None
    own, divided = np.arange(len(now.area)), np.zeros(len(now.area))
    mass = np.bincount(labels.reshape(-1), strength.reshape(-1))
    rounds: list[tuple[Array, Array, Array]] = []
    nodes = []
    while not rounds or len(first):
        other, level = _weakest(len(own), first, second, total / length)
        ending = ((other[other] == own) & (other != own)).nonzero()[0]
        nodes.append(
            [each.take(ending, 0) for each in (now.area, now.centre, now.spread, level, divided, mass)]
        )
        a = ending[ending < other[ending]]
        b = other[a]
        rounds.append((ending, a, b))

        union = now.joined(a, b, period)
        share = now.area[b] / union.area
        larger = divided[np.where(share > 0.5, b, a)]
        divided[a] = np.where(np.minimum(share, 1 - share) < tuned.MINOR_GAIN, larger, level[a])
        now.area[a], now.centre[a], now.spread[a] = union.area, union.centre, union.spread
        mass[a] += mass[b]
        moved = own.copy()
        moved[b] = a
        first, second, length, total = _gathered(moved[first], moved[second], length, total)
    area, centre, spread, enclosing, divided, mass = map(np.concatenate, zip(*nodes, strict=True))
    return labels, _Tree(rounds, Moments(area, centre, spread), enclosing, np.maximum(divided, mass / area))


def _worth(tree: _Tree, thinnest: float, pixels: int) -> Array:
    """Returns each region's merit: from 0 to 1, how much it is like a piece."""
    shapes, (long, wide) = tree.shapes, tree.shapes.sides
    return (
        np.clip(
            (tree.enclosing - tree.inside) / (tree.enclosing + tuned.CONTRAST_FLOOR) / tuned.FULL_CONTRAST,
            0,
            1,
        )
        * np.clip((shapes.fullness - tuned.LEAST_FULLNESS) / tuned.FULLNESS_RANGE, 0, 1)
        * np.clip(wide / thinnest - tuned.THIN_ONSET, 0, 1)
        * (shapes.area / (shapes.area + tuned.SPECK)) ** 2
        * (shapes.area < tuned.LARGEST_SHARE * pixels)
        * np.clip(2 - long / wide / tuned.LONGEST, 0, 1)
    )


def _best_regions(tree: _Tree, values: Array, leaves: int) -> Array:
    """Returns for each leaf the largest region about it that has more value than its parts, or -1."""
    best, candidates, start = np.zeros(leaves), [], 0
    for ending, a, b in tree.rounds:
        own, parts = values[start : start + len(ending)], best[ending]
        candidates.append(np.where((own >= parts) & (own > 0), np.arange(start, start + len(ending)), -1))
        best[ending] = np.maximum(own, parts)
        best[a] += best[b]
        start += len(ending)
    chosen = np.full(leaves, -1)
    for (ending, a, b), candidate in zip(tree.rounds[::-1], candidates[::-1], strict=True):
        chosen[b] = chosen[a]
        chosen[ending] = np.maximum(chosen[ending], candidate)
    return chosen


def enclosed(strength: Array, wraps: bool, typical: float | None = None) -> Regions:
    """Segments a `strength` of about 1 in joints and 0 elsewhere. `typical` is a piece's width."""
    labels, tree = _tree(strength, wraps)
    area = np.bincount(labels.reshape(-1))
    worth = _worth(tree, max(tuned.THINNEST, tuned.THINNEST_SHARE * (typical or 0)), labels.size)
    best = _best_regions(tree, worth * tree.shapes.area, len(area))
    chosen = renumbered(np.where(best < 0, np.arange(len(area)), len(area) + best))
    merits = np.zeros(chosen.max() + 1)
    merits[chosen] = np.append(worth, 0)[best]
    return Regions(
        chosen.take(labels), merits, float(merits @ np.bincount(chosen, area) / labels.size), wraps
    )
