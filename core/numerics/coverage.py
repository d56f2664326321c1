"""How triangles cover the unit square."""

from __future__ import annotations

import numpy as np

from ..pixels import Array

_SIDE = 256
_MOST_TRIED = 2_000_000
_NUDGE = np.array([0.4142, 0.7321])
"""Keeps the points off the diagonals and halves on which edges like to lie."""


def overlap(triangles: Array) -> float:
    """Returns which share of the area that triangles (n, 3, 2) cover in the square is covered twice."""
    side = _SIDE
    while True:
        corners = triangles.astype(np.float64) * side - _NUDGE
        first = np.clip(np.ceil(corners.min(axis=1)), 0, side).astype(np.int64)
        spans = np.clip(np.ceil(corners.max(axis=1)), 0, side).astype(np.int64) - first
        counts = spans.prod(axis=1)
        if counts.sum() <= _MOST_TRIED or side == 1:
            break
        side //= 2
    owner = np.repeat(np.arange(len(corners)), counts)
    number = np.arange(len(owner)) - np.repeat(np.cumsum(counts) - counts, counts)
    y, x = np.divmod(number, spans[owner, 0])
    x, y = x + first[owner, 0], y + first[owner, 1]
    turns = np.zeros(len(owner))
    for corner in range(3):
        (x0, y0), (x1, y1) = corners[owner, corner - 1].T, corners[owner, corner].T
        turns += np.sign((x1 - x0) * (y - y0) - (y1 - y0) * (x - x0))
    layers = np.bincount((y * side + x)[np.abs(turns) == 3], minlength=1)
    return np.count_nonzero(layers > 1) / max(1, np.count_nonzero(layers))
