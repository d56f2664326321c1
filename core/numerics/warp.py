"""Reads the maps of a surface at other positions, keeping them sharp and their normals right."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..pixels import Array, from_float, split_alpha, to_float
from ..tileset import COLOR_MAPS, Maps

Lookup = Callable[[Array, Array], tuple[Array, Array]]
"""From pixel indices (y, x) of the result, as floats that broadcast, to where they lie in the source."""

_BATCH = 1 << 16


def warped(maps: Maps, shape: tuple[int, int], lookup: Lookup) -> dict[str, Array]:
    """Resamples maps to `shape` (height, width) by Catmull-Rom. Outside the source, its edge extends."""
    height, width = next(iter(maps.values())).shape[:2]
    flat = {name: np.ascontiguousarray(image).reshape(height * width, -1) for name, image in maps.items()}
    result = {name: np.empty((*shape, image.shape[2]), image.dtype) for name, image in maps.items()}
    columns, step = np.arange(shape[1], dtype=float)[None], max(1, _BATCH // shape[1])
    for start in range(0, shape[0], step):
        rows = np.arange(start, min(start + step, shape[0]), dtype=float)[:, None]
        y, x = np.broadcast_arrays(*lookup(rows, columns))
        taps = [
            (row * width + column, (down * across)[..., None])
            for across_taps in [_taps(x, width)]
            for row, down in _taps(y, height)
            for column, across in across_taps
        ]
        for name, pixels in flat.items():
            values = _weighed(pixels, taps, color=name in COLOR_MAPS)
            if name == "normal":
                _turn_normals(values, lookup, rows, columns)
            result[name][start : start + step] = from_float(values, pixels.dtype)
    return result


def bilinear(image: Array, x: Array, y: Array) -> Array:
    """Samples an image (rows, columns, channels) between its pixels. Outside it, its edge extends.

    The result has its channels first, since numpy is slow along a short last axis. Integers become 0..1.
    """
    height, width = image.shape[:2]
    x, y = np.clip(x, 0, width - 1), np.clip(y, 0, height - 1)
    left, top = np.minimum(np.floor(x), width - 2), np.minimum(np.floor(y), height - 2)
    first = top.astype(np.intp) * width + left.astype(np.intp)
    pixels = image.reshape(height * width, -1)
    corners = (np.moveaxis(pixels.take(first + k, 0), -1, 0).copy() for k in (0, 1, width, width + 1))
    a, b, c, d = corners if image.dtype.kind == "f" else map(to_float, corners)
    across, down = x - left, y - top
    upper = a + (b - a) * across
    return upper + (c + (d - c) * across - upper) * down


def _taps(at: Array, length: int) -> list[tuple[Array, Array]]:
    whole = np.floor(at)
    t, first = (at - whole).astype(np.float32), whole.astype(np.intp) - 1
    s = 1 - t
    weights = (-0.5 * t * s * s, 1 + t * t * (1.5 * t - 2.5), 1 + s * s * (1.5 * s - 2.5), -0.5 * s * t * t)
    return [(np.clip(first + k, 0, length - 1), weight) for k, weight in enumerate(weights)]


def _weighed(pixels: Array, taps: list[tuple[Array, Array]], *, color: bool) -> Array:
    """Sums the taps. Colour is weighed by alpha too, or transparent pixels would leave a rim."""
    covered = color and split_alpha(pixels)[1] is not None
    total = np.zeros((*taps[0][0].shape, pixels.shape[1]), np.float32)
    for index, weight in taps:
        values = np.take(pixels, index, axis=0)
        values = to_float(values) if covered else values
        if covered:
            values[..., :-1] *= values[..., -1:]
        total += values * weight
    if not covered:
        return total * to_float(np.ones(1, pixels.dtype))
    total[..., :-1] /= np.maximum(total[..., -1:], 1e-4)
    return total


def _turn_normals(normals: Array, lookup: Lookup, rows: Array, columns: Array) -> None:
    """Turns vectors, in place, by as much as the lookup turns the picture there."""
    (top, top_x), (bottom, bottom_x) = lookup(rows - 1, columns), lookup(rows + 1, columns)
    (left_y, left), (right_y, right) = lookup(rows, columns - 1), lookup(rows, columns + 1)
    angle = np.arctan2((right_y - left_y) - (bottom_x - top_x), (right - left) + (bottom - top))
    x, y = normals[..., 0] - 0.5, normals[..., 1] - 0.5
    normals[..., 0] = 0.5 + x * np.cos(angle) - y * np.sin(angle)
    normals[..., 1] = 0.5 + x * np.sin(angle) + y * np.cos(angle)
