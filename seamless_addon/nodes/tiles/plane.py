"""A set as an endless plane: Point, Seed -> maps. Every mapping but `face` reads it."""

from __future__ import annotations

from typing import Any

from ....core.layout.atlas import Atlas
from ....core.tileset import TileSet
from .atlas import tiles_group
from .choice import choice_group
from .grid import grid_group


def plane_group(tileset: TileSet, atlas: Atlas, name: str) -> Any:
    """Point is (x, y, 0) in cells. The outputs are those of `tiles_group`."""
    tiles = tiles_group(tileset, atlas, name)
    return grid_group(choice_group(tileset.joining, name), tiles, tileset.joining.offset, name)
