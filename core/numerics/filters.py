"""Filters for planes (height, width) that either wrap round or end at their border."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from ..pixels import Array
from .graph import pieces

DIRECTIONS = ((0, 1), (1, 0), (1, 1), (1, -1))
"""Steps (y, x) along a row, a column and the two diagonals."""


def padded(plane: Array, rows: int, columns: int, wraps: bool) -> Array:
    rim = ((rows, rows), (columns, columns)) + ((0, 0),) * (plane.ndim - 2)
    return np.pad(plane, rim, "wrap") if wraps else np.pad(plane, rim, "symmetric")


def along(
    plane: Array, step: tuple[int, int], reach: int, wraps: bool, join: Callable[..., Array] = np.add
) -> Array:
    """`join` over the 2 x `reach` + 1 pixels of a line through each pixel, in logarithmic time."""
    if step[1] < 0:
        return along(plane[:, ::-1], (step[0], -step[1]), reach, wraps, join)[:, ::-1]
    (down, right), (height, width) = step, plane.shape[:2]
    runs, length, done = padded(plane, reach * down, reach * right, wraps), 1, 1
    total = runs[:height, :width]
    while 2 * length <= 2 * reach:
        y, x = length * down, length * right
        runs, length = join(runs[: len(runs) - y, : runs.shape[1] - x], runs[y:, x:]), 2 * length
        if 2 * reach & length:
            total = join(total, runs[done * down :, done * right :][:height, :width])
            done += length
    return total


def around(plane: Array, reach: int, wraps: bool, join: Callable[..., Array] = np.add) -> Array:
    """`join` over a square about each pixel."""
    return along(along(plane, (0, 1), reach, wraps, join), (1, 0), reach, wraps, join)


def smoothed(plane: Array, reach: int, wraps: bool, passes: int = 1) -> Array:
    for _ in range(passes):
        plane = around(plane, reach, wraps) * np.float32((2 * reach + 1) ** -2)
    return plane


def sunken(plane: Array, reach: int, wraps: bool) -> Array:
    """How far each pixel lies in a groove that a square of this reach cannot enter: the black top-hat."""
    return around(around(plane, reach, wraps, np.maximum), reach, wraps, np.minimum) - plane


def lined(plane: Array, reach: int, wraps: bool, directions: int = 4) -> Array:
    """The highest mean along a line through each pixel. It keeps joints, and dims specks."""
    sums = (along(plane, step, reach, wraps) for step in DIRECTIONS[:directions])
    return np.maximum.reduce(list(sums)) * np.float32(1 / (2 * reach + 1))


def neighbours(plane: Array, wraps: bool, *, diagonal: bool = True) -> Iterator[Array]:
    """The plane as seen from each neighbour of a pixel."""
    rimmed, (height, width) = padded(plane, 1, 1, wraps), plane.shape
    for y, x in ((0, 1), (2, 1), (1, 0), (1, 2), (0, 0), (0, 2), (2, 0), (2, 2))[: 8 if diagonal else 4]:
        yield rimmed[y : y + height, x : x + width]


def steepness(plane: Array, wraps: bool) -> Array:
    above, below, left, right = neighbours(plane, wraps, diagonal=False)
    return np.sqrt((above - below) ** 2 + (left - right) ** 2)


def outlines(labels: Array, wraps: bool) -> Array:
    """The pixels that lie beside another label."""
    return np.logical_or.reduce([other != labels for other in neighbours(labels, wraps, diagonal=False)])


def depths(outside: Array, most: int, wraps: bool) -> Array:
    """Steps from the nearest pixel that is `outside`, up to `most`. Circles come out as octagons."""
    inside, steps = ~outside, np.zeros(outside.shape, np.uint8)
    for step in range(min(most, 255)):
        steps += inside
        inside = np.logical_and.reduce([inside, *neighbours(inside, wraps, diagonal=step % 2 == 1)])
    return steps


def grown(labels: Array, wraps: bool, most: int = 1 << 30) -> Array:
    """With pixels labelled -1 given to the nearest label, as far as `most` steps away."""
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
    """With labels from 0 and none left out. -1 stays."""
    used = np.bincount(labels.reshape(-1) + 1) > 0
    used[0] = False
    return (np.cumsum(used) - 1).astype(np.int32)[labels + 1]


def components(inside: Array, wraps: bool) -> Array:
    """A label for each connected part of `inside`, and -1 elsewhere."""
    starts = inside.copy()
    starts[:, 1:] &= ~inside[:, :-1]
    runs = np.where(inside, np.cumsum(starts, dtype=np.int32).reshape(inside.shape) - 1, -1)
    links = [(runs[:-1], runs[1:])] + [(runs[-1], runs[0]), (runs[:, -1], runs[:, 0])] * wraps
    keys = [(a.astype(np.int64) << 32 | b)[(a >= 0) & (b >= 0)] for a, b in links]
    pairs = np.unique(np.concatenate(keys))
    roots = pieces(int(starts.sum()), pairs >> 32, pairs & 0x7FFFFFFF)
    return renumbered(np.append(roots, -1)[runs])


def resampled(labels: Array, shape: tuple[int, ...]) -> Array:
    """At another size, by the nearest pixel."""
    rows, columns = (
        ((np.arange(new) + 0.5) * old / new).astype(np.intp)
        for new, old in zip(shape[:2], labels.shape[:2], strict=True)
    )
    return labels[rows][:, columns]
