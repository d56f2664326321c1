"""Pieces that a turn about their centre leaves unchanged: the corners of tiles, and the middles of edges."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...pixels import Array
from .cut import cheapest_cuts, left_of_cuts, off_the_walls
from .guide import Guide
from .origins import Patch, lying, turned
from .places import Point
from .search import Search

_CANDIDATES = 400
_SAMPLES = 16

_CALM = 0.25
"""Any feature at a pivot becomes a rosette or a bow tie, so contrast there is a penalty."""


def pivot(
    search: Search, shape: tuple[int, int], turns: Sequence[int], order: int, centre: Point = (0, 0)
) -> Array:
    """A piece that looks the same at `order` turns (1, 2 or 4): a patch, cut against its own turn."""
    count = _CANDIDATES // 8 if search.preview_quality else _CANDIDATES
    patches, penalties = zip(*search.candidates(shape, turns, centre, count), strict=True)
    guide = search.guide
    costs = np.array(penalties) + _conspicuousness(guide, patches, shape, order)
    patch = search.take(patches[int(costs.argmin())], shape)
    if order == 1:
        return patch
    return _fold_in_two(guide, patch) if order == 2 else _fold_in_four(guide, patch)


def _conspicuousness(guide: Guide, patches: Sequence[Patch], shape: tuple[int, int], order: int) -> Array:
    """How unlike its own turn the middle of each patch is, and how far from the source's usual look."""
    reach = (min(shape) - 1) / 3
    steps = np.linspace(-reach, reach, _SAMPLES)
    centres = np.array(patches)[:, :2] + np.array([lying(shape, patch.turn) for patch in patches]) / 2
    y, x = ((centres[:, axis, None] + steps).astype(np.intp) for axis in (0, 1))
    origins = 4 * guide.index(y[:, :, None], x[:, None])
    unlikeness = guide.error(origins, np.rot90(origins, 4 // order, axes=(1, 2))).mean(axis=(1, 2)) / 2
    return unlikeness + _CALM * guide.energy(origins).mean(axis=(1, 2))


def _fold_in_two(guide: Guide, patch: Array) -> Array:
    height, width = patch.shape
    upper, other = patch[: height // 2][::-1], turned(patch, 2)[: height // 2][::-1]
    band = np.s_[:, width // 4 : width - width // 4]
    errors = off_the_walls(guide.error(upper[band], other[band])[None])
    folded = np.where(np.arange(width) < width // 2, upper, other)
    folded[band] = np.where(left_of_cuts(errors, start=errors.shape[2] // 2)[0], upper[band], other[band])
    return np.concatenate([folded[::-1], turned(folded[::-1], 2)])


def _fold_in_four(guide: Guide, patch: Array) -> Array:
    """Each arm of the cross is the patch's right arm. They meet near the diagonals, under the tiles."""
    half = len(patch) // 2
    right, top = (np.flipud(arm[:half, half:]) for arm in (patch, turned(patch, 1)))
    # The cut crosses square rings about the centre; `aside` is how far along a ring from the diagonal.
    ring, aside = np.arange(half)[:, None], np.arange(-half // 2, half // 2 + 1)
    x, y = np.maximum(ring + np.minimum(aside, 0), 0), np.maximum(ring - np.maximum(aside, 0), 0)
    errors = guide.error(right[y, x], top[y, x]) + np.float32(1e-3)
    errors[np.abs(aside) > 0.7 * ring + 1] = 1e3
    cut = aside[0] + cheapest_cuts(errors[None])[0]
    y, x = np.mgrid[:half, :half]
    quadrant = np.flipud(np.where(x - y < cut[np.maximum(x, y)], top, right))
    return np.block([[turned(quadrant, 1), quadrant], [turned(quadrant, 2), turned(quadrant, 3)]])
