"""A set as an endless plane: Point, Seed -> maps. Every mapping but `face` reads it."""

from __future__ import annotations

from typing import Any

from bpy.types import NodeTree

from ....core.layout.atlas import Atlas, rims_differ
from ....core.tileset import TileSet
from .atlas import choice_group
from .grid import grid_group
from .pieces import pieces_group


def laying_group(tileset: TileSet, atlas: Atlas, tiles: NodeTree, name: str) -> tuple[Any, Any]:
    """Returns the group, and the one within it that chooses a cell's tile, or None for a set of pieces.

    Point is (x, y, 0) in cells. `tiles` has the inputs of `tiles_group`, and its outputs are passed on.
    """
    if tileset.pieces:
        return pieces_group(tileset.pieces, len(tileset.tiles), atlas, tiles, name), None
    choice = choice_group(tileset.joining, atlas, name)
    return grid_group(choice, tiles, tileset.joining.offset, name, mirrored=rims_differ(tileset)), choice
