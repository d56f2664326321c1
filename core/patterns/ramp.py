"""Colour ramps, and the tile set that a ramp makes of height fields."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import SeamlessError
from ..limits import check_set_size
from ..maps.colors import parse_colors
from ..options import option
from ..pixels import Array, from_float
from ..set_options import DEFAULT_SIZE, SetOptions
from ..source.derive import with_normals
from ..symmetry import SYMMETRY, tile_size
from ..tileset import Tile, TileSet

_HEIGHTS = 1 << 16


def ramp(colors: Array, places: Array) -> Array:
    """Returns the colours at `places` from 0 to 1 along evenly spaced `colors`."""
    stops = np.linspace(0, 1, len(colors))
    return np.stack([np.interp(places, stops, channel) for channel in colors.T], axis=-1)


def ramp_option(default: str) -> Any:
    return option(
        default, "text", "Colors", "The colours from low to high, as in #204060,#ffffff", unit="colors"
    )


def depth_option(default: float) -> Any:
    return option(default, "float", "Depth", "From the lowest point to the highest, in tiles", low=0, high=1)


@dataclass(frozen=True, kw_only=True)
class RampOptions(SetOptions):
    """The options of a pattern that is a coloured height field."""

    colors: str = ramp_option("#000000,#ffffff")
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
        """Returns the width and the height of a cell in pixels."""
        width, height = tile_size(self.symmetry, self.size or DEFAULT_SIZE)
        check_set_size(width, height, self.variants)
        return width // self.cells_across, height

    def check_fineness(self, name: str, pixels: int) -> None:
        """Refuses an option that counts more things across a cell than it holds, at `pixels` for each."""
        side, count = min(self.cell()), getattr(self, name)
        if count * pixels > side:
            raise SeamlessError(
                f"{name} {count} is too fine for tiles of {side} pixels: "
                f"ask for {side // pixels}, or for size {count * pixels}"
            )

    @property
    def cells_across(self) -> int:
        return SYMMETRY[self.symmetry].cells

    def row_offset(self) -> float:
        """Returns how far a row lies right of the row below, in cells, rounded to whole pixels."""
        width = self.cell()[0]
        return round(self.offset * width) / width % 1 if SYMMETRY[self.symmetry].shifts_rows else 0.0

    def blank(self, cell: tuple[int, int]) -> Array:
        """Returns a field of zeros for each tile, with cells of that width and height."""
        return np.zeros((self.variants, cell[1], self.cells_across * cell[0]), np.float32)


def ramp_tiles(fields: Array, options: RampOptions) -> TileSet:
    """Makes a set with colour, height and normal maps from height fields (tiles, height, width).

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
