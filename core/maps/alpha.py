"""Between our straight alpha and the associated alpha of EXR files, by which colours are multiplied."""

from __future__ import annotations

import numpy as np

from ..pixels import Array, from_float, split_alpha, to_float

_TRACE = np.float32(2.0**-40)
"""Stands for an alpha of 0, under which the colour would be lost, and a filter would draw a dark rim."""


def associated(image: Array) -> Array:
    """Returns a float32 image with its colours multiplied by alpha."""
    colours, alpha = split_alpha(image)
    if alpha is None:
        return image
    alpha = np.where(alpha == 0, _TRACE, alpha)
    return np.dstack([colours * _factor(alpha), alpha])


def straight(image: Array) -> Array:
    """Returns an image of any depth with its colours divided by alpha."""
    colours, alpha = split_alpha(to_float(image))
    if alpha is None:
        return image
    return from_float(np.dstack([colours / _factor(alpha), np.where(alpha == _TRACE, 0, alpha)]), image.dtype)


def _factor(alpha: Array) -> Array:
    return np.where((alpha >= _TRACE) & (alpha < 1), alpha, np.float32(1))
