"""Repetition: the expected correlation of two cells that lie well apart.

That is the variance of the mean cell over the variance of all cells. It is 1 for plain tiling, and 1/n for
n unrelated tiles and turns; what the tiles share, such as a border, adds to that.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..maps.normals import turn_map
from ..pixels import Array, resize, shrink
from ..tileset import TileSet
from .probabilities import Pick, Probabilities, cell_probabilities
from .values import FAINT, seen

_NEAR, _FAR = 256, 8
"""Pixels across a cell, as seen from near and from afar."""


class Repeats(NamedTuple):
    near: float
    far: float
    far_contrast: float
    """The standard deviation of what recurs from afar."""


def repeats(tileset: TileSet, name: str) -> Repeats:
    kinds = cell_probabilities(tileset.joining)
    width = tileset.cell_size[0]
    near, far = {}, {}
    for tile, part in {(tile, part) for kind in kinds for tile, _, part in kind}:
        cell = _reduced(name, tileset.tiles[tile].maps[name][:, part * width : (part + 1) * width])
        rows, columns = cell.shape[:2]
        far[tile, part] = resize(cell, min(columns, _FAR), min(rows, _FAR))
        # Centred on a half, about which a normal map's vectors turn.
        near[tile, part] = cell - resize(far[tile, part], columns, rows) + np.float32(0.5)
    near_share, _ = _recurring(name, near, kinds)
    return Repeats(near_share, *_recurring(name, far, kinds))


def _reduced(name: str, cell: Array) -> Array:
    factor = max(1, min(cell.shape[:2]) // _NEAR)
    top, left = (side % factor // 2 for side in cell.shape[:2])
    if cell.dtype.kind == "f" or cell.shape[2] in (2, 4):
        return shrink(seen(name, cell[top:, left:]), factor)
    return shrink(cell[top:, left:], factor) / np.float32(np.iinfo(cell.dtype).max)


def _recurring(
    name: str, cells: dict[tuple[int, int], Array], kinds: list[Probabilities]
) -> tuple[float, float]:
    """Returns the share of the variance that recurs, and its standard deviation."""

    def laid(pick: Pick) -> Array:
        tile, turn, part = pick
        return turn_map(name, cells[tile, part], turn).astype(np.float64)

    means = np.array([sum(probability * laid(pick) for pick, probability in kind.items()) for kind in kinds])
    recurring = float(means.reshape(-1, means.shape[-1]).var(axis=0).mean())
    changing = sum(
        probability * float(np.mean((laid(pick) - mean) ** 2))
        for kind, mean in zip(kinds, means, strict=True)
        for pick, probability in kind.items()
    )
    return recurring / (recurring + changing / len(kinds) + FAINT**4), recurring**0.5
