"""Maps worked out from other maps, as seamless as those."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..layout.padding import padded_tile
from ..maps.normals import encode
from ..pixels import Array, from_float, grey
from ..tileset import Tile, TileSet


def normals_of(height: Array, depth: float) -> Array:
    """Returns the normals inside the one-pixel rim of `height`, whose range is `depth` pixels deep."""
    half = np.float32(depth / 2)
    return encode(
        (height[1:-1, :-2] - height[1:-1, 2:]) * half, (height[2:, 1:-1] - height[:-2, 1:-1]) * half, 1
    )


def with_normals(tileset: TileSet, depth: float) -> TileSet:
    """Adds an 8-bit normal map from the set's height, whose range is `depth` of a cell's width."""
    tiles = []
    for number, tile in enumerate(tileset.tiles):
        normal = normals_of(grey(padded_tile(tileset, "height", number, 1)), depth * tileset.cell_size[0])
        tiles.append(Tile({**tile.maps, "normal": from_float(normal, np.uint8)}, tile.corners))
    return replace(tileset, tiles=tiles)
