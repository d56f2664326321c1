"""Fine detail, as the mean step between neighbouring pixels: against the source's, and across a tile."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..pixels import Array
from .values import FAINT, seen, some_lines

_BANDS = 8
"""A band is a tile's side over this: wider than mortar, and about as wide as a cross-fade."""


def profiles(name: str, images: Sequence[Array]) -> list[Array]:
    """Returns the detail along each column, and along each row, over all the images."""
    return [np.mean([_profile(name, image.swapaxes(0, axis)) for image in images], axis=0) for axis in (0, 1)]


def _profile(name: str, image: Array) -> Array:
    if len(image) < 2:
        return np.zeros(image.shape[1])
    rows = some_lines(len(image) - 1)
    steps = np.abs(seen(name, image[rows + 1]) - seen(name, image[rows]))
    return np.asarray(steps.mean(axis=0, dtype=np.float64).mean(axis=1))


def sharpness(tiles: list[Array], source: list[Array]) -> float:
    """Returns the tiles' detail over the source's, from the `profiles` of both."""
    ours, theirs = (sum(float(each.mean()) for each in both) + FAINT**2 for both in (tiles, source))
    return ours / theirs


def softness(tiles: list[Array]) -> float:
    """Returns the share of detail that the softest band lacks. A cross-fade loses up to 0.29."""
    losses = []
    for profile in tiles:
        width = max(1, len(profile) // _BANDS)
        around = np.concatenate([profile, profile[: width - 1]])
        bands = np.convolve(around, np.full(width, 1 / width), "valid") + FAINT
        losses.append(1 - float(bands.min() / np.median(bands)))
    return max(losses)
