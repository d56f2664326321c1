"""Colour ramps, and the tile set that a ramp makes of height fields."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import SeamlessError
from ..limits import check_set_size
from ..maps.derive import with_normals
from ..options import option
from ..pixels import Array, from_float
from ..set_options import SetOptions
from ..symmetry import tile_size
from ..tileset import Tile, TileSet

DEFAULT_SIZE = 512
_HEIGHTS = 1 << 16


def parse_colors(text: str, name: str = "colors") -> Array:
    """Reads "#rrggbb,#rrggbb,..." as float32 (colours, 3): sRGB from 0 to 1."""
    colors = []
    for word in text.split(","):
        match = re.fullmatch(r"\s*#?([0-9a-fA-F]{6})\s*", word)
        if not match:
            raise SeamlessError(f"{name} must be written as in #204060,#ffffff, but one is {word.strip()!r}")
        colors.append(list(bytes.fromhex(match[1])))
    return np.array(colors, np.float32) / np.float32(255)


def ramp(colors: Array, places: Array) -> Array:
    """The colours at `places` from 0 to 1 along evenly spaced `colors`."""
    stops = np.linspace(0, 1, len(colors))
    return np.stack([np.interp(places, stops, channel) for channel in colors.T], axis=-1)


def colors_option(default: str) -> Any:
    return option(default, "text", "Colors", "The colours from low to high, as in #204060,#ffffff")


def depth_option(default: float) -> Any:
    return option(default, "float", "Depth", "From the lowest point to the highest, in tiles", low=0, high=1)


@dataclass(frozen=True, kw_only=True)
class RampOptions(SetOptions):
    """The options of a pattern that is a coloured height field."""

    colors: str = colors_option("#000000,#ffffff")
    contrast: float = option(
        0.5,
        "float",
        "Contrast",
        "At 0 the colours are spaced evenly by height. At 1 each covers the same area",
        low=0,
        high=1,
    )
    depth: float = depth_option(0.05)

    def __post_init__(self) -> None:
        super().__post_init__()
        parse_colors(self.colors)

    def cell(self) -> tuple[int, int]:
        """(width, height) of a cell in pixels."""
        width, height = tile_size(self.symmetry, self.size or DEFAULT_SIZE)
        check_set_size(width, height, self.variants)
        return width // self.cells_across, height

    @property
    def cells_across(self) -> int:
        return 2 if self.symmetry == "domino" else 1

    def row_offset(self) -> float:
        """How far a row lies to the right of the row below, in cells. It is a whole number of pixels."""
        width = self.cell()[0]
        return round(self.offset * width) / width % 1 if self.symmetry == "offset" else 0.0

    def blank(self, cell: tuple[int, int]) -> Array:
        """A field of zeros for each tile, with cells of that width and height."""
        return np.zeros((self.variants, cell[1], self.cells_across * cell[0]), np.float32)


def ramp_tiles(fields: Array, options: RampOptions) -> TileSet:
    """Colour, height and normal maps of fields (tiles, height, width).

    One normalisation serves the whole set (Yamada, equation 2.15): one for each tile would break the joins.
    """
    low, span = fields.min(), np.ptp(fields)
    heights = [
        from_float((field - low) / span if span > 0 else np.full_like(field, 0.5), np.uint16)
        for field in fields
    ]
    counts = np.sum([np.bincount(height.ravel(), minlength=_HEIGHTS) for height in heights], axis=0)
    ranks = (counts.cumsum() - counts / 2) / counts.sum()
    places = options.contrast * ranks + (1 - options.contrast) * np.linspace(0, 1, _HEIGHTS)
    table = from_float(ramp(parse_colors(options.colors), places), np.uint8)
    tiles = [
        Tile({"color": table.take(height, axis=0), "height": height[..., None]}, corners)
        for height, corners in zip(heights, options.corners(), strict=True)
    ]
    return with_normals(TileSet(tiles, options.symmetry, options.offset, options.arrangement), options.depth)
