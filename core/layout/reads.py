"""Shares a set's pieces among a few reads of the atlas, so that EEVEE draws no line between them.

EEVEE takes the mip from how coordinates change between pixels, and they jump from piece to piece. So pieces
that touch go to different reads, as in colouring a map. A read follows each of its pieces some way past the
outline, and so jumps only where another read is shown.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..numerics.filters import grown, renumbered
from ..pieces import STEPS, ZERO, Pieces
from ..pixels import Array

MOST_READS = 6
STEP_CODES = 9
"""A step to a neighbouring cell is stored as (x + 1) + 3 (y + 1)."""

_SIDE = 384


class Reads(NamedTuple):
    """uint8 RGB. Red and green are an anchor as in `Pieces`, and blue holds the step to the cell to read."""

    own: Array
    """Of the piece at each point. Blue also holds its read, times `STEP_CODES`."""
    nearest: Array
    """(reads, height, width, 3): of each read's nearest piece."""


def plan_reads(pieces: Pieces, reach: tuple[float, float]) -> Reads:
    """Plans the reads. `reach` is how far past a cell's border, in cells, the atlas can still be read."""
    numbers, anchors = pieces.parts()
    steps = _steps(numbers, anchors, reach)
    homes, region = np.unique(anchors - steps * STEPS, axis=0, return_inverse=True)
    region = region.reshape(-1)
    rows, columns = (
        np.linspace(0, side - 1, min(side, _SIDE)).round().astype(np.intp) for side in numbers.shape
    )
    parts = numbers[rows][:, columns]
    small = region[parts]
    read = _coloured(small, len(homes))
    own = np.column_stack([anchors + ZERO, _code(steps) + STEP_CODES * read[region]]).astype(np.uint8)

    points = np.stack(np.meshgrid(columns + 0.5, len(numbers) - rows - 0.5), axis=-1) / numbers.shape[::-1]
    low, high = _bounds(small, points - steps[parts], len(homes))
    layers = []
    for number in range(read.max() + 1):
        near = grown(np.where(read[small] == number, small, -1), True)
        step = np.rint(points - ((low + high) / 2)[near]).clip(-1, 1).astype(np.intp)
        layers.append(np.dstack([(homes[near] + step * STEPS + ZERO).clip(0, 255), _code(step)]))
    return Reads(own[numbers], np.array(layers, np.uint8))


def _code(steps: Array) -> Array:
    return steps[..., 0] + 3 * steps[..., 1] + 4


def _bounds(labels: Array, points: Array, count: int) -> tuple[Array, Array]:
    """Returns the least and the greatest of each label's points (..., 2), or 0."""
    order = np.argsort(labels, axis=None, kind="stable")
    present, starts = np.unique(labels.reshape(-1)[order], return_index=True)
    low, high = np.zeros((2, count, 2))
    low[present] = np.minimum.reduceat(points.reshape(-1, 2)[order], starts)
    high[present] = np.maximum.reduceat(points.reshape(-1, 2)[order], starts)
    return low, high


def _steps(numbers: Array, anchors: Array, reach: tuple[float, float]) -> Array:
    """Returns the step to the cell in which each piece is read.

    A sliver of a piece from the next cell is read as part of that cell, from the atlas's padding.
    """
    height, width = numbers.shape
    points = np.stack(np.meshgrid(np.arange(width) + 0.5, height - np.arange(height) - 0.5), axis=-1)
    low, high = _bounds(numbers, points / (width, height), len(anchors))
    home = anchors // STEPS
    return home * np.where(home > 0, low > 1 - np.array(reach), high < reach)


def _coloured(labels: Array, count: int) -> Array:
    """Returns a read for each region, by Brelaz's rule (1979): next is the one that sees most reads around
    it.
    """
    near = np.zeros((count, count), np.float32)
    for distance in (1, 3, 6):
        for shift in ((distance, 0), (0, distance), (distance, distance), (distance, -distance)):
            other = np.roll(labels, shift, (0, 1))
            apart = other != labels
            pairs, lengths = np.unique(
                labels[apart].astype(np.int64) * count + other[apart], return_counts=True
            )
            near.reshape(-1)[pairs] += lengths * (1e4 if distance == 1 else 1 / distance**2)
    near += near.T
    touching = near >= 1e4
    read, clash, seen = np.full(count, -1), np.zeros((count, MOST_READS)), np.zeros((count, MOST_READS), bool)
    degree = touching.sum(axis=1) / (count + 1)
    for _ in range(count):
        region = np.where(read < 0, seen.sum(axis=1) + degree, -1).argmax()
        used = max(4, read.max() + 1)
        read[region] = clash[region, : used + seen[region, :used].all()].argmin()
        clash[:, read[region]] += near[region]
        seen[:, read[region]] |= touching[region]
    return renumbered(read)
