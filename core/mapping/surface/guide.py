"""Near a cut, which side's picture shows. Each stone stays whole on the side where its top lies.

The guide holds, for each texel of a tile, the way to the top of the relief that it lies on, and its height.
So the cut runs round stones and along cracks, wherever the live inputs put them, and nothing is blended.
"""

from __future__ import annotations

import itertools
from typing import Any

import numpy as np

from ...layout.padding import padded_tile
from ...numerics.graph import roots_of
from ...pieces import STEPS, Pieces
from ...pixels import Array, blur, from_float, grey, resize, shrink
from ...source.texture_statistics import texture_statistics
from ...tileset import Tile, TileSet

REACH = 0.14
"""The longest way that a guide holds, in widths of a cell."""
_SIDE, _PIECE_SIDE = 192, 512  # Texels across a guide. The outlines of pieces need more than hills do.
_MOST_TEXELS = 1 << 20
_PLATEAU = 0.6
"""Of two stones that are both higher than this share of the relief, one side's lies whole on the other's."""
_PRECEDENCE = 0.02  # Added to one side's heights, so that a tie goes the same way on both.


def guide_tiles(tileset: TileSet) -> TileSet:
    """Returns small tiles that join as the set's do. Their map is named normal, as it turns like one."""
    if tileset.pieces:
        return _piece_guide(tileset.pieces, tileset.cell_size)
    name = next(each for each in ("height", "color", "ao", *tileset.map_names) if each in tileset.map_names)
    side = min(_SIDE, (_MOST_TEXELS / len(tileset.tiles)) ** 0.5)
    scale = min(1, side / max(tileset.cell_size))
    width, height = (max(4, round(each * scale)) for each in tileset.cell_size)
    size = tileset.joining.rule.cells * width, height
    small = [Tile({"height": _relief(tile.maps[name], size)}, tile.corners) for tile in tileset.tiles]
    relief = TileSet(small, tileset.symmetry, tileset.offset, tileset.arrangement)
    low, high = np.percentile(relief.images("height"), [2, 98])
    feature = texture_statistics({"height": small[0].maps["height"]}).feature
    padding = min(max(2, round(1.5 * REACH * width)), width, height)
    tiles = []
    for number, tile in enumerate(small):
        padded = padded_tile(relief, "height", number, padding)[..., 0]
        way = _ways_up(blur(padded, np.clip(feature / 10, width / 150, width / 50)))[
            padding:-padding, padding:-padding
        ]
        level = (tile.maps["height"][..., 0] - low) / max(_PLATEAU * (high - low), 1e-6)
        tiles.append(Tile(_encoded(way / width, level), tile.corners))
    return TileSet(tiles, tileset.symmetry, tileset.offset, tileset.arrangement)


def shows_other(own_top: Any, other_top: Any, own_height: Any, other_height: Any, side: Any) -> Any:
    """Tells where the other side shows. A top is its stone's distance from the cut, + on the own side.

    Where both stones belong to their sides, the higher shows. Where neither does, the lower.
    """
    own, other = (own_top > 0) * 1.0, (other_top < 0) * 1.0
    return (other - own) * 2 + (own + other - 1) * (other_height - own_height - side * _PRECEDENCE) > 0


def _piece_guide(pieces: Pieces, cell: tuple[int, int]) -> TileSet:
    """Returns a guide whose tops are the pieces' anchors, all equally high, so that joints stay whole."""
    scale = min(1, _PIECE_SIDE / max(cell))
    width, height = (max(4, round(each * scale)) for each in cell)
    x, y = np.meshgrid((np.arange(width) + 0.5) / width, 1 - (np.arange(height) + 0.5) / height)
    positions = np.dstack([x, y])
    way = ((pieces.at(positions) + 0.5) / STEPS - positions) @ (1, 1j * height / width)
    return TileSet([Tile(_encoded(way, np.ones(x.shape)))], "translate")


def _encoded(way: Array, level: Array) -> dict[str, Array]:
    way = way / np.maximum(np.abs(way), REACH)
    return {"normal": from_float(np.dstack([(1 + way.real) / 2, (1 + way.imag) / 2, level]), np.uint8)}


def _relief(image: Array, size: tuple[int, int]) -> Array:
    factor = max(1, min(image.shape[1] // size[0], image.shape[0] // size[1]) // 2)
    return resize(shrink(grey(image), factor)[..., None], *size)


def _ways_up(relief: Array) -> Array:
    """Returns the vector, right + i up, from each texel to the top that steepest ascent leads to."""
    rows, columns = relief.shape
    own = np.arange(relief.size).reshape(relief.shape)
    padded, best, above = np.pad(relief, 1, constant_values=-np.inf), np.zeros(relief.shape), own
    for down, right in itertools.product((-1, 0, 1), repeat=2):
        rise = (padded[1 + down :][:rows, 1 + right :][:, :columns] - relief) / max(1, np.hypot(down, right))
        above, best = np.where(rise > best, own + down * columns + right, above), np.maximum(rise, best)
    above = roots_of(above.reshape(-1)).reshape(relief.shape)
    return (above % columns - own % columns) - 1j * (above // columns - own // columns)
