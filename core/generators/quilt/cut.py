"""Minimum-error cuts through the overlap of two pieces (quilting paper, 3.1).

The paper's cut moves at most one pixel sideways in a row. Ours may run sideways for any length, and pays
for each pixel that it passes, so it can follow the outline of a pebble.
"""

from __future__ import annotations

import numpy as np

from ...pixels import Array
from .guide import Guide

_SMALL_OVERLAP = 32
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

    # A run leaves one boundary and arrives at another. Its ends are cheap, so a diagonal step costs about
    # its length; at full price, cuts would prefer straight lines.
    slack = np.float32(0.3) * np.diff(along, axis=2)
    left_end, right_end = along[..., :-1] + slack, along[..., 1:] - slack

    total = down
    if start is not None:
        total[0] += np.abs(along[0] - along[0, :, start, None])
    for y in range(1, rows):
        above, lefts, rights = total[y - 1], left_end[y], right_end[y]
        best = above.copy()
        np.minimum(
            best[:, 1:], np.minimum.accumulate(above[:, :-1] - lefts, axis=1) + rights, out=best[:, 1:]
        )
        leftwards = np.minimum.accumulate((above[:, 1:] + rights)[:, ::-1], axis=1)[:, ::-1] - lefts
        np.minimum(best[:, :-1], leftwards, out=best[:, :-1])
        total[y] += best

    # The same prices, by the boundary that is a run's left or right end.
    as_left = np.concatenate([left_end, along[..., -1:]], axis=2)
    as_right = np.concatenate([along[..., :1], right_end], axis=2)
    cuts = np.empty((rows, count), np.intp)
    cuts[-1] = total[-1].argmin(axis=1)
    each = np.arange(count)
    for y in range(rows - 1, 0, -1):
        lefts, rights, here = as_left[y], as_right[y], cuts[y]
        runs = np.maximum(rights[each, here, None] - lefts, rights - lefts[each, here, None])
        cuts[y - 1] = (total[y - 1] + np.maximum(runs, 0)).argmin(axis=1)
    return cuts.T


def least_costs(errors: Array) -> Array:
    """The price of the paper's own cut (equation 2) through each of a stack of error surfaces."""
    total = np.full((errors.shape[2] + 2, len(errors)), np.inf, np.float32)
    total[1:-1] = 0
    for row in np.ascontiguousarray(errors.transpose(1, 2, 0)):
        total[1:-1] = row + np.minimum(np.minimum(total[:-2], total[2:]), total[1:-1])
    return total.min(axis=0)


def left_of_cuts(errors: Array, *, start: int | None = None) -> Array:
    """True for the pixels left of `cheapest_cuts`, in the shape of `errors`."""
    return np.arange(errors.shape[2]) < cheapest_cuts(errors, start=start)[..., None]


def left_of_best_cuts(guide: Guide, lefts: Array, rights: Array, pull: Array | None = None) -> Array:
    """Which pixels of a stack of overlaps (count, rows, columns) are best taken from `lefts`.

    `pull`, one for each row, draws the cuts to the left. Wide overlaps are cut small, then refined.
    """
    count, rows, columns = lefts.shape
    stride = max(1, min(columns // _SMALL_OVERLAP, rows // 4))
    small = np.s_[:, stride // 2 :: stride, stride // 2 :: stride]
    errors = off_the_walls(guide.visibility(lefts[small], rights[small]))
    if pull is not None:
        errors += errors.mean() * pull[small[1], None] * np.linspace(0, 1, errors.shape[2], dtype=np.float32)
    cuts = cheapest_cuts(errors)
    if stride > 1:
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
