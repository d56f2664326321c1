"""The outlines of pieces as points, placed finer than a pixel, so that equal pieces come out equal."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...numerics.filters import neighbours
from ...pixels import Array
from ...source.pieces.found import Segmentation
from ...source.pieces.regions import Moments, nearest
from . import tuned

_OUTWARDS = np.array([(0, -1), (0, 1), (-1, 0), (1, 0)])
"""(x, y), in the order of `neighbours`."""


@dataclass(frozen=True, eq=False)
class Outline:
    """A point for each side of a pixel that lies on an outline. Coordinates are those of `Moments`."""

    piece: Array
    points: Array
    moments: Moments
    """Of what the points enclose."""

    @classmethod
    def of(cls, labels: Array, wraps: bool, found: Segmentation | None) -> Outline:
        """Traces `labels`, -1 for no piece. With `found`, points move to the middle of its joints."""
        sides = []
        for step, other in zip(_OUTWARDS, neighbours(labels, wraps, diagonal=False), strict=True):
            pixels = np.argwhere((other != labels) & (labels >= 0))[:, ::-1]
            shift = _to_middle(found, pixels, step) if found else np.zeros(len(pixels))
            sides.append((labels[pixels[:, 1], pixels[:, 0]], pixels + np.outer(0.5 + shift, step), shift))
        piece, points, shift = (np.concatenate(each) for each in zip(*sides, strict=True))
        every = Moments.of(labels + 1, wraps)
        area, centre, spread = every.area[1:], every.centre[1:], every.spread[1:]

        # Each shift adds a sliver to its piece, or takes one away.
        offset = points - centre[piece]
        offset = nearest(offset, np.array(labels.shape[::-1])) if wraps else offset
        terms = np.column_stack([np.ones(len(piece)), offset, offset[:, [0, 0, 1]] * offset[:, [0, 1, 1]]])
        sums = np.stack([np.bincount(piece, term * shift, len(area)) for term in terms.T], axis=1)
        sums *= np.abs(sums[:, :1]) < tuned.MOST_SLIVERS * area[:, None]
        new = area + sums[:, 0]
        spread = (spread * area[:, None] + sums[:, 3:]) / new[:, None]
        return cls(piece.astype(np.intp), points, Moments(new, centre + sums[:, 1:3] / new[:, None], spread))


def _to_middle(found: Segmentation, pixels: Array, step: Array) -> Array:
    """Returns how far outwards the joint's centroid lies, by at most a pixel, or 0 at a crossing."""
    reach = int(found.joint_width / 2) + 2
    steps = np.arange(1 - reach, reach + 1)
    x, y = np.moveaxis(pixels[:, None] + steps[:, None] * step, 2, 0)
    probability = found.joints[y % found.joints.shape[0], x % found.joints.shape[1]]
    centroid = probability @ (steps - 0.5) / (probability.sum(axis=1) + 1e-3)
    return np.clip(centroid, -1, 1) * (np.maximum(probability[:, 0], probability[:, -1]) < tuned.CROSSING)
