"""A quick, small picture of the pieces that a source has, and of a wall that is laid with them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..maps.depth import at_depth, widened
from ..numerics.filters import around, outlines, resampled
from ..pixels import Array, from_float
from ..source.pieces.cues import reduced
from ..source.pieces.find import within
from ..source.pieces.found import Found
from ..tileset import Maps, check_maps
from .pieces.options import PiecesOptions
from .pieces.stock import Stock
from .pieces.tiles import laid_pieces
from .preview import MOST_VARIANTS, Preview, preview_of

_SIDE = 512
_WHOLE, _CUT = (0, 255, 255), (255, 60, 60)


class Outlined(Preview):
    """A preview of whole pieces, whose `tiles` is the source with their outlines."""


class PiecesSketch:
    """The pieces of a source, with its colour map small. It keeps what no option changes."""

    def __init__(self, maps: Maps, found: Found) -> None:
        name = "color" if "color" in maps else next(iter(maps))
        size = within(check_maps(maps), _SIDE // 2)
        self._small = from_float(reduced(maps[name], *size), maps[name].dtype)
        self._maps, self._outlined = {name: self._small}, outlined(maps[name], found)
        self._stock = Stock.of(self._maps, found)

    def preview(self, options: PiecesOptions, *, doubting: bool) -> Outlined:
        stock, small = self._stock, self._small
        few = replace(options, size=None, variants=min(options.variants or MOST_VARIANTS, MOST_VARIANTS))
        tileset = laid_pieces(self._maps, stock.found, few, doubting=doubting, stock=stock)
        repeated = np.tile(small, (*(-(-np.array(tileset.size[::-1]) // small.shape[:2])), 1))
        return Outlined(self._outlined.copy(), *preview_of(tileset, repeated, cells=3)[1:])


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
