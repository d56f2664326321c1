"""Finds the largest rectangle that a mask leaves clear."""

from __future__ import annotations

import numpy as np

from ..pixels import Array, shrink

_GRID = 256
"""The mask is searched with about this many pixels along its short side."""


def clear_rectangle(mask: Array) -> tuple[slice, slice]:
    """The rows and columns of the largest rectangle that the mask leaves; a long thin one counts for less."""
    step = -(-min(mask.shape) // _GRID)
    blocked = shrink(mask, step) > 0
    count = blocked.shape[1]
    columns, heights = np.arange(count), np.zeros(count, int)
    lefts, rights = np.zeros(count, int), np.full(count, count)
    best, found = 0, (0, 0, 0, 0)
    for bottom, row in enumerate(blocked, 1):
        # Each column's clear run upwards, widened as far as all its rows allow.
        heights = np.where(row, 0, heights + 1)
        lefts = np.where(row, 0, np.maximum(lefts, np.maximum.accumulate(np.where(row, columns + 1, 0))))
        ends = np.minimum.accumulate(np.where(row, columns, count)[::-1])[::-1]
        rights = np.where(row, count, np.minimum(rights, ends))
        worth = heights * (rights - lefts) * np.minimum(heights, rights - lefts)
        if worth[at := worth.argmax()] > best:
            best, found = worth[at], (bottom - heights[at], bottom, lefts[at], rights[at])
    top, bottom, left, right = (int(edge) * step for edge in found)
    return slice(top, bottom), slice(left, right)
