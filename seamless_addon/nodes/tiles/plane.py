"""A set as an endless plane: Point, Seed -> maps. Every mapping but `face` reads it."""

from __future__ import annotations

from typing import Any

from ....core.layout.atlas import Atlas
from ....core.tileset import TileSet
from .atlas import tiles_group
from .choice import choice_group
from .grid import grid_group
from .pieces import pieces_group


def plane_group(tileset: TileSet, atlas: Atlas, name: str) -> Any:
    """Point is (x, y, 0) in cells. The outputs are those of `tiles_group`."""
    return laying_group(tileset, atlas, tiles_group(tileset, atlas, name), name)


def laying_group(tileset: TileSet, atlas: Atlas, tiles: Any, name: str) -> Any:
    """The same round any group that has the inputs of `tiles_group`."""
    if tileset.pieces:
        return pieces_group(tileset.pieces, len(tileset.tiles), atlas, tiles, name)
    return grid_group(choice_group(tileset.joining, name), tiles, tileset.joining.offset, name)
