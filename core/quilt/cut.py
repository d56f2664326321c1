"""Minimum-error cuts through the overlap of two pieces (quilting paper, 3.1).

The paper's cut moves at most one pixel sideways in a row. Ours may run sideways for any length, and pays
for each pixel that it passes, so it can follow the outline of a pebble.
"""

from __future__ import annotations

import numpy as np

from ..pixels import Array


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

    total = down
    if start is not None:
        total[0] += np.abs(along[0] - along[0, :, start, None])
    for y in range(1, rows):
        above, sums = total[y - 1], along[y]
        from_left = np.minimum.accumulate(above - sums, axis=1) + sums
        from_right = np.minimum.accumulate((above + sums)[:, ::-1], axis=1)[:, ::-1] - sums
        total[y] += np.minimum(from_left, from_right, out=from_left)

    cuts = np.empty((rows, count), np.intp)
    cuts[-1] = total[-1].argmin(axis=1)
    each = np.arange(count)
    for y in range(rows - 1, 0, -1):
        sums = along[y]
        cuts[y - 1] = (total[y - 1] + np.abs(sums - sums[each, cuts[y], None])).argmin(axis=1)
    return cuts.T


def left_of_cuts(errors: Array, *, start: int | None = None) -> Array:
    """True for the pixels left of `cheapest_cuts`, in the shape of `errors`."""
    return np.arange(errors.shape[2]) < cheapest_cuts(errors, start=start)[..., None]


def off_the_walls(errors: Array) -> Array:
    """Raises errors near the sides of an overlap, since a cut that runs along one is a straight line."""
    across = np.linspace(-1, 1, errors.shape[-1], dtype=np.float32)
    wall = across**8
    typical = errors.mean(axis=(-2, -1), keepdims=True) + np.float32(1e-3)
    return errors + typical * (np.float32(0.02) + np.float32(0.3) * wall)
