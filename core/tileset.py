"""A tile set: what every generator returns, and what layout, storage and the node builders take."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from .errors import SeamlessError
from .pieces import Pieces
from .pixels import DEPTHS, Array
from .symmetry import PLAIN, Corners, Joining, tile_size

MAP_NAMES = ("color", "normal", "height", "roughness", "metallic", "ao", "alpha", "emission", "specular")
COLOR_MAPS = ("color", "emission")
"""The maps that hold colours. The others hold data, which no colour space may touch."""

_LEAST_METRES, _MOST_METRES = 1e-3, 1e3

Maps = Mapping[str, Array]
"""Images of one size by map name, in the convention of `pixels`. Normals are OpenGL's: green is up."""


def check_maps(maps: Maps) -> tuple[int, int]:
    """Refuses ill-formed maps, and returns their (width, height)."""
    if not maps:
        raise SeamlessError("there are no maps")
    for name, image in maps.items():
        if name not in MAP_NAMES:
            raise SeamlessError(f"{name!r} is no map name: use {', '.join(MAP_NAMES)}")
        if not isinstance(image, np.ndarray) or image.ndim != 3 or not 1 <= image.shape[2] <= 4:
            raise SeamlessError(f"the {name} map must be an array of shape (height, width, 1 to 4)")
        if image.dtype not in DEPTHS:
            raise SeamlessError(f"the {name} map must be uint8, uint16 or float32, not {image.dtype}")
        if image.size == 0:
            raise SeamlessError(f"the {name} map is empty")
        if name == "normal" and image.shape[2] < 3:
            raise SeamlessError("the normal map is grey, but normals need three channels")
    sizes = {name: (image.shape[1], image.shape[0]) for name, image in maps.items()}
    if len(set(sizes.values())) > 1:
        listed = ", ".join(f"{name} is {width}x{height}" for name, (width, height) in sizes.items())
        raise SeamlessError(f"the maps differ in size: {listed}")
    return next(iter(sizes.values()))


def common_size(maps: Maps) -> tuple[int, int]:
    """Returns a (width, height) with as many pixels as the largest map, in the first map's proportions."""
    rows, columns = next(iter(maps.values())).shape[:2]
    scale = max(image.shape[0] * image.shape[1] / (rows * columns) for image in maps.values()) ** 0.5
    return round(columns * scale), round(rows * scale)


def check_source(maps: Maps) -> tuple[int, int]:
    """Checks maps as `check_maps` does, and also refuses values that are not finite."""
    size = check_maps(maps)
    for name, image in maps.items():
        if image.dtype.kind == "f" and not np.isfinite(image).all():
            raise SeamlessError(f"the {name} map holds values that are not finite")
    return size


def check_cell_metres(metres: float | None) -> None:
    if metres is not None and not _LEAST_METRES < metres < _MOST_METRES:
        raise SeamlessError(
            f"cell_metres must be between {_LEAST_METRES:g} and {_MOST_METRES:g}, not {metres}"
        )


def size_in_origin(origin: Mapping[str, object]) -> float | None:
    """Returns a cell's width from the place where sets kept it before they had `cell_metres`."""
    chosen = origin.get("chosen")
    metres = chosen.get("metres") if isinstance(chosen, dict) else None
    return metres if isinstance(metres, float | int) and _LEAST_METRES < metres < _MOST_METRES else None


@dataclass(frozen=True, eq=False)
class Tile:
    """Arrays (height, width, 1 to 4) by map name, as `pixels` describes them, and the corners' classes."""

    maps: Maps
    corners: Corners = PLAIN


@dataclass(frozen=True, eq=False)
class TileSet:
    """A few tiles with the same maps, and the rule by which they join (see `symmetry`)."""

    tiles: Sequence[Tile]
    symmetry: str
    offset: float = 0.5
    arrangement: str = "herringbone"
    origin: Mapping[str, Any] = field(default_factory=dict)
    """It records how the set was made, in JSON values. Nothing that lays a set reads it."""
    pieces: Pieces | None = None
    """If set, it tells where the joints run, and a tile is chosen for each brick, plank or stone."""
    cell_metres: float | None = None
    """This is a cell's real-world width, where it is known."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "tiles", tuple(self.tiles))
        if not self.tiles:
            raise SeamlessError("tiles: a set needs at least one")
        first = self.tiles[0].maps
        for number, tile in enumerate(self.tiles):
            check_maps(tile.maps)
            if set(tile.maps) != set(first):
                raise SeamlessError(f"tile {number} has maps {sorted(tile.maps)}, but tile 0 {sorted(first)}")
            for name, image in tile.maps.items():
                if (image.shape, image.dtype) != (first[name].shape, first[name].dtype):
                    raise SeamlessError(f"{name} of tile {number} differs from tile 0 in size or depth")
        tile_size(self.symmetry, self.size)
        if not 0 <= self.offset <= 1:
            raise SeamlessError(f"offset must be from 0 to 1, not {self.offset}")
        check_cell_metres(self.cell_metres)
        if (self.joining.classes > 1 or self.symmetry != "translate") and self.pieces:
            raise SeamlessError("pieces: such a set has the symmetry translate, and no corner classes")

    @property
    def size(self) -> tuple[int, int]:
        """Returns the (width, height) of a tile in pixels."""
        height, width = next(iter(self.tiles[0].maps.values())).shape[:2]
        return width, height

    @property
    def cell_size(self) -> tuple[int, int]:
        """Returns the (width, height) of a cell in pixels. A domino covers two cells, and other tiles one."""
        width, height = self.size
        return width // self.joining.rule.cells, height

    @property
    def map_names(self) -> tuple[str, ...]:
        return tuple(name for name in MAP_NAMES if name in self.tiles[0].maps)

    @cached_property
    def joining(self) -> Joining:
        corners = tuple(tile.corners for tile in self.tiles)
        return Joining.at_width(self.size[0], self.symmetry, corners, self.offset, self.arrangement)

    def as_cells(self) -> TileSet:
        """Returns a set whose tiles join as wholes. Pieces on the border are then the same in every tile."""
        if self.pieces is None:
            return self
        crossing, first = self.pieces.crossing(self.size)[..., None], self.tiles[0].maps
        tiles = [
            Tile({name: np.where(crossing, first[name], image) for name, image in tile.maps.items()})
            for tile in self.tiles
        ]
        return replace(self, tiles=tiles, pieces=None)

    def images(self, name: str) -> list[Array]:
        """Returns one map of every tile."""
        if name not in self.map_names:
            raise SeamlessError(f"map {name!r} is not in this set, which has {', '.join(self.map_names)}")
        return [tile.maps[name] for tile in self.tiles]
