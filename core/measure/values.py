"""Pixels as they are measured: float32 on a scale of 0 to 1 as the eye sees it, whatever their depth."""

from __future__ import annotations

import numpy as np

from ..pixels import Array, linear_to_srgb, split_alpha, to_float
from ..tileset import COLOR_MAPS

FAINT = 1e-3
"""A quarter of an 8-bit step. Added to what is divided by, so that flat tiles have figures too."""

_LINES = 256
_LARGEST = 1e4


def finite(pixels: Array) -> Array:
    """Turns NaN into 0, and clips values whose squares would swamp that of `FAINT`."""
    return np.nan_to_num(pixels).clip(-_LARGEST, _LARGEST) if pixels.dtype.kind == "f" else pixels


def seen(name: str, pixels: Array) -> Array:
    """Returns a map as it is measured: colours in sRGB, and black where they are transparent."""
    colour, alpha = split_alpha(to_float(finite(pixels)))
    if name not in COLOR_MAPS:
        return colour
    if pixels.dtype.kind == "f":
        colour = linear_to_srgb(colour)
    return colour if alpha is None else colour * alpha.clip(0, 1)


def some_lines(count: int) -> Array:
    """Returns evenly spread lines of an image, few enough that 4K costs little."""
    taken = min(count, _LINES)
    return (2 * np.arange(taken) + 1) * count // (2 * taken)
