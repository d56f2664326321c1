"""A quick, small picture of what a source will give, beside what plain tiling gives."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..layout.layout import lay_out
from ..maps.depth import at_depth, widened
from ..numerics.filters import around, outlines, resampled
from ..pixels import Array, from_float, resize, shrink, to_float
from ..source.pieces.found import Segmentation
from ..tileset import Tile, TileSet

SHEET = 512
"""The side of a preview's pictures, in pixels."""

_WHOLE, _CUT = (0, 255, 255), (255, 60, 60)


class Preview(NamedTuple):
    """Square uint8 RGB pictures."""

    tiles: Array
    """The tiles, side by side."""
    laid: Array
    plain: Array
    """As many pixels of the source, or else of the first tile, simply repeated."""
    notes: tuple[str, ...]


class Outlined(Preview):
    """A preview of whole pieces, whose `tiles` is the source with their outlines."""


class Masked(Preview):
    """A preview whose `tiles` is the photo, with the stray objects that were left out."""


def outlined(picture: Array, found: Segmentation) -> Array:
    """A uint8 RGB picture of the source, with whole pieces outlined in cyan and those left out in red."""
    labels, picture = resampled(found.labels, picture.shape), picture.copy()
    lines, whole = outlines(labels, found.wraps), found.whole[labels]
    picture[~whole] = picture[~whole] // 2
    picture[lines] = np.where(around(whole, 1, found.wraps, np.maximum)[lines, None], _WHOLE, _CUT)
    return picture


def letterboxed(picture: Array) -> Array:
    """A picture of any proportions in the middle of a black square of the previews' size."""
    width, height = (max(1, round(each * SHEET / max(picture.shape[:2]))) for each in picture.shape[1::-1])
    top, left = (SHEET - height) // 2, (SHEET - width) // 2
    return np.pad(
        resize(picture, width, height), ((top, SHEET - height - top), (left, SHEET - width - left), (0, 0))
    )


def preview_of(tileset: TileSet, source: Array | None = None, *, cells: int = 4, seed: int = 0) -> Preview:
    """Pictures of any set. `source` is at the set's pixel scale."""
    name = tileset.map_names[0]
    width, height = tileset.cell_size
    factor = max(1, min(width, height) * cells // SHEET)
    small = [
        Tile({name: resize(_shrunk(tile.maps[name], factor), *_size(tileset, factor))}, tile.corners)
        for tile in tileset.tiles
    ]
    sheet, tileset = _contact_sheet(tileset.images(name)), replace(tileset, tiles=small)
    side = cells * max(tileset.cell_size)
    laid = lay_out(tileset, *(-(-side // each) for each in tileset.cell_size), map_name=name, seed=seed)
    one = (
        tileset.images(name)[0]
        if source is None
        else _shrunk(source, factor)[: tileset.size[1], : tileset.size[0]]
    )
    plain = np.tile(one, (-(-side // one.shape[0]), -(-side // one.shape[1]), 1))
    pictures = (sheet, laid[-side:, :side], plain[:side, :side])
    shown = [
        widened(at_depth(each, np.uint8, color=True), rgb=True, alpha=False)[..., :3] for each in pictures
    ]
    tiles, laid, plain = map(_fitted, shown)
    return Preview(tiles, laid, plain, tuple(tileset.origin.get("notes", ())))


def _fitted(picture: Array) -> Array:
    return resize(_shrunk(picture, max(1, len(picture) // SHEET)), SHEET, SHEET)


def _size(tileset: TileSet, factor: int) -> tuple[int, int]:
    width, height = (max(1, side // factor) for side in tileset.cell_size)
    return (2 * height if tileset.symmetry == "domino" else width), height


def _shrunk(image: Array, factor: int) -> Array:
    if factor == 1:
        return image
    return from_float(shrink(image, factor) * to_float(np.ones(1, image.dtype)), image.dtype)


def _contact_sheet(images: list[Array]) -> Array:
    factor = max(1, math.isqrt(len(images)) * min(images[0].shape[:2]) // SHEET)
    images = [_shrunk(image, min(factor, *image.shape[:2])) for image in images]
    height, width, channels = images[0].shape
    gap = max(1, max(width, height) // 40)
    columns = min(range(1, len(images) + 1), key=lambda n: max(n * width, -(-len(images) // n) * height))
    side = max(columns * (width + gap), -(-len(images) // columns) * (height + gap)) + gap
    sheet = np.zeros((side, side, channels), images[0].dtype)
    for number, image in enumerate(images):
        top, left = gap + number // columns * (height + gap), gap + number % columns * (width + gap)
        sheet[top : top + height, left : left + width] = image
    return sheet
