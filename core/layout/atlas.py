"""One image for each map, holding every tile in a slot that is padded with what truly lies beside it.

Slots count from the bottom left, row by row, as UV coordinates do.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..errors import SeamlessError
from ..limits import LEAST_PADDING, MAX_ATLAS_BYTES, MAX_ATLAS_SIDE, MAX_SIDE
from ..numerics.array_maths import DoubleMaths
from ..numerics.maths import V
from ..pixels import Array, from_float, split_alpha, to_float
from ..tileset import COLOR_MAPS, TileSet
from .choice import QUARTER, Choice, Slots, TilePick, slot_of
from .padding import padded_tile


@dataclass(frozen=True)
class Atlas:
    """Where the tiles lie. Sizes are (width, height) in pixels."""

    tile_size: tuple[int, int]
    cell_size: tuple[int, int]
    padding: int
    columns: int
    rows: int

    @property
    def slots(self) -> Slots:
        return self.columns, self.rows

    @property
    def slot_size(self) -> tuple[int, int]:
        return self.tile_size[0] + 2 * self.padding, self.tile_size[1] + 2 * self.padding

    @property
    def size(self) -> tuple[int, int]:
        return self.columns * self.slot_size[0], self.rows * self.slot_size[1]

    def slot(self, image: Array, tile: int) -> Array:
        """Returns a view of one tile with its padding."""
        row, column = divmod(tile, self.columns)
        width, height = self.slot_size
        top = (self.rows - 1 - row) * height
        return image[top : top + height, column * width : (column + 1) * width]

    def tile(self, image: Array, tile: int) -> Array:
        """Returns a view of one tile."""
        return self.slot(image, tile)[self.padding : -self.padding, self.padding : -self.padding]

    def coordinates(self, pick: TilePick[V], position: V) -> V:
        """Returns the atlas's UV at a `position`, which runs from 0 to 1 across the cell."""
        if pick.angle:
            position = position.rotated(pick.angle, (0.5, 0.5, 0), clockwise=True)
        if pick.part:
            position = pick.part.times_plus((1, 0, 0), position)
        # This takes two Mix nodes. The second shrinks the slot's corner, so the first enlarges it.
        size, cell = np.array(self.size), np.array(self.cell_size)
        first, second = (
            (*(self.padding + step) / (size - cell), 0) for step in (0, np.array(self.slot_size))
        )
        return position.maths.mix(pick.slot.mix(first, second), position, (*cell / size, 0))

    def uv(self, choice: Choice, position: Array) -> Array:
        """Runs `coordinates` in numpy, on positions (..., 2)."""
        m = DoubleMaths()
        tile, turn, part = map(m.numbers, choice)
        uv = self.coordinates(TilePick(slot_of(tile, self.slots), turn * QUARTER, part), m.vectors(position))
        return uv.held[:, :2].reshape(position.shape)


def plan_atlas(tileset: TileSet) -> Atlas:
    """Returns the grid with the fewest empty slots, then the squarest. Padding shrinks only to fit."""
    count, (width, height) = len(tileset.tiles), tileset.size
    deepest = max(image.shape[2] * image.itemsize for image in tileset.tiles[0].maps.values())
    side = min(tileset.cell_size)
    for largest in (MAX_SIDE, MAX_ATLAS_SIDE):
        # An eighth of a cell keeps the mips apart until a cell is about 16 pixels on screen.
        # Small tiles can afford more.
        padding = max(min(side // 8, 256), min(side // 2, 32), LEAST_PADDING)
        while True:
            grids = (
                Atlas(tileset.size, tileset.cell_size, padding, columns, math.ceil(count / columns))
                for columns in range(1, count + 1)
            )
            light = (grid for grid in grids if math.prod(grid.size) * deepest <= MAX_ATLAS_BYTES)
            if fitting := [grid for grid in light if max(grid.size) <= largest]:
                return min(fitting, key=lambda grid: (grid.columns * grid.rows, max(grid.size), grid.rows))
            if padding == LEAST_PADDING:
                break
            padding = max(padding // 2, LEAST_PADDING)
    raise SeamlessError(
        f"{count} tiles of size {width}x{height} are past the limit of an atlas, {MAX_ATLAS_SIDE} pixels "
        f"a side and {MAX_ATLAS_BYTES / 1e9:g} GB a map: use fewer or smaller tiles"
    )


def rims_differ(tileset: TileSet) -> bool:
    """Tells whether one tile's rim is so much brighter than another's that it shows in the wrong slot."""
    for name in set(COLOR_MAPS) & set(tileset.map_names):
        rims = (np.concatenate([each[0], each[-1], each[:, 0], each[:, -1]]) for each in tileset.images(name))
        means = np.array([to_float(rim).mean(axis=0) for rim in rims])
        if (means.max(axis=0) > 1.3 * means.min(axis=0) + 0.02).any():
            return True
    return False


def paint_atlas(atlas: Atlas, tileset: TileSet, name: str) -> Array:
    """Returns one map's atlas, at the map's own depth."""
    images = tileset.images(name)
    canvas = np.empty((*atlas.size[::-1], images[0].shape[2]), images[0].dtype)
    for slot in range(atlas.columns * atlas.rows):
        # Spare slots repeat tiles, so that the coarsest mips keep the set's mean.
        tile = slot % len(images)
        padded = atlas.slot(canvas, slot)
        padded[:] = padded_tile(tileset, name, tile, atlas.padding)
        if name in COLOR_MAPS and (cover := _cover(tileset, tile, atlas.padding)) is not None:
            _bleed(split_alpha(padded)[0], cover)
    return canvas


def _cover(tileset: TileSet, tile: int, padding: int) -> Array | None:
    """Returns which texels of a padded tile can be seen, (height, width, 1), or None without alpha."""
    if "alpha" in tileset.map_names:
        return padded_tile(tileset, "alpha", tile, padding)[..., :1] > 0
    if "color" in tileset.map_names and split_alpha(tileset.images("color")[0])[1] is not None:
        return padded_tile(tileset, "color", tile, padding)[..., -1:] > 0
    return None


def _bleed(colour: Array, cover: Array) -> None:
    """Gives hidden texels the colour of seen ones nearby, in place, or filtering would draw a dark rim."""
    if cover.any() and not cover.all():
        filled = _fill(to_float(colour) * cover, cover.astype(np.float32))
        np.copyto(colour, from_float(filled, colour.dtype), where=~cover)


def _fill(sums: Array, weights: Array) -> Array:
    """Returns sums / weights, where a hole takes the mean of the 3 x 3 texels around it, or of more."""
    if weights.all():
        return sums / weights
    near_sums, near_weights = _sum_around(sums), _sum_around(weights)
    coarse = _fill(near_sums[::2, ::2], near_weights[::2, ::2])
    filled = coarse.repeat(2, axis=0).repeat(2, axis=1)[: sums.shape[0], : sums.shape[1]]
    np.divide(near_sums, near_weights, out=filled, where=near_weights > 0)
    return np.divide(sums, weights, out=filled, where=weights > 0)


def _sum_around(values: Array) -> Array:
    padded = np.pad(values, ((1, 1), (1, 1), (0, 0)))
    rows = padded[:-2] + padded[1:-1] + padded[2:]
    return rows[:, :-2] + rows[:, 1:-1] + rows[:, 2:]
