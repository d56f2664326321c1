"""Tiles that join at any turn. Arrays in, arrays out; needs numpy alone, and never imports bpy."""

from .errors import SeamlessError
from .layout import lay_out
from .quilt.expand import expand
from .quilt.options import ExpandOptions, QuiltOptions
from .quilt.tiles import quilt_tiles
from .symmetry import SYMMETRIES
from .tileset import MAP_NAMES, Tile, TileSet

__all__ = [
    "MAP_NAMES",
    "SYMMETRIES",
    "ExpandOptions",
    "QuiltOptions",
    "SeamlessError",
    "Tile",
    "TileSet",
    "expand",
    "lay_out",
    "quilt_tiles",
]
