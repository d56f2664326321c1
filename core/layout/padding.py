"""A tile with what lies beside it, for whatever looks past its border: filtering, slopes, shifts."""

from __future__ import annotations

import numpy as np

from ..maps.normals import turn_vectors
from ..pixels import Array
from ..tileset import TileSet


def padded_tile(tileset: TileSet, name: str, tile: int, padding: int) -> Array:
    """Returns one map of a tile, with `padding` pixels of tiles that fit on every side."""
    joining, images = tileset.joining, tileset.images(name)
    width, height = tileset.size
    padded = np.pad(images[tile], ((padding, padding), (padding, padding), (0, 0)), mode="wrap")
    if shift := round(joining.offset * width):
        columns = np.arange(-padding, width + padding)
        padded[:padding] = padded[:padding, padding + (columns - shift) % width]
        padded[-padding:] = padded[-padding:, padding + (columns + shift) % width]
    a, b, c, d = joining.corners[tile]
    if a == b == c == d:
        return padded
    # The lattice of classes goes on with a period of two, so opposite neighbours are one tile.
    reach = min(padding, width, height)
    inner = padded[padding - reach :, padding - reach :][: height + 2 * reach, : width + 2 * reach]
    whole = [(slice(reach, -reach), slice(None))]
    ends = [(slice(reach), slice(-reach, None)), (slice(-reach, None), slice(reach))]
    for corners, rows, sides in (
        ((b, a, d, c), whole, ends),
        ((d, c, b, a), ends, whole),
        ((c, d, a, b), ends, ends),
    ):
        fits = joining.fitting[corners]
        other, turn = (tile, 0) if (tile, 0) in fits else fits[0]
        for to_rows, from_rows in rows:
            for to_columns, from_columns in sides:
                strip = np.rot90(images[other], turn)[from_rows, from_columns]
                inner[to_rows, to_columns] = turn_vectors(strip, turn) if name == "normal" else strip
    return padded
