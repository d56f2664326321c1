"""A quick, small picture of the pieces that a source has, and of a wall that is laid with them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..maps.depth import at_depth, widened
from ..numerics.filters import around, outlines, resampled
from ..pixels import Array, from_float
from ..source.pieces.cues import reduced
from ..source.pieces.find import fine_size, within
from ..source.pieces.found import Found
from ..tileset import Maps, check_maps
from .pieces.options import PiecesOptions
from .pieces.tiles import laid_pieces
from .preview import Preview, preview_of

_SIDE = 512
_WHOLE, _CUT = (0, 255, 255), (255, 60, 60)


class Outlined(Preview):
    """A preview of whole pieces, whose `tiles` is the source with their outlines."""


def searched_maps(maps: Maps) -> Maps:
    """No larger than the search for pieces looks at them."""
    return _at_size(maps, fine_size(check_maps(maps)))


def preview_pieces(maps: Maps, found: Found, options: PiecesOptions, *, doubting: bool) -> Outlined:
    name = "color" if "color" in maps else next(iter(maps))
    small = _at_size({name: maps[name]}, within(check_maps(maps), _SIDE * 3 // 4))
    tileset = laid_pieces(small, found, replace(options, size=None), doubting=doubting)
    repeated = np.tile(small[name], (*(-(-np.array(tileset.size[::-1]) // small[name].shape[:2])), 1))
    return Outlined(outlined(maps[name], found), *preview_of(tileset, repeated, cells=3)[1:])


def outlined(image: Array, found: Found, side: int = _SIDE) -> Array:
    """A square uint8 RGB picture. Whole pieces are outlined in cyan, and those that are left out in red."""
    width, height = (max(1, round(each * side / max(image.shape[:2]))) for each in image.shape[1::-1])
    small = at_depth(from_float(reduced(image, width, height), image.dtype), np.uint8, color=True)
    picture = widened(small, rgb=True, alpha=False)[..., :3].copy()
    labels = resampled(found.labels, (height, width))
    lines, whole = outlines(labels, found.wraps), found.whole[labels]
    picture[~whole] = picture[~whole] // 2
    picture[lines] = np.where(around(whole, 1, found.wraps, np.maximum)[lines, None], _WHOLE, _CUT)
    top, left = (side - height) // 2, (side - width) // 2
    return np.pad(picture, ((top, side - height - top), (left, side - width - left), (0, 0)))


def _at_size(maps: Maps, size: tuple[int, int]) -> Maps:
    return {name: from_float(reduced(image, *size), image.dtype) for name, image in maps.items()}
