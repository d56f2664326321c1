"""The pixel shift in two dimensions (Okada, 4-5), on images and tile sets, which stay seamless."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..layout.padding import padded_tile
from ..numerics.warp import warped
from ..options import Options, option, seed_option
from ..pixels import Array
from ..progress import Progress, silent
from ..tileset import Maps, Tile, TileSet, check_source
from .lattice import Lattice

_BLEND = 0.25
"""Within this share of a cell from a border, a tile's own shift gives way to the one that all share."""


@dataclass(frozen=True, kw_only=True)
class ShiftOptions(Options):
    amount: float = option(
        0.03, "float", "Amount", "The typical shift, as a share of the image or cell", low=0, high=0.25
    )
    angle: float = option(
        90.0,
        "float",
        "Direction",
        "Of the shift, in degrees from the right",
        low=-360,
        high=360,
        unit="degrees",
    )
    depth: int = option(6, "int", "Depth", "Levels of detail in the shift", low=1, high=8)
    beta: float = option(
        0.8, "float", "Smoothness", "Each level's steps are e^-beta times the last one's", low=0, high=20
    )
    seed: int = seed_option()


def shift_image(maps: Maps, options: ShiftOptions | None = None) -> dict[str, Array]:
    """Shifts the maps of one image as if it repeated. If it was tileable, it still is.

    `maps` are arrays (height, width, channels) of one size by name, and so is the result, at the same depths.
    The method is the pixel shift of Okada, Yokoi and Toriwaki, in two dimensions.

        bent = shift_image({"color": stripes}, ShiftOptions(amount=0.05))["color"]
    """
    check_source(maps)
    return dict(shift_tiles(TileSet([Tile(maps)], "translate"), options).tiles[0].maps)


def shift_tiles(
    tileset: TileSet, options: ShiftOptions | None = None, *, progress: Progress = silent
) -> TileSet:
    """Reads each tile at P + k D(P) u, with a slice of the lattice of its own for D.

    Returns a set of the same size, maps and symmetry, whose tiles still join. The method is the pixel shift
    of Okada, Yokoi and Toriwaki, in two dimensions.
    """
    shift = _Shift(tileset, options or ShiftOptions())
    width, height = tileset.size
    tiles = []
    for number, tile in enumerate(tileset.tiles):
        progress(number / len(tileset.tiles), "Shifting")
        maps = {name: padded_tile(tileset, name, number, shift.reach) for name in tileset.map_names}
        tiles.append(Tile(warped(maps, (height, width), partial(shift.source_of, number)), tile.corners))
    return replace(tileset, tiles=tiles)


class _Shift:
    """The displacement of each tile's pixels. It works in cells, with y up.

    A lone upright tile lies beside itself, so a periodic shift is all it takes. Other tiles have only their
    edges in common: there the shift is the same for all, at all turns, and runs along the edge.
    """

    def __init__(self, tileset: TileSet, options: ShiftOptions) -> None:
        self._tileset, self._joining = tileset, tileset.joining
        values = Lattice(depth=options.depth, beta=options.beta, seed=options.seed).array()
        picked = np.linspace(0, len(values) - 1, len(tileset.tiles) + 1, endpoint=False).astype(int)
        slices = values[picked] - values[picked].mean(axis=(1, 2), keepdims=True)
        self._slices = slices / np.maximum(slices.std(axis=(1, 2), keepdims=True), 1e-6)
        self._direction = options.amount * np.exp(1j * math.radians(options.angle))
        self._alone = len(tileset.tiles) == 1 and len(self._joining.turns) == 1
        most = 2 * options.amount * np.abs(self._slices).max() * min(tileset.cell_size)
        self.reach = 3 + math.ceil(most / 2 if self._alone else min(most, min(tileset.cell_size) / 2))

    def source_of(self, tile: int, rows: Array, columns: Array) -> tuple[Array, Array]:
        (width, height), cell = self._tileset.size, self._tileset.cell_size
        x, y = np.broadcast_arrays((columns + 0.5) / cell[0], 1 - (rows + 0.5) / cell[1])
        shift = self._shared(x, y)
        if not self._alone:
            across, up = _inward(x, width / cell[0]), _inward(y, height / cell[1])
            shift += (self._field(tile + 1, x * cell[0] / width, y) * self._direction - shift) * across * up
            # A row's corners lie somewhere along the edges of the next, and must stay put there too.
            offset = self._joining.offset
            beyond = _inward((x + np.where(y < 0.5, offset, -offset)) % 1, 1) if offset else 1
            shift = shift.real * across * (up + (1 - up) * beyond) + 1j * shift.imag * up
        shift *= min(cell)
        return rows + self.reach - shift.imag, columns + self.reach + shift.real

    def _shared(self, x: Array, y: Array) -> Array:
        """Returns a shift, x + iy, that repeats with the cells and that the set's turns leave alone."""
        point, turns = x - self._joining.offset * y + 1j * y, self._joining.turns
        total = np.zeros_like(point)
        for turn in turns:
            turned = point * 1j**turn
            total += self._field(0, turned.real, turned.imag) * self._direction * 1j**-turn
        return total / math.sqrt(len(turns))

    def _field(self, number: int, x: Array, y: Array) -> Array:
        values = self._slices[number]
        side = len(values) - 1
        (i, right), (j, above) = (np.divmod(at * side, 1) for at in (x, y))
        i, j = i.astype(np.intp) % side, j.astype(np.intp) % side
        low, high = (values[i, row] + (values[i + 1, row] - values[i, row]) * right for row in (j, j + 1))
        return low + (high - low) * above


def _inward(at: Array, length: float) -> Array:
    """Returns a weight that is 0 at both ends of `length`, and rises smoothly to 1."""
    return np.sin(np.pi / 2 * np.minimum(np.abs(np.minimum(at, length - at)) / _BLEND, 1))
