"""Tells a source that was made to be tiled from a photo as it was taken."""

from __future__ import annotations

import numpy as np

from ..numerics.filters import smoothed
from ..pixels import Array, grey, reduced, split_alpha
from ..tileset import Maps

_SEAMLESS, _FAINT_SEAM = 1.15, 2.1
"""The step across the border over the steps beside it. Many a vendor's set has a faint seam one way."""

_RUNS_ON = 0.35
"""The correlation of detail across the border, as a share of that beside it, which a photo never reaches."""


def is_photo(maps: Maps) -> bool:
    """Whether the source may have a slant and stray objects. One with normals, or tileable, has none."""
    return "color" in maps and "normal" not in maps and not is_tileable(maps)


def is_tileable(maps: Maps) -> bool:
    """Whether the source was made to be tiled, and so has had its light evened out.

    A photo of sand has no step at its borders either, so the detail must be seen to run on across them.
    """
    runs_on = [
        _carried_across(maps.get("color", next(iter(maps.values()))), axis) > _RUNS_ON for axis in (0, 1)
    ]
    if all(runs_on):  # A photo's joints may line up by chance, but the tones of its bricks then do not.
        return max(_steps_at_borders(maps)) < _FAINT_SEAM
    return (any(runs_on) or "normal" in maps) and wraps_round(maps)


def wraps_round(maps: Maps) -> bool:
    """Whether the step between opposite borders is about as small as the steps beside it."""
    ratios = _steps_at_borders(maps)
    return min(ratios) < _SEAMLESS and max(ratios) < _FAINT_SEAM


def _steps_at_borders(maps: Maps) -> list[float]:
    """For each axis, the step between opposite borders over the steps beside it."""
    ratios = []
    for axis in (0, 1):
        each = []
        for image in maps.values():
            lines = _lines_at_border(image, axis)
            before, seam, after = np.abs(np.diff(reduced(lines, min(160, lines.shape[1]), 4), axis=0)).mean(
                axis=2
            )
            if (beside := np.maximum(before, after).mean()) + seam.mean() > 1e-4:
                each.append((seam.mean() + 1e-3) / (beside + 1e-3))
        ratios.append(float(np.mean(each or [0])))
    return ratios


def _lines_at_border(image: Array, axis: int) -> Array:
    """The last two rows or columns and the first two, as (4, length, channels)."""
    return np.moveaxis(split_alpha(image)[0].take((-2, -1, 0, 1), axis, mode="wrap"), axis, 0)


def _carried_across(image: Array, axis: int) -> float:
    """How well the detail of one border foretells that of the opposite one, where 1 is as of a neighbour."""
    lines = grey(_lines_at_border(image, axis))
    reach = max(2, lines.shape[1] // 64)
    detail = np.concatenate([line - smoothed(line, reach, False, passes=2) for line in lines[:, None]])
    detail /= np.linalg.norm(detail, axis=1, keepdims=True) + 1e-6
    before, seam, after = (detail[:-1] * detail[1:]).sum(axis=1)
    return float(seam / max((before + after) / 2, 0.4))
