"""Sources of which only a part may be copied."""

from __future__ import annotations

import bisect

import numpy as np

from ...errors import SeamlessError
from ...pixels import Array, box_sums, shrink, summed_area
from ...source.period.grid import Grid
from ...tileset import Maps

_PHASES = 24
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

    def is_cramped(side: int) -> bool:
        return bool((box_sums(sums, (side, side)) == side * side).sum() <= _ROOM * clear.sum())

    return factor * bisect.bisect(range(1, min(sums.shape)), False, key=is_cramped)


def square_at_every_phase(usable: Array, grid: Grid) -> int:
    """The side of the largest square that fits among the usable pixels at every phase of a lattice."""
    factor = max(1, min(usable.shape) // 128)
    sums = summed_area(shrink(usable, factor) == 1)
    y, x = (np.arange(side) * factor for side in sums.shape)
    steps = int(np.clip(min(each or np.inf for each in (grid.across, grid.down)) / (2 * factor), 1, _PHASES))
    bins = grid.phase_bins(y[:, None], x, steps)
    phases = len(np.unique(bins))

    def misses(side: int) -> bool:
        fits = box_sums(sums, (side, side)) == side * side
        return len(np.unique(bins[: fits.shape[0], : fits.shape[1]][fits])) < phases

    return factor * max(0, bisect.bisect(range(1, min(sums.shape)), False, key=misses) - 1)


def patched(maps: Maps, usable: Array) -> dict[str, Array]:
    """The maps with masked parts replaced by usable ones nearby, so that they sway no statistic."""
    index = np.where(usable, np.arange(usable.size, dtype=np.int32).reshape(usable.shape), np.int32(-1))
    step = max(1, min(usable.shape) // 32)
    while index.min() < 0:
        for view in (index, index[::-1], index.T, index.T[::-1]):
            np.copyto(view[step:], view[:-step], where=view[step:] < 0)
        step = 2 * step if 2 * step < max(usable.shape) else 1
    return {name: np.take(image.reshape(usable.size, -1), index, axis=0) for name, image in maps.items()}
