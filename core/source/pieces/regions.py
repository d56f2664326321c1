"""From a picture of how much each pixel looks like a joint, to the regions that it encloses best.

Watershed basins are merged by the mean strength of the border between them, as for an ultrametric contour
map (Arbelaez 2006). Of that tree, the regions are kept that are convex, and far better fenced than divided.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...numerics.filters import neighbours, renumbered
from ...numerics.graph import roots_of
from ...pixels import Array

_LEAST_AREA = 24
_THINNEST = 5.0
_SPECK = 30
"""Any noise fences in regions of a few times this area."""
_LARGEST_SHARE = 0.2
_MINOR = 0.18
"""A region that gains less than this share of its area is still the same piece."""


@dataclass(frozen=True, eq=False)
class Moments:
    """Of each region. Points are (x, y) in pixels, with y down and a pixel's middle at its index."""

    area: Array
    centre: Array
    spread: Array
    """(regions, 3): the means of xx, xy and yy about the centre."""

    @classmethod
    def of(cls, labels: Array, wraps: bool) -> Moments:
        flat, size = labels.reshape(-1), np.array(labels.shape[::-1])
        area = np.maximum(np.bincount(flat), 1).astype(np.float64)
        centres, offsets = [], []
        for side, at in zip(size, np.indices(labels.shape, np.float32)[::-1].reshape(2, -1), strict=True):
            start = np.zeros(len(area), np.float32)
            start[flat] = at
            # The end of a long piece may be more than half the way round from its other end.
            if wraps and len(area) < labels.size // 400:
                turn = at * np.float32(2 * np.pi / side)
                angle = np.arctan2(np.bincount(flat, np.sin(turn)), np.bincount(flat, np.cos(turn)))
                start = (angle * side / (2 * np.pi)).astype(np.float32)
            offset = nearest(at - start[flat], side) if wraps else at - start[flat]
            mean = np.bincount(flat, offset) / area
            centres.append((start + mean) % side)
            offsets.append(offset - mean.astype(np.float32)[flat])
        x, y = offsets
        spread = np.stack([np.bincount(flat, each) / area for each in (x * x, x * y, y * y)], axis=1)
        return cls(area, np.stack(centres, axis=1), spread + np.array([1 / 12, 0, 1 / 12]))

    def joined(self, first: Array, second: Array, period: Array | None) -> Moments:
        """Of the union of each pair of regions, in a picture that wraps round after `period` (x, y)."""
        area = self.area[first] + self.area[second]
        share = (self.area[second] / area)[:, None]
        step = self.centre[second] - self.centre[first]
        step = step if period is None else nearest(step, period)
        between = step[:, [0, 0, 1]] * step[:, [0, 1, 1]] * share * (1 - share)
        spread = self.spread[first] * (1 - share) + self.spread[second] * share + between
        return Moments(area, self.centre[first] + step * share, spread)

    @property
    def sides(self) -> tuple[Array, Array]:
        """Length and width of the rectangle that has these moments."""
        xx, xy, yy = self.spread.T
        mean, half = (xx + yy) / 2, np.hypot((xx - yy) / 2, xy)
        return np.sqrt(12 * (mean + half)), np.sqrt(12 * np.maximum(mean - half, 1e-3))

    @property
    def fullness(self) -> Array:
        """1 for a rectangle, up to 1.05 for an ellipse, 0.87 for a triangle, and less for what is notched."""
        length, width = self.sides
        return self.area / (length * width)


@dataclass(frozen=True, eq=False)
class Regions:
    labels: Array
    merit: Array
    """For each region, from 0 to 1, how much it is like a piece."""
    score: float
    """The mean merit of a pixel."""


def nearest(offset: Array, period: Array | float) -> Array:
    """The shortest way round."""
    period = np.asarray(period, offset.dtype)
    return offset - period * np.rint(offset / period)


def borders(labels: Array, strength: Array, wraps: bool) -> tuple[Array, Array, Array, Array]:
    """For each pair of regions that touch: the two, the border's length, and the sum of `strength` on it."""
    firsts, seconds, sums = [], [], []
    for other, beside in list(
        zip(*(neighbours(each, wraps, diagonal=False) for each in (labels, strength)), strict=True)
    )[1::2]:
        apart = other != labels
        firsts.append(labels[apart])
        seconds.append(other[apart])
        sums.append(np.maximum(strength[apart], beside[apart]))
    first, second, total = map(np.concatenate, (firsts, seconds, sums))
    return _gathered(first, second, np.ones(len(first)), total)


def _gathered(first: Array, second: Array, length: Array, total: Array) -> tuple[Array, Array, Array, Array]:
    apart = first != second
    low, high = np.minimum(first, second)[apart], np.maximum(first, second)[apart]
    keys, index = np.unique((low.astype(np.int64) << 32) + high, return_inverse=True)
    return keys >> 32, keys & 0x7FFFFFFF, np.bincount(index, length[apart]), np.bincount(index, total[apart])


