"""Filters for planes (height, width) that either wrap round or end at their border."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import reduce

import numpy as np

from ..pixels import Array, weighed
from .graph import connected

DIRECTIONS = ((0, 1), (1, 0), (1, 1), (1, -1))
"""Steps (y, x) along a row, a column and the two diagonals."""


def padded(plane: Array, rows: int, columns: int, wraps: bool) -> Array:
    if rows <= plane.shape[0] and columns <= plane.shape[1]:  # `np.pad` takes twice as long.
        return _rimmed(plane, rows, columns, wraps)
    rim = ((rows, rows), (columns, columns)) + ((0, 0),) * (plane.ndim - 2)
    return np.pad(plane, rim, "wrap") if wraps else np.pad(plane, rim, "symmetric")


def _rimmed(plane: Array, rows: int, columns: int, wraps: bool) -> Array:
    height, width = plane.shape[:2]
    rimmed = np.empty((height + 2 * rows, width + 2 * columns, *plane.shape[2:]), plane.dtype)
    rimmed[rows : rows + height, columns : columns + width] = plane
    for lines, rim, end in (
        (rimmed[rows : rows + height].swapaxes(0, 1), columns, width),
        (rimmed, rows, height),
    ):
        first, last = lines[rim : 2 * rim], lines[end : end + rim]
        lines[:rim], lines[rim + end :] = (last, first) if wraps else (first[::-1], last[::-1])
    return rimmed


def along(
    plane: Array, step: tuple[int, int], reach: int, wraps: bool, join: Callable[..., Array] = np.add
) -> Array:
    """Reduces by `join` the 2 x `reach` + 1 pixels of a line through each pixel, in logarithmic time."""
    (down, right), (height, width) = step, plane.shape[:2]
    rimmed = padded(plane, reach * down, reach * abs(right), wraps)
    # Laid end to end, the rows are joined as one, which is quicker. What runs over their ends is not used.
    stride, origin = down * rimmed.shape[1] + right, 2 * reach * (right < 0)
    runs, length, done = rimmed.reshape(-1, *plane.shape[2:])[origin:], 1, 1
    total, count = runs[: height * rimmed.shape[1]], (height - 1) * rimmed.shape[1] + width
    while 2 * length <= 2 * reach:
        runs, length = join(runs[: -length * stride], runs[length * stride :]), 2 * length
        if 2 * reach & length:
            join(total[:count], runs[done * stride :][:count], out=total[:count])
            done += length
    return total.reshape(height, *rimmed.shape[1:])[:, :width]


def around(plane: Array, reach: int, wraps: bool, join: Callable[..., Array] = np.add) -> Array:
    """Reduces by `join` a square about each pixel."""
    return along(along(plane, (0, 1), reach, wraps, join), (1, 0), reach, wraps, join)


def smoothed(plane: Array, reach: int, wraps: bool, passes: int = 1) -> Array:
    for _ in range(passes):
        plane = around(plane, reach, wraps) * np.float32((2 * reach + 1) ** -2)
    return plane


def sunken(plane: Array, reach: int, wraps: bool) -> Array:
    """Returns the black top-hat: each pixel's depth in a groove that a square of `reach` cannot enter."""
    return around(around(plane, reach, wraps, np.maximum), reach, wraps, np.minimum) - plane


def lined(plane: Array, reach: int, wraps: bool, directions: int = 4) -> Array:
    """Returns the highest mean along a line through each pixel. It keeps joints, and dims specks."""
    sums = (along(plane, step, reach, wraps) for step in DIRECTIONS[:directions])
    return reduce(np.maximum, sums) * np.float32(1 / (2 * reach + 1))


def neighbours(plane: Array, wraps: bool, *, diagonal: bool = True) -> Iterator[Array]:
    """Yields the plane as seen from each neighbour of a pixel."""
    rimmed, (height, width) = padded(plane, 1, 1, wraps), plane.shape
    for y, x in ((0, 1), (2, 1), (1, 0), (1, 2), (0, 0), (0, 2), (2, 0), (2, 2))[: 8 if diagonal else 4]:
        yield rimmed[y : y + height, x : x + width]


