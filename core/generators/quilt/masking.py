"""Sources of which only a part may be copied."""

from __future__ import annotations

import numpy as np

from ...errors import SeamlessError
from ...pixels import Array, box_sums, shrink, summed_area
from ...tileset import Maps

_ROOM = 0.15
"""A square fits freely if it can lie at as many places as this share of the usable pixels."""


def checked_mask(usable: Array | None, size: tuple[int, int]) -> Array | None:
    """None where all is usable."""
    if usable is None:
        return None
    usable = np.asarray(usable, bool)
    if usable.shape != size[::-1]:
        raise SeamlessError(f"the mask has shape {usable.shape}, but the source {size[::-1]}")
    if not usable.any():
        raise SeamlessError("the mask leaves too little of the source to copy from: it covers all of it")
    return None if usable.all() else usable


def free_square(usable: Array) -> int:
    """The side of the largest square that fits freely among the usable pixels."""
    factor = max(1, min(usable.shape) // 256)
    clear = shrink(usable, factor) == 1
    sums = summed_area(clear)
    low, high = 0, min(clear.shape)
    while low < high:
        side = (low + high + 1) // 2
        fits = (box_sums(sums, (side, side)) == side * side).sum() > _ROOM * clear.sum()
        low, high = (side, high) if fits else (low, side - 1)
    return low * factor


def patched(maps: Maps, usable: Array) -> dict[str, Array]:
    """The maps with masked parts replaced by usable ones nearby, so that they sway no statistic."""
    index = np.where(usable, np.arange(usable.size, dtype=np.int32).reshape(usable.shape), np.int32(-1))
    step = max(1, min(usable.shape) // 32)
    while index.min() < 0:
        for view in (index, index[::-1], index.T, index.T[::-1]):
            np.copyto(view[step:], view[:-step], where=view[step:] < 0)
        step = 2 * step if 2 * step < max(usable.shape) else 1
    return {name: np.take(image.reshape(usable.size, -1), index, axis=0) for name, image in maps.items()}
