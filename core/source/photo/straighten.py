"""A surface as it would look from straight above."""

from __future__ import annotations

import itertools
import math

import numpy as np

from ...errors import SeamlessError
from ...limits import MAX_SIDE, MAX_SOURCE_PIXELS
from ...numerics.warp import warped
from ...pixels import Array, from_float, shrink, split_alpha, to_float
from ...progress import Progress, silent
from ...tileset import COLOR_MAPS, Maps
from .perspective import homography, projected, stretch

_BLOCK = 128
_MOST_SAMPLES = 6
_MOST_BLUR = 2.5
"""Beyond the corners, the surface is used until its pixels are enlarged this many times."""
_MOST_REACH = 1.5
"""The longest side of what is used there, in diagonals of the photo."""

View = tuple[Array, tuple[int, int]]
"""The matrix from the straight image to the photo, and that image's (height, width)."""


def view_of(points: Array, aspect: float) -> View:
    """The rectangle alone, with as many pixels as it covers in the photo."""
    x, y = points.T
    area = abs(x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2
    width, height = (max(1, round(side)) for side in ((area * aspect) ** 0.5, (area / aspect) ** 0.5))
    return homography(points) / (width, height, 1), (height, width)


def view_around(view: View, free: Array) -> View:
    """At the same scale, all that is sharp enough of the photo's `free` pixels."""
    matrix, (height, width) = view
    step = max(1, min(free.shape) // 256)
    rows, columns = np.nonzero(free[::step, ::step])
    x, y = projected(np.linalg.inv(matrix), columns * step + 0.5, rows * step + 0.5)
    near = np.maximum(abs(x - width / 2), abs(y - height / 2)) < _MOST_REACH * math.hypot(*free.shape) / 2
    good = near & (stretch(matrix, x, y).min(axis=0) > 1 / _MOST_BLUR)
    if not good.any():
        raise SeamlessError("corners: the crop and the mask leave nothing of the surface that is sharp")
    left, top = np.floor(x[good].min()), np.floor(y[good].min())
    moved = matrix @ np.array([[1, 0, left], [0, 1, top], [0, 0, 1]])
    return moved, (int(y[good].max() - top) + 1, int(x[good].max() - left) + 1)


def check_view(view: View) -> None:
    """Refuses a view that would give too large an image."""
    height, width = view[1]
    if max(width, height) > MAX_SIDE or width * height > MAX_SOURCE_PIXELS:
        raise SeamlessError(
            f"corners: straightened, the source would be {width}x{height}, which is too large"
        )


def straightened_mask(mask: Array, view: View) -> Array:
    """A boolean picture as the view sees it, by the nearest pixel. Outside, its edge extends."""
    matrix, (height, width) = view
    result = np.zeros((height, width), bool)
    for top in range(0, height if mask.any() else 0, _BLOCK):
        x, y = projected(
            matrix, np.arange(width) + 0.5, np.arange(top, min(top + _BLOCK, height))[:, None] + 0.5
        )
        rows, columns = (
            at.clip(0, side - 1).astype(np.intp) for at, side in zip((y, x), mask.shape, strict=True)
        )
        result[top : top + _BLOCK] = mask[rows, columns]
    return result


def straightened(
    maps: Maps, view: View, progress: Progress = silent, unused: Array | None = None
) -> dict[str, Array]:
    """The maps as the view sees them. What is `unused` of the result, (height, width), may be left black.

    Where the view shrinks the photo, each pixel is the mean of several samples, so nothing aliases.
    """
    matrix, (height, width) = view
    maps = {name: np.ascontiguousarray(image) for name, image in maps.items()}
    result = {name: np.zeros((height, width, image.shape[2]), image.dtype) for name, image in maps.items()}
    for top, left in itertools.product(range(0, height, _BLOCK), range(0, width, _BLOCK)):
        progress(top / height, "Straightening")
        if unused is not None and unused[top : top + _BLOCK, left : left + _BLOCK].all():
            continue
        shape = min(_BLOCK, height - top), min(_BLOCK, width - left)
        for name, block in _block(maps, matrix, top, left, shape).items():
            result[name][top : top + _BLOCK, left : left + _BLOCK] = block
    return result


def _block(maps: Maps, matrix: Array, top: int, left: int, shape: tuple[int, int]) -> dict[str, Array]:
    most = stretch(matrix, np.array([left, left + shape[1]]), np.array([[top], [top + shape[0]]])).max()
    samples = int(np.clip(np.ceil(most - 0.25), 1, _MOST_SAMPLES))

    def lookup(rows: Array, columns: Array) -> tuple[Array, Array]:
        x, y = projected(matrix, left + (columns + 0.5) / samples, top + (rows + 0.5) / samples)
        return y - 0.5, x - 0.5

    fine = warped(maps, (shape[0] * samples, shape[1] * samples), lookup)
    return fine if samples == 1 else {name: _mean(name, image, samples) for name, image in fine.items()}


def _mean(name: str, image: Array, samples: int) -> Array:
    values = to_float(image)
    colour, alpha = split_alpha(values)
    if alpha is None or name not in COLOR_MAPS:
        return from_float(shrink(values, samples), image.dtype)
    cover = shrink(alpha, samples)
    colour = shrink(colour * alpha, samples) / np.maximum(cover, 1e-4)
    return from_float(np.dstack([colour, cover]), image.dtype)