def steepness(plane: Array, wraps: bool) -> Array:
    above, below, left, right = neighbours(plane, wraps, diagonal=False)
    return np.sqrt((above - below) ** 2 + (left - right) ** 2)


def outlines(labels: Array, wraps: bool) -> Array:
    """Returns the pixels that lie beside another label."""
    return reduce(np.logical_or, (other != labels for other in neighbours(labels, wraps, diagonal=False)))


def depths(outside: Array, most: int, wraps: bool) -> Array:
    """Returns the distance to the nearest pixel `outside`, up to `most`, in an octagonal metric."""
    inside, steps = ~outside, np.zeros(outside.shape, np.uint8)
    for step in range(min(most, 255)):
        steps += inside
        inside = reduce(np.logical_and, neighbours(inside, wraps, diagonal=step % 2 == 1), inside)
    return steps


def grown(labels: Array, wraps: bool, most: int = 1 << 30) -> Array:
    """Gives the pixels that are labelled -1 the nearest label, as far as `most` steps away."""
    (height, width), flat = labels.shape, labels.reshape(-1).copy()
    empty = np.flatnonzero(flat < 0)
    for step in range(most):
        if len(empty) in (0, flat.size):
            break
        rows, columns = np.divmod(empty, width)
        ys, xs = (
            [(at + move) % side if wraps else np.clip(at + move, 0, side - 1) for move in (-1, 1)]
            for at, side in ((rows, height), (columns, width))
        )
        near = [(y, columns) for y in ys] + [(rows, x) for x in xs]
        found = np.maximum.reduce([flat[y * width + x] for y, x in near])
        if step % 2:
            corners = np.maximum.reduce([flat[y * width + x] for y in ys for x in xs])
            found = np.where(found < 0, corners, found)
        flat[empty] = found
        empty = empty[found < 0]
    return flat.reshape(labels.shape)


def renumbered(labels: Array) -> Array:
    """Renumbers labels from 0, with none left out. -1 stays."""
    index, used = np.add(labels, 1, dtype=np.intp), np.zeros(labels.max() + 2, bool)
    used[index] = True
    used[0] = False
    return (np.cumsum(used, dtype=np.int32) - 1).take(index)


def components(inside: Array, wraps: bool) -> Array:
    """Labels the connected components of `inside`, and gives -1 elsewhere."""
    starts = inside.copy()
    starts[:, 1:] &= ~inside[:, :-1]
    runs = np.where(inside, np.cumsum(starts, dtype=np.int32).reshape(inside.shape) - 1, -1)
    links = [(runs[:-1], runs[1:])] + [(runs[-1], runs[0]), (runs[:, -1], runs[:, 0])] * wraps
    keys = [(a.astype(np.int64) << 32 | b)[(a >= 0) & (b >= 0)] for a, b in links]
    pairs = np.unique(np.concatenate(keys))
    roots = connected(int(starts.sum()), pairs >> 32, pairs & 0x7FFFFFFF)
    return renumbered(np.append(roots, -1)[runs])


def resampled(labels: Array, shape: tuple[int, ...]) -> Array:
    """Resamples labels to another size, by the nearest pixel."""
    rows, columns = (
        ((np.arange(new) + 0.5) * old / new).astype(np.intp)
        for new, old in zip(shape[:2], labels.shape[:2], strict=True)
    )
    return labels[rows].take(columns, axis=1)


def enlarged(values: Array, size: tuple[int, ...], wraps: bool) -> Array:
    """By linear interpolation, which goes on round the border if the picture `wraps`."""
    for axis, new in ((1, size[0]), (0, size[1])):
        if (old := values.shape[axis]) != new:
            at = (np.arange(new) + 0.5) * old / new - 0.5
            first = np.floor(at).astype(np.intp)
            part = (at - first).astype(np.float32)
            low, high = (values.take(first + k, axis, mode="wrap" if wraps else "clip") for k in (0, 1))
            high -= low
            values = np.add(low, weighed(high, part, axis), out=low)
    return values
