"""How much straight lines stand out in a grey image. A line in a tile recurs in every cell that holds it."""

from __future__ import annotations

import numpy as np

from ..pixels import Array, shrink

_NEIGHBOURS = 6


def row_steps(values: Array, scale: int = 1) -> Array:
    """Returns the mean step from each row to the next, with `scale` pixels to a row."""
    return _steps(shrink(values, scale))


def _steps(values: Array) -> Array:
    return np.abs(np.diff(values, axis=0)).mean(axis=1)


def strongest_line(values: Array, floor: float) -> float:
    """Returns the largest step between rows or columns over the median nearby. `floor` is noise."""
    small = shrink(values, 2)
    strongest = 1.0
    for steps in (_steps(small) + floor, _steps(small.T) + floor):
        if len(steps) > 2 * _NEIGHBOURS:
            windows = np.lib.stride_tricks.sliding_window_view(steps, 2 * _NEIGHBOURS + 1)
            strongest = max(strongest, float((windows[:, _NEIGHBOURS] / np.median(windows, axis=1)).max()))
    return strongest
