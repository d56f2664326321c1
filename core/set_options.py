"""The options that every generator of tile sets has."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .limits import MAX_SIDE, MAX_TILES, MIN_TILE_SIDE
from .options import Options, Size, option, seed_option
from .symmetry import ARRANGEMENTS, SYMMETRIES


def symmetry_option(default: str, choices: tuple[str, ...] = SYMMETRIES) -> Any:
    return option(default, "choice", "Turning", "How tiles may be turned and laid", choices=choices)


@dataclass(frozen=True, kw_only=True)
class SetOptions(Options):
    size: Size | None = option(
        None, "size", "Tile Size", "A tile's size in pixels", low=MIN_TILE_SIDE, high=MAX_SIDE
    )
    variants: int = option(
        4, "int", "Tiles", "How many tiles to make. More repeat less", low=1, high=MAX_TILES
    )
    symmetry: str = symmetry_option("quarter")
    seed: int = seed_option()
    offset: float = option(
        0.5, "float", "Row Offset", "For offset tiles: how far each row is shifted, in tiles", low=0, high=1
    )
    arrangement: str = option(
        "herringbone", "choice", "Arrangement", "For domino tiles: how they are laid", choices=ARRANGEMENTS
    )