def _basins(strength: Array, wraps: bool) -> Array:
    """Each pixel runs downhill to a lowest one. A faint pattern of hollows breaks up what is flat."""
    y, x = (np.abs(np.arange(side, dtype=np.float32) % 7 - 3) for side in strength.shape)
    ground = strength + 1e-4 * (y[:, None] + x)
    index = np.arange(ground.size, dtype=np.int32).reshape(ground.shape)
    lowest, parent = ground.copy(), index.copy()
    for level, other in zip(neighbours(ground, wraps), neighbours(index, wraps), strict=True):
        parent += (other - parent) * (level < lowest)
        np.minimum(lowest, level, out=lowest)
    return renumbered(roots_of(parent.reshape(-1)).reshape(ground.shape))


def _weakest(count: int, first: Array, second: Array, means: Array) -> tuple[Array, Array]:
    """For each region, the neighbour across its weakest border, and that border's strength."""
    order = np.argsort(-means, kind="stable")
    ends = np.stack([first[order], second[order]], axis=1)
    other, level = np.arange(count), np.zeros(count)
    # Where an index comes twice, the last value stays.
    other[ends.reshape(-1)] = ends[:, ::-1].reshape(-1)
    level[ends.reshape(-1)] = means[order].repeat(2)
    return other, level


def _small_regions(strength: Array, wraps: bool) -> tuple[Array, tuple[Array, Array, Array, Array]]:
    """Basins, of which those too small to be a piece have joined a neighbour, and their `borders`."""
    basins = _basins(strength, wraps)
    first, second, length, total = borders(basins, strength, wraps)
    area = np.bincount(basins.reshape(-1))
    owner = np.arange(len(area))
    while len(first) and area.min() < _LEAST_AREA:
        own = np.arange(len(area))
        other = np.where(area < _LEAST_AREA, _weakest(len(area), first, second, total / length)[0], own)
        other = renumbered(roots_of(np.where((other[other] == own) & (own < other), own, other)))
        owner, area = other[owner], np.bincount(other, area)
        first, second, length, total = _gathered(other[first], other[second], length, total)
    return owner.astype(np.int32)[basins], (first, second, length, total)


def enclosed(strength: Array, wraps: bool, typical: float | None = None) -> Regions:
    """`strength` is about 1 in joints and 0 elsewhere. `typical` is a piece's width, if that is known."""
    labels, (first, second, length, total) = _small_regions(strength, wraps)
    start = Moments.of(labels, wraps)
    area, centre, spread = start.area, start.centre, start.spread
    count, size = len(area), np.array(labels.shape[::-1], float)
    own = np.arange(count)
    mass = np.bincount(labels.reshape(-1), strength.reshape(-1))
    divided, best = np.zeros(count), np.zeros(count)
    owner, chosen, merit, named = own, own.copy(), np.zeros(count), count
    thinnest = max(_THINNEST, 0.3 * (typical or 0))
    while len(first):
        other, level = _weakest(count, first, second, total / length)
        ending = np.flatnonzero((other[other] == own) & (other != own))
        shape = Moments(area[ending], centre[ending], spread[ending])
        long, wide = shape.sides
        fenced = level[ending]
        inside = np.maximum(divided[ending], mass[ending] / shape.area)
        worth = (
            np.clip((fenced - inside) / (fenced + 0.15) / 0.7, 0, 1)
            * np.clip((shape.fullness - 0.78) / 0.16, 0, 1)
            * np.clip(wide / thinnest - 0.75, 0, 1)
            * (shape.area / (shape.area + _SPECK)) ** 2
            * (shape.area < _LARGEST_SHARE * labels.size)
            * np.clip(2 - long / wide / 16, 0, 1)
        )
        better = worth * shape.area >= best[ending]
        best[ending[better]] = (worth * shape.area)[better]
        better &= worth > 0
        names, worths = np.full(count, -1), np.zeros(count)
        names[ending[better]], worths[ending] = named + np.arange(better.sum()), worth
        renamed = names[owner] >= 0
        chosen[renamed], merit[renamed] = names[owner[renamed]], worths[owner[renamed]]
        named += int(better.sum())

        a = ending[ending < other[ending]]
        b = other[a]
        share = area[b] / (area[a] + area[b])
        union = start.joined(a, b, size if wraps else None)
        centre[a], spread[a] = union.centre, union.spread
        larger = np.where(share > 0.5, divided[b], divided[a])
        divided[a] = np.where(np.minimum(share, 1 - share) < _MINOR, larger, level[a])
        for sums in (area, mass, best):
            sums[a] += sums[b]
        moved = own.copy()
        moved[b] = a
        owner = moved[owner]
        first, second, length, total = _gathered(moved[first], moved[second], length, total)
    chosen = renumbered(chosen)
    merits = np.zeros(chosen.max() + 1)
    merits[chosen] = merit
    labels = chosen[labels]
    return Regions(labels, merits, float(merits @ np.bincount(labels.reshape(-1)) / labels.size))
