"""A quick, small picture of what a source will give, beside what plain tiling gives."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..layout.layout import lay_out
from ..maps.depth import at_depth, widened
from ..options import width_and_height
from ..pixels import Array, from_float, resize, shrink, to_float
from ..progress import Progress, silent
from ..tileset import Maps, Tile, TileSet, check_maps
from .quilt.decide import decide
from .quilt.options import QuiltOptions
from .quilt.prepare import Stock
from .quilt.tiles import tiles_from

_SOURCE_SIDE = 256
MOST_VARIANTS = 4
_SHEET = 512


@dataclass(frozen=True, eq=False)
class Sketch:
    """A source at 1 / `factor` of its size, with only the maps that a preview needs."""

    maps: Maps
    usable: Array | None
    factor: int

    @classmethod
    def of(cls, maps: Maps, usable: Array | None = None) -> Sketch:
        factor = max(1, min(check_maps(maps)) // _SOURCE_SIDE)
        name = "color" if "color" in maps else next(iter(maps))
        # The height has a say in whether tiles may turn.
        small = {each: _shrunk(maps[each], factor) for each in (name, "height") if each in maps}
        return cls(small, None if usable is None else shrink(usable, factor) == 1, factor)

    @cached_property
    def _stock(self) -> Stock:
        return Stock.of(self.maps, self.usable)

    def tiles(self, options: QuiltOptions, progress: Progress = silent) -> TileSet:
        """Small tiles of the kind that `options` would give. Their patches are not the full set's."""
        size = options.size
        if size is not None:
            # A tile much larger than the source would take long, and show nothing new.
            factor = max(self.factor, -(-max(width_and_height(size)) // (2 * _SOURCE_SIDE)))
            small = [max(16, side // factor) for side in width_and_height(size)]
            wide = 2 * small[1] if options.symmetry == "domino" else small[0]
            size = small[0] if isinstance(size, int) else (wide, small[1])
        patch = options.patch and max(8, options.patch // self.factor)
        reduced = replace(options, size=size, patch=patch)
        large = min(decide(self._stock, reduced).size) > 1.5 * _SOURCE_SIDE
        reduced = replace(reduced, variants=min(options.variants, MOST_VARIANTS // (1 + large)))
        return tiles_from(self._stock, reduced, hasty=True, progress=progress)


class Preview(NamedTuple):
    """Square uint8 RGB pictures."""

    tiles: Array
    """The tiles, side by side."""
    laid: Array
    plain: Array
    """As many pixels of the source, or else of the first tile, simply repeated."""
    notes: tuple[str, ...]


def preview_of(tileset: TileSet, source: Array | None = None, *, cells: int = 4, seed: int = 0) -> Preview:
    """Pictures of any set. `source` is at the set's pixel scale."""
    name = tileset.map_names[0]
    width, height = tileset.cell_size
    factor = max(1, min(width, height) * cells // _SHEET)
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
    return resize(_shrunk(picture, max(1, len(picture) // _SHEET)), _SHEET, _SHEET)


def _size(tileset: TileSet, factor: int) -> tuple[int, int]:
    width, height = (max(1, side // factor) for side in tileset.cell_size)
    return (2 * height if tileset.symmetry == "domino" else width), height


def _shrunk(image: Array, factor: int) -> Array:
    if factor == 1:
        return image
    return from_float(shrink(image, factor) * to_float(np.ones(1, image.dtype)), image.dtype)


def _contact_sheet(images: list[Array]) -> Array:
    factor = max(1, math.isqrt(len(images)) * min(images[0].shape[:2]) // _SHEET)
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
