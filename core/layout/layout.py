"""Lays a set out as one image, pixel for pixel as the shader does."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..errors import SeamlessError
from ..limits import MAX_LAYOUT_PIXELS
from ..maps.normals import turn_map
from ..options import Options, Size, option, seed_option
from ..pieces import Pieces
from ..pixels import Array
from ..tileset import MAP_NAMES, TileSet
from .choice import Period, choose, choose_pieces


@dataclass(frozen=True, kw_only=True)
class LayoutOptions(Options):
    cells: Size = option((4, 4), "size", "Cells", "Columns and rows of cells", low=1, high=32768)
    map: str = option("color", "choice", "Map", "Which map to lay out", choices=MAP_NAMES)
    seed: int = seed_option()
    wrap: bool | None = option(
        None,
        "bool",
        "Wrap",
        "Make the image join itself, which changes it along its rim. Automatic does so for whole pieces",
    )


def lay_out(
    tileset: TileSet, columns: int, rows: int, *, map_name: str = "color", seed: int = 0, wrap: bool = False
) -> Array:
    """Returns one map over `columns` x `rows` cells, with cell (0, 0) at the bottom left.

    Returns an array (rows x cell height, columns x cell width, channels) of the map's own depth, top row
    first. A material with the same `seed` lays the same picture. With `wrap` the image joins itself, and
    differs from the material's in the cells or the pieces along its rim.

        floor = lay_out(tiles, 8, 8, map_name="height", seed=3)
    """
    images = tileset.images(map_name)
    width, height = tileset.cell_size
    if columns < 1 or rows < 1:
        raise SeamlessError(f"cells must be at least 1x1, not {columns}x{rows}")
    if columns * width * rows * height > MAX_LAYOUT_PIXELS:
        raise SeamlessError(
            f"cells {columns}x{rows} would make {columns * width}x{rows * height} pixels, "
            f"past the limit of {MAX_LAYOUT_PIXELS >> 20} megapixels"
        )
    period = _period(tileset, columns, rows) if wrap else None
    canvas = np.empty((rows * height, columns * width, images[0].shape[2]), images[0].dtype)
    if tileset.pieces:
        return _lay_pieces(canvas, images, tileset.pieces, seed, period)
    shift = round(tileset.joining.offset * width)
    turned: dict[tuple[int, int, int], Array] = {}
    for row in range(rows):
        first, hidden = divmod(-row * shift, width)
        choice = choose(tileset.joining, first + np.arange(columns + bool(hidden)), row, seed, period)
        band = canvas[(rows - 1 - row) * height : (rows - row) * height]
        for column, key in enumerate(zip(*(values.tolist() for values in choice), strict=True)):
            if key not in turned:
                tile, turn, part = key
                cell = images[tile][:, part * width : (part + 1) * width]
                turned[key] = np.ascontiguousarray(turn_map(map_name, cell, turn))
            left = column * width - hidden
            start, end = max(left, 0), min(left + width, band.shape[1])
            band[:, start:end] = turned[key][:, start - left : end - left]
    return canvas


def _period(tileset: TileSet, columns: int, rows: int) -> Period:
    """Refuses cells that end partway through the pattern of dominoes or of shifted rows."""
    width = tileset.cell_size[0]
    across, down = 1, width // math.gcd(width, round(tileset.joining.offset * width))
    if tileset.joining.rule.is_domino:
        across = down = 2 if tileset.arrangement == "random" else 4
    if columns % across or rows % down:
        enough = f"{columns + -columns % across}x{rows + -rows % down}"
        raise SeamlessError(f"cells {columns}x{rows} of these tiles cannot wrap: take {enough}")
    return columns, rows


def _lay_pieces(canvas: Array, images: list[Array], pieces: Pieces, seed: int, period: Period) -> Array:
    height, width, channels = images[0].shape
    numbers, anchors = pieces.parts((width, height))
    pixels, index = np.reshape(images, (-1, channels)), np.arange(height * width).reshape(height, width)
    rows = len(canvas) // height
    for row, column in np.ndindex(rows, canvas.shape[1] // width):
        starts = choose_pieces(len(images), np.array([column, row]), anchors, seed, period).tile * index.size
        cell = canvas[(rows - 1 - row) * height :, column * width :][:height, :width]
        cell[:] = pixels.take(starts[numbers] + index, axis=0)
    return canvas
