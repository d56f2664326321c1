"""Minimum-error cuts through the overlap of two pieces (quilting paper, 3.1).

The paper's cut moves at most one pixel sideways in a row. Ours may run sideways for any length, and pays
for each pixel that it passes, so it can follow the outline of a pebble.
"""

from __future__ import annotations

import numpy as np

from ...pixels import Array
from .guide import Guide

_SMALL_OVERLAP, _PREVIEW_OVERLAP = 32, 8
_STRETCH = 128
"""Rows of a cut that are refined together. They run side by side, so a long cut takes no more steps."""


def cheapest_cuts(errors: Array, *, start: int | None = None) -> Array:
    """The cut from top to bottom through each of a stack of error surfaces (count, rows, columns).

    Returns (count, rows): how many pixels of each row lie left of the cut. It begins anywhere, or at `start`.
    """
    count, rows, columns = errors.shape
    errors = np.ascontiguousarray(errors.transpose(1, 0, 2), np.float32)
    # down[y, :, x] is the price of passing left of pixel x; along[y] sums the prices above row y.
    down = np.empty((rows, count, columns + 1), np.float32)
    np.add(errors[..., 1:], errors[..., :-1], out=down[..., 1:-1])
    down[..., 0], down[..., -1] = 2 * errors[..., 0], 2 * errors[..., -1]
    along = np.zeros_like(down)
    np.add(errors[1:], errors[:-1], out=along[1:, :, 1:])
    along[0, :, 1:] = 2 * errors[0]
    np.cumsum(along, axis=2, out=along)
    if start is not None:
        down[0] += np.abs(along[0] - along[0, :, start, None])

    # The work is in the number of steps, so the cut is sought from both ends at once. A free row evens them.
    middle, free = rows // 2, np.zeros((1, count, columns + 1), np.float32)
    down, along = np.concatenate([down, free]), np.concatenate([along, free, free])
    ends = np.concatenate([down[: middle + 1], down[middle : 2 * middle + 1][::-1]], axis=1)
    ends[-1, count:] = 0
    runs = _Runs(np.concatenate([along[: middle + 1], along[middle + 1 : 2 * middle + 2][::-1]], axis=1))
    totals = runs.totals(ends)
    cuts = runs.traced(totals, np.tile((totals[-1, :count] + totals[-1, count:]).argmin(axis=1), 2))
    return np.concatenate([cuts[:middle, :count], cuts[::-1, count:]])[:rows].T


class _Runs:
    """The prices of running sideways above each row, from the sums (rows, count, boundaries) along it.

    A run leaves one boundary and arrives at another. Its ends are cheap, so a diagonal step costs about
    its length; at full price, cuts would prefer straight lines.
    """

    def __init__(self, along: Array) -> None:
        slack = np.float32(0.3) * np.diff(along, axis=2)
        # By the boundary that is a run's left or right end.
        self._lefts, self._rights = along.copy(), along
        self._lefts[..., :-1] += slack
        self._rights[..., 1:] -= slack

    def totals(self, down: Array) -> Array:
        """The least price of a way to each boundary of each row."""
        total, lefts, rights = (each.transpose(0, 2, 1).copy() for each in (down, self._lefts, self._rights))
        lowest, running = np.minimum, np.minimum.accumulate
        for above, here, left, right in zip(total, total[1:], lefts[1:], rights[1:], strict=False):
            best = above.copy()
            lowest(best[1:], running(above - left)[:-1] + right[1:], out=best[1:])
            lowest(best[:-1], running((above + right)[::-1])[-2::-1] - left[:-1], out=best[:-1])
            here += best
        return total.transpose(0, 2, 1).copy()

    def traced(self, totals: Array, last: Array) -> Array:
        """The boundaries (rows, count) of the cheapest ways that end at `last`."""
        cuts, starts = [last], np.arange(len(last)) * totals.shape[2]
        for above, left, right in zip(totals[-2::-1], self._lefts[:0:-1], self._rights[:0:-1], strict=True):
            here = (starts + cuts[-1])[:, None]
            runs = np.maximum(right.take(here) - left, right - left.take(here))
            cuts.append((above + np.maximum(runs, 0, out=runs)).argmin(axis=1))
        return np.array(cuts[::-1])


def least_costs(errors: Array) -> Array:
    """The price of the paper's own cut (equation 2) through each of a stack of error surfaces."""
    total = np.full((errors.shape[2] + 2, len(errors)), np.inf, np.float32)
    total[1:-1] = 0
    left, middle, right = total[:-2], total[1:-1], total[2:]
    for row in np.ascontiguousarray(errors.transpose(1, 2, 0)):
        np.add(row, np.minimum(np.minimum(left, right), middle), out=middle)
    return total.min(axis=0)


def left_of_cuts(errors: Array, *, start: int | None = None) -> Array:
    """True for the pixels left of `cheapest_cuts`, in the shape of `errors`."""
    return np.arange(errors.shape[2]) < cheapest_cuts(errors, start=start)[..., None]


def left_of_best_cuts(guide: Guide, lefts: Array, rights: Array, pull: Array | None = None) -> Array:
    """Which pixels of a stack of overlaps (count, rows, columns) are best taken from `lefts`.

    `pull`, one for each row, draws the cuts to the left. Wide overlaps are cut small, then refined.
    """
    count, rows, columns = lefts.shape
    stride = max(
        1, min(columns // (_PREVIEW_OVERLAP if guide.preview_quality else _SMALL_OVERLAP), rows // 4)
    )
    small = np.s_[:, stride // 2 :: stride, stride // 2 :: stride]
    errors = off_the_walls(guide.visibility(lefts[small], rights[small]))
    if pull is not None:
        errors += errors.mean() * pull[small[1], None] * np.linspace(0, 1, errors.shape[2], dtype=np.float32)
    cuts = cheapest_cuts(errors)
    if guide.preview_quality:
        cuts = stride * cuts[:, np.minimum(np.arange(rows) // stride, cuts.shape[1] - 1)]
    elif stride > 1:
        y = np.minimum(np.arange(-(-rows // _STRETCH) * _STRETCH), rows - 1)
        rough = np.array([np.interp(y, np.arange(rows)[small[1]], cut * stride) for cut in cuts])
        first = np.clip(rough.astype(np.intp) - 2 * stride, 0, columns - 4 * stride)
        band = (np.arange(count)[:, None, None], y[:, None], first[..., None] + np.arange(4 * stride))
        errors = guide.visibility(lefts[band], rights[band])
        cuts = (first + cheapest_cuts(errors.reshape(-1, _STRETCH, 4 * stride)).reshape(first.shape))[
            :, :rows
        ]
    return np.arange(columns, dtype=np.int16) < cuts[..., None].astype(np.int16)


def off_the_walls(errors: Array) -> Array:
    """Raises errors near the sides of an overlap, in waves, since a cut along a side is a straight line."""
    rows, columns = errors.shape[-2:]
    phase = np.arange(rows, dtype=np.float32)[:, None] * np.float32(5 / columns)
    across = np.linspace(-1, 1, columns, dtype=np.float32) + 0.1 * (np.sin(phase) + np.sin(1.7 * phase))
    wall = np.minimum(np.square(np.square(np.square(across))), 1.5)
    typical = errors.mean(axis=(-2, -1), keepdims=True) + np.float32(1e-3)
    return errors * (1 + wall) + typical * (np.float32(0.02) + np.float32(0.2) * wall)
